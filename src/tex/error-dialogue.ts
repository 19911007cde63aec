/** What happens at an error: the message, the context, and the user's choices (§82). */

import type { ByteString } from "../core/bytes.js";
import { errorHandlers, RunEnded } from "../core/errors.js";
import { fileInHand } from "../core/file-reports.js";
import { hooks } from "../core/hooks.js";
import { Toks, values } from "../core/parameters.js";
import {
  capturePrinted,
  endLine,
  flushTerminal,
  History,
  noteWarning,
  print,
  printEscaped,
  printer,
  printOnNewLine,
  printText,
  Target,
} from "../core/print.js";
import { noteIndividuality } from "../core/rewinding.js";
import { current } from "./current.js";
import { showContext } from "./input/context.js";
import { getToken } from "./input/next-token.js";
import { beginSource, endSource, innermostSource, SourceKind, setLine, sources } from "./input/sources.js";
import { input, ListOrigin, line, topOrigin } from "./input/stack.js";
import { dialogue, Interaction, prepareLastMessage, resetPrintTarget, succumb } from "./input/stop.js";
import { prompt } from "./input/terminal.js";
import { listToString } from "./tokens/text.js";

const MAX_ERRORS = 100;

/** What Lua's `status` table tells of the last error and warning. */
export const lastReport = {
  error: undefined as ByteString | undefined,
  context: undefined as ByteString | undefined,
  warningArea: undefined as ByteString | undefined,
  warning: undefined as ByteString | undefined,
  /** While a message is captured for `show_error_message`: where printing went before. */
  targetBeforeCapture: undefined as Target | undefined,
};

/** The innermost file, and the line that is being read in it. */
export function currentFilePosition(): { name: ByteString; line: number } | undefined {
  const index = sources.open.findLastIndex(({ kind }) => kind === SourceKind.File);
  if (index === 1) noteIndividuality("the main file's name");
  return index < 0
    ? undefined
    : { name: sources.open[index].name, line: (sources.open[index + 1]?.interrupted ?? line).number };
}

function printErrorPrefix(): void {
  const position = dialogue.showsFileAndLine ? currentFilePosition() : undefined;
  printOnNewLine(position === undefined ? "! " : `${position.name}:${position.line}: `);
}

function begin(message: ByteString): void {
  if (hooks.showErrorMessage) {
    lastReport.targetBeforeCapture = printer.target;
    printer.target = Target.Capture;
    printer.captured = "";
  } else lastReport.error = message;
  printErrorPrefix();
  print(message);
}

/** Hands a captured message to its callback. */
export function flushErrorMessage(): void {
  if (lastReport.targetBeforeCapture === undefined) return;
  printer.target = lastReport.targetBeforeCapture;
  lastReport.targetBeforeCapture = undefined;
  lastReport.error = printer.captured;
  if (hooks.showErrorMessage) hooks.showErrorMessage();
  else print(lastReport.error);
}

function endRun(): never {
  throw new RunEnded(false);
}

const lastError = { help: [] as readonly ByteString[] };

function finish(help = lastError.help): void {
  lastError.help = help;
  flushErrorMessage();
  if (printer.history < History.Error) printer.history = History.Error;
  if (hooks.showErrorHook) {
    lastReport.context = capturePrinted(showContext, "\n");
    hooks.showErrorHook();
  } else {
    printText(".");
    showContext();
  }
  if (dialogue.haltsOnError) {
    printer.history = History.Fatal;
    endRun();
  }
  if (dialogue.interaction === Interaction.ErrorStop) return askUser(help);
  if (++dialogue.errorCount === MAX_ERRORS) {
    printOnNewLine(`(That makes ${MAX_ERRORS} errors; please try again.)`);
    printer.history = History.Fatal;
    endRun();
  }
  const { target } = printer;
  printer.target &= ~Target.Terminal;
  if (dialogue.usesErrHelp) endLine();
  printHelp(help);
  endLine();
  printer.target = target;
  endLine();
}

function printHelp(help: readonly ByteString[]): void {
  if (dialogue.usesErrHelp) printText(listToString(values[Toks.ErrHelp]));
  else for (const text of help) printOnNewLine(text);
}

const ASK_A_HUMAN = "Maybe you should try asking a human?";

