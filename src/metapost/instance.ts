/** One MetaPost job, which takes its program in chunks. */
import type { ByteString } from "../core/bytes.js";
import { fatalError, STOP } from "./errors.js";
import type { Figure } from "./figure.js";
import { characterDimension } from "./fonts.js";
import type { Path } from "./geometry/path.js";
import { type KnotSpecification, solvePath } from "./geometry/solve.js";
import { seedRandom } from "./numbers/random.js";
import { writePostScript } from "./output/postscript.js";
import { writeSvg } from "./output/svg.js";
import { definePrimitives, VERSION } from "./primitives.js";
import { newLine, print, printOnNewLine, printWithout } from "./printing.js";
import { type Host, Interaction, type Internal, mp, type Options, State, Status, withState } from "./state.js";
import { runStatement } from "./statements/statement.js";
import { Frame, isAt, LineReader, NO_TOKENS, popFrame, reportEndlessRecursion, Source } from "./syntax/input.js";
import { Command, Token } from "./syntax/tokens.js";
import { release, resolve, type Value } from "./values.js";
import { Variable } from "./variables.js";

export interface Result {
  readonly status: Status;
  readonly terminal: ByteString;
  readonly log: ByteString;
  readonly figures: Figure[];
}

const BANNER = `This is MetaPost, Version ${VERSION}`;

function setDate(): void {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  const now = new Date(epoch ? 1000 * Number(epoch) : Date.now() - 60000 * new Date().getTimezoneOffset());
  const { year, month, day, hour, minute, time } = mp.internals;
  [year.value, month.value, day.value] = [now.getUTCFullYear(), now.getUTCMonth() + 1, now.getUTCDate()];
  [hour.value, minute.value] = [now.getUTCHours(), now.getUTCMinutes()];
  time.value = 60 * hour.value + minute.value;
}

function initialize(host: Host, options: Options): void {
  Object.assign(mp, { host, options, isScaled: options.numberSystem === "scaled", interaction: options.interaction });
  const { internals } = mp;
  for (const name of ["restoreclipcolor", "hppp", "vppp", "texscriptmode"] as const) internals[name].value = 1;
  internals.defaultcolormodel.value = 5;
  internals.boundarychar.value = -1;
  internals.numberprecision.value = { scaled: 10, double: 16, decimal: 34 }[options.numberSystem];
  internals.numbersystem.value = options.numberSystem;
  internals.outputtemplate.value = "%j.%c";
  internals.outputformat.value = "eps";
  internals.jobname.value = options.jobName ?? "mpout";
  setDate();
  seedRandom(options.randomSeed || internals.time.value + internals.day.value * 65536);
  definePrimitives();
  mp.frame = new Frame(undefined, Source.Terminal, NO_TOKENS);
}

function printBanner(): void {
  const { year, month, day, hour, minute } = mp.internals;
  const monthName = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC".slice(3 * month.value - 3, 3 * month.value);
  const clock = [hour, minute].map(({ value }) => `${value}`.padStart(2, "0")).join(":");
  const date = `  ${day.value} ${monthName} ${year.value} ${clock}`;
  mp.terminal.text = `${BANNER}\n`;
  mp.terminal.isOn = mp.interaction !== Interaction.Batch;
  mp.log.text = BANNER + date;
  mp.log.column = date.length - monthName.length;
}

function reportLooseEnds(): void {
  while (mp.frame.parent) popFrame();
  print(" )".repeat(mp.openFiles));
  for (const { keyword, line } of mp.conditions.toReversed())
    printOnNewLine(`(end occurred when ${keyword}${line === 0 ? "" : ` on line ${line}`} was incomplete)`);
  if (mp.internals.fontmaking.value > 0) fatalError("Quoin's mplib cannot write a TFM file, so fontmaking must be 0.");
  if (mp.status === Status.Warning || (mp.status !== Status.Good && mp.interaction < Interaction.ErrorStop))
    printWithout(mp.log, () => printOnNewLine("(see the transcript file for additional information)"));
}

