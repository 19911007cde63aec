/** `\show` and its kin (§1290). */
import { beginError, finishError } from "../core/errors.js";
import { Int, values } from "../core/parameters.js";
import {
  beginDiagnostic,
  endDiagnostic,
  endLine,
  print,
  printer,
  printOnNewLine,
  printText,
  Target,
} from "../core/print.js";
import { Cmd, Display } from "./commands.js";
import { current } from "./current.js";
import { conditionals } from "./expansion/condition-stack.js";
import { collectThe, TheVariant } from "./expansion/the.js";
import { showGroups } from "./groups.js";
import { dialogue, Interaction, resetPrintTarget } from "./input/stop.js";
import { writeStream } from "./io/write.js";
import { describeCommand, describeContents } from "./meaning.js";
import { describeConditional } from "./nesting-warnings.js";
import { definePrimitives, Modes, onExecute } from "./primitives.js";
import { getToken } from "./scanning/index.js";
import { builder, takeBuilt } from "./tokens/memory.js";
import { describeCs, tokensToString } from "./tokens/text.js";

definePrimitives("tex", Cmd.Show, { show: Display.Meaning, showthe: Display.Value });
definePrimitives("etex", Cmd.Show, { showgroups: Display.Groups, showtokens: Display.Tokens, showifs: Display.Ifs });

const HELP = [
  "This isn't an error message; I'm just \\showing something.",
  "Type `I\\show...' to show more (e.g., \\show\\cs,",
  "\\showthe\\count10, \\showbox255, \\showlists).",
  "And type `I\\tracingonline=1\\show...' to show boxes and",
  "lists on your terminal as well as in the transcript file.",
];

/** Shows something, to `\showstream` if that is open, and otherwise stops as for an error. */
function show(printIt: () => void): void {
  const file = writeStream(values[Int.ShowStream]);
  if (file !== undefined) {
    printer.file = file;
    printer.target = Target.File;
  }
  printIt();
  if (file !== undefined) resetPrintTarget();
  else if (dialogue.interaction === Interaction.ErrorStop)
    finishError(...HELP.slice(0, values[Int.TracingOnline] > 0 ? 3 : 5));
  else {
    dialogue.errorCount--;
    finishError();
  }
}

/** For the long displays, which go to the log alone unless `\tracingonline` is positive. */
export function showAsDiagnostic(printIt: () => void): void {
  show(() => {
    beginDiagnostic();
    printIt();
    endDiagnostic(true);
    beginError("OK");
    if (printer.target !== Target.Both || values[Int.TracingOnline] > 0) return;
    printer.target = Target.Terminal;
    print(" (see the transcript file)");
    printer.target = Target.Both;
  });
}

function showMeaning(): void {
  const cmd = getToken();
  const { cs, chr } = current;
  const contents = describeContents(cmd, chr);
  show(() => {
    printOnNewLine("> ");
    printText((cs === 0 ? "" : `${describeCs(cs)}=`) + describeCommand(cmd, chr));
    if (contents === undefined) return;
    printText(":");
    endLine();
    printText(contents);
  });
}

function showValue(variant: TheVariant): void {
  const start = builder.top;
  collectThe(variant);
  const text = tokensToString(takeBuilt(start));
  show(() => {
    printOnNewLine("> ");
    printText(text);
  });
}

function showConditionals(): void {
  printOnNewLine("");
  endLine();
  if (conditionals.depth === 0) printOnNewLine("### no active conditionals");
  for (let depth = conditionals.depth; depth > 0; depth--)
    printOnNewLine(`### level ${depth}: ${describeConditional(depth, true)}`);
}

onExecute(Cmd.Show, Modes.Any, showMeaning, Display.Meaning);
onExecute(Cmd.Show, Modes.Any, () => showValue(TheVariant.The), Display.Value);
onExecute(Cmd.Show, Modes.Any, () => showValue(TheVariant.Detokenize), Display.Tokens);
onExecute(Cmd.Show, Modes.Any, () => showAsDiagnostic(showGroups), Display.Groups);
onExecute(Cmd.Show, Modes.Any, () => showAsDiagnostic(showConditionals), Display.Ifs);