function askUser(firstHelp: readonly ByteString[]): void {
  let help = firstHelp.length > 0 ? firstHelp : ["Sorry, I don't know how to help in this situation.", ASK_A_HUMAN];
  while (dialogue.interaction === Interaction.ErrorStop) {
    dropFinishedInsertions();
    endLine();
    const answer = prompt("? ");
    const choice = answer.charAt(0).toUpperCase();
    if (answer === "") return;
    if (choice === "I") return insertLine(answer.slice(1));
    if ("QRS".includes(choice)) return stopAsking("QRS".indexOf(choice));
    if (choice === "X" || (choice === "E" && currentFilePosition())) quit(choice === "E");
    if (/\d/.test(choice) && dialogue.allowsDeletions) {
      deleteTokens(Number.parseInt(answer.slice(0, 2), 10));
      help = ["I have just deleted some text, as you asked.", "You can now delete more, or insert, or whatever."];
    } else if (choice === "H") {
      printHelp(help);
      if (!dialogue.usesErrHelp)
        help = [
          "Sorry, I already gave what help I could...",
          ASK_A_HUMAN,
          "An error might have occurred before I noticed any problems.",
          "``If all else fails, read the instructions.''",
        ];
      dialogue.usesErrHelp = false;
    } else printMenu();
  }
}

function dropFinishedInsertions(): void {
  const isFinishedInsertion = (): boolean =>
    topOrigin() === ListOrigin.Lines && innermostSource().kind === SourceKind.Terminal && line.position >= line.end;
  while (sources.open.length > 1 && isFinishedInsertion()) endSource();
}

function insertLine(typed: ByteString): void {
  beginSource(SourceKind.Terminal);
  setLine(typed === "" ? prompt("insert>") : ` ${typed}`);
  line.position = line.start + (typed === "" ? 0 : 1);
}

function stopAsking(mode: Interaction): void {
  dialogue.errorCount = 0;
  dialogue.interaction = mode;
  print("OK, entering ");
  printEscaped(["batchmode", "nonstopmode", "scrollmode"][mode]);
  resetPrintTarget();
  print("...");
  endLine();
  flushTerminal();
}

function quit(wantsEditor: boolean): never {
  const position = currentFilePosition();
  if (wantsEditor && position !== undefined) {
    if (hooks.callEdit) hooks.callEdit(position.name, position.line);
    else printOnNewLine(`You want to edit file ${position.name} at line ${position.line}`);
  }
  dialogue.interaction = Interaction.Scroll;
  return endRun();
}

function deleteTokens(count: number): void {
  const interrupted = { ...current };
  const { alignState } = input;
  input.alignState = 1000000;
  for (let i = 0; i < count; i++) getToken();
  Object.assign(current, interrupted);
  input.alignState = alignState;
  showContext();
}

function printMenu(): void {
  if (!dialogue.usesErrHelp) {
    print("Type <return> to proceed, S to scroll future error messages,");
    printOnNewLine("R to run without stopping, Q to run quietly,");
    printOnNewLine("I to insert something, ");
    if (currentFilePosition()) print("E to edit your file,");
    if (dialogue.allowsDeletions) printOnNewLine("1 or ... or 9 to ignore the next 1 to 9 tokens of input,");
    printOnNewLine("H for help, X to quit.");
  }
  dialogue.usesErrHelp = false;
}

function describeOrigin(area: string | undefined): ByteString {
  const file = fileInHand.name === undefined ? "" : ` (file ${fileInHand.name})`;
  return `${file}${area === undefined ? "" : ` (${area})`}: `;
}

function warn(area: string | undefined, message: ByteString): void {
  if (hooks.showWarningMessage) {
    lastReport.warningArea = area;
    lastReport.warning = message;
    hooks.showWarningMessage();
  } else {
    endLine();
    print(`warning ${describeOrigin(area)}${message}`);
    endLine();
  }
  noteWarning();
}

function fatal(area: string | undefined, message: ByteString): never {
  prepareLastMessage();
  printErrorPrefix();
  print(`error: ${describeOrigin(area)}${message}`);
  printer.history = History.Fatal;
  throw new RunEnded(true);
}

function capacity(resource: string, size: number, setting: string | undefined): never {
  prepareLastMessage();
  begin(`TeX capacity exceeded, sorry [${resource}=${size}]`);
  const remedy = setting === undefined ? "you can ask a wizard to enlarge me." : `set ${setting} to a larger number.`;
  return succumb("If you really absolutely need more capacity,", remedy);
}

export function installErrorDialogue(): void {
  Object.assign(errorHandlers, { begin, finish, warn, fatal, capacity });
}