function finishJob(): void {
  for (const writer of mp.writers.splice(0)) writer?.output.close();
  if (mp.shippedCount > 0) printOnNewLine(`${mp.shippedCount} figure${mp.shippedCount > 1 ? "s" : ""} created.`);
  newLine();
  mp.isFinished = true;
}

function runStatements(chunk: ByteString): void {
  while (mp.frame.parent) popFrame();
  mp.frame.lines = new LineReader(chunk);
  mp.frame.line = mp.frame.lines.next() ?? "";
  mp.frame.column = 0;
  try {
    do release(runStatement());
    while (!isAt(Command.Stop));
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("call stack")) reportEndlessRecursion();
    if (error instanceof RangeError) fatalError(error.message, "MetaPost capacity exceeded, sorry");
    throw error;
  }
}

/** Gives nothing if the interpreter stopped on the way. */
function untilStop<Outcome>(action: () => Outcome): Outcome | undefined {
  try {
    return action();
  } catch (error) {
    if (error !== STOP) throw error;
    if (mp.status === Status.Fatal && !mp.isFinished) finishJob();
    return undefined;
  }
}

export class Instance {
  private readonly state = new State();
  private hasStarted = false;

  constructor(host: Host, options: Options) {
    withState(this.state, () => initialize(host, options));
  }

  /** Runs a chunk. Without one, ends the job. */
  execute(chunk: ByteString | undefined): Result {
    return withState(this.state, () => {
      const { terminal, log } = mp;
      terminal.text = log.text = "";
      if (!mp.isFinished) untilStop(() => this.run(chunk));
      return { status: mp.status, terminal: terminal.text, log: log.text, figures: mp.figures.splice(0) };
    });
  }

  private run(chunk: ByteString | undefined): void {
    if (chunk !== undefined) mp.terminal.column = mp.log.column = 0;
    if (!this.hasStarted) printBanner();
    this.hasStarted = true;
    if (chunk !== undefined) runStatements(chunk);
    reportLooseEnds();
    finishJob();
  }

  /** The value of a loop variable, an internal quantity or a variable without suffixes. */
  valueNamed(name: ByteString): Value | undefined {
    return withState(this.state, () => {
      const symbol = mp.symbols.get(name);
      const loop = mp.loops.findLast(({ variable }) => variable === symbol);
      if (symbol && loop?.current instanceof Token) return resolve(loop.current.meaning as Value);
      if (symbol?.command === Command.Internal) return (symbol.meaning as Internal).value;
      const variable = symbol?.meaning;
      return variable instanceof Variable && variable.value !== undefined ? resolve(variable.value) : undefined;
    });
  }

  /** `dimension` counts width, height, depth. Only fonts that the program has used have any. */
  characterDimension(fontName: ByteString, code: number, dimension: number): number {
    return withState(this.state, () => characterDimension(mp.fonts.get(fontName), code, dimension));
  }

  statistics(): { memory: number; hash: number; params: number; open: number } {
    return withState(this.state, () => ({
      memory: process.memoryUsage().heapUsed,
      hash: mp.symbols.size,
      params: mp.mostParameters,
      open: mp.deepestInput,
    }));
  }

  /** Gives the path, or what is wrong with the knots. */
  solvePath(knots: KnotSpecification[], isCyclic: boolean): Path | string {
    return withState(this.state, () => untilStop(() => solvePath(knots, isCyclic)) ?? "Failed to solve the path");
  }

  private render(write: () => ByteString): ByteString | undefined {
    return withState(this.state, () => (mp.status === Status.Fatal ? undefined : untilStop(write)));
  }

  /** A negative setting stands for the value of the internal quantity. */
  postScript(figure: Figure, prologues: number, procset: number): ByteString | undefined {
    return this.render(() => writePostScript(figure, prologues, procset));
  }

  svg(figure: Figure, prologues: number): ByteString | undefined {
    return this.render(() => writeSvg(figure, prologues));
  }
}
