/** The state of the running interpreter. Instances take turns in the one object `mp`. */
import type { ByteString } from "../core/bytes.js";
import type { MapEntry } from "../pdf/fonts/map-line.js";
import type { Figure } from "./figure.js";
import type { Font, FontMetrics } from "./fonts.js";
import type { Cell } from "./linear.js";
import type { Random } from "./numbers/random.js";
import type { FontProgram } from "./outlines.js";
import type { Condition, Loop } from "./syntax/control.js";
import type { Frame, LineReader, Runaway } from "./syntax/input.js";
import { Command, Token } from "./syntax/tokens.js";

/** A text file's kind is the number of its stream. */
export type FileKind = "mp" | "tfm" | "map" | "pfb" | "enc" | number;

export interface TextOutput {
  write(text: ByteString): void;
  close(): void;
}

/** Everything that the interpreter needs from outside. */
export interface Host {
  findFile(name: ByteString, mode: "r" | "w", kind: FileKind): ByteString | undefined;
  readFile(path: ByteString): ByteString | undefined;
  createFile(path: ByteString): TextOutput | undefined;
  readMetrics(path: ByteString): FontMetrics | undefined;
  parseMapLine(line: ByteString): MapEntry | undefined;
  runScript(code: ByteString): ByteString | undefined;
  makeText(text: ByteString, isVerbatim: boolean): ByteString | undefined;
}

export const enum Interaction {
  Batch = 1,
  Nonstop,
  Scroll,
  ErrorStop,
}

export interface Options {
  numberSystem: "scaled" | "double" | "decimal";
  interaction: Interaction;
  jobName: ByteString | undefined;
  /** 0 takes the seed from the clock. */
  randomSeed: number;
  errorLine: number;
  halfErrorLine: number;
  printLine: number;
  /** Whether `runscript`, `maketext` and `btex` call the host. */
  hasExtensions: boolean;
  isUtf8: boolean;
}

export const enum Status {
  Good,
  Warning,
  Error,
  Fatal,
}

export interface Internal {
  readonly name: ByteString;
  value: number | ByteString;
}

export interface Channel {
  text: ByteString;
  column: number;
  isOn: boolean;
}

const NUMERIC_INTERNALS = [
  ...(["tracingtitles", "tracingequations", "tracingcapsules", "tracingchoices", "tracingspecs"] as const),
  ...(["tracingcommands", "tracingrestores", "tracingmacros", "tracingoutput", "tracingstats"] as const),
  ...(["tracinglostchars", "tracingonline", "year", "month", "day", "time", "hour", "minute"] as const),
  ...(["charcode", "charext", "charwd", "charht", "chardp", "charic", "designsize", "pausing"] as const),
  ...(["showstopping", "fontmaking", "texscriptmode", "linejoin", "linecap", "miterlimit", "warningcheck"] as const),
  ...(["boundarychar", "prologues", "truecorners", "mpprocset", "troffmode", "defaultcolormodel"] as const),
  ...(["restoreclipcolor", "numberprecision", "hppp", "vppp"] as const),
];
const STRING_INTERNALS = [
  ...(["outputtemplate", "outputfilename", "outputformat", "outputformatoptions", "numbersystem", "jobname"] as const),
];

type Internals = Record<(typeof NUMERIC_INTERNALS)[number], Internal & { value: number }> &
  Record<(typeof STRING_INTERNALS)[number], Internal & { value: ByteString }>;

function newInternals(): Internals {
  return Object.fromEntries([
    ...NUMERIC_INTERNALS.map((name) => [name, { name, value: 0 }]),
    ...STRING_INTERNALS.map((name) => [name, { name, value: "" }]),
  ]);
}

export class State {
  host!: Host;
  options!: Options;
  isScaled = true;
  interaction = Interaction.ErrorStop;
  status = Status.Good;
  errorCount = 0;
  errorHelp: ByteString = "";
  hasExplainedErrmessage = false;
  hasOverflowed = false;
  isFinished = false;
  terminal: Channel = { text: "", column: 0, isOn: true };
  log: Channel = { text: "", column: 0, isOn: true };

  symbols = new Map<ByteString, Token>();
  /** Copies of some primitives that a program cannot redefine, for error recovery. */
  frozen = new Map<ByteString, Token>();
  internals = newInternals();
  /** What ends each open group, innermost last. `undefined` marks where a group begins. */
  restorers: ((() => void) | undefined)[] = [];

  frame!: Frame;
  token = new Token("", Command.Tag, undefined);
  command = Command.Tag;
  runaway: Runaway | undefined = undefined;
  mustEndFile = false;
  openFiles = 0;
  /** How many capsule tokens hold unknowns. While there are none, token lists need no releasing. */
  liveCapsules = 0;
  conditions: Condition[] = [];
  loops: Loop[] = [];
  deepestInput = 6;
  mostParameters = 0;

  /** The dependent cells, newest first. */
  dependents: Cell | undefined = undefined;
  lastSerial = 0;
  /** Independent cells whose coefficients have grown too large. */
  overgrown = new Set<Cell>();

  random!: Random;
  fonts = new Map<ByteString, Font>();
  /** The arguments of `fontmapfile` and `fontmapline`. */
  mapRequests: { isFile: boolean; text: ByteString }[] = [];
  mapFiles = new Map<ByteString, ByteString>();
  fontPrograms = new Map<Font, FontProgram | undefined>();
  clipCount = 0;
  readers: ({ name: ByteString; lines: LineReader } | undefined)[] = [];
  writers: ({ name: ByteString; output: TextOutput } | undefined)[] = [];
  specials: ByteString[] = [];
  figures: Figure[] = [];
  shippedCount = 0;
  shippedCodes = new Set<number>();
}

export const mp = new State();

const turn = { owner: new State() };

function hand(state: State): void {
  if (turn.owner === state) return;
  Object.assign(turn.owner, mp);
  Object.assign(mp, state);
  turn.owner = state;
}

/** Runs `action` with `state` in `mp`. A script may call into any instance, so turns nest. */
export function withState<Result>(state: State, action: () => Result): Result {
  const previous = turn.owner;
  hand(state);
  try {
    return action();
  } finally {
    hand(previous);
  }
}
