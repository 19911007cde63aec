/** Commands in words (§298), for `\meaning`, errors and traces. */
import { type ByteString, encodeCharacter } from "../core/bytes.js";
import { Int, values } from "../core/parameters.js";
import { beginDiagnostic, endDiagnostic, escapeText, print, printOnNewLine, printText } from "../core/print.js";
import { Cmd, Modifier } from "./commands.js";
import { current } from "./current.js";
import { conditionals, conditionLines, describeEntryLine, innermostTest } from "./expansion/condition-stack.js";
import { line } from "./input/stack.js";
import { describeMode, Mode, nest } from "./nest.js";
import { describers, primitiveName } from "./primitives.js";
import { isProtectedMacro } from "./tokens/memory.js";
import { listToString } from "./tokens/text.js";

const CHARACTER_KINDS: Readonly<Record<number, string>> = {
  [Cmd.LeftBrace]: "begin-group character",
  [Cmd.RightBrace]: "end-group character",
  [Cmd.MathShift]: "math shift character",
  [Cmd.TabMark]: "alignment tab character",
  [Cmd.MacParam]: "macro parameter character",
  [Cmd.SupMark]: "superscript character",
  [Cmd.SubMark]: "subscript character",
  [Cmd.Space]: "blank space",
  [Cmd.Letter]: "the letter",
  [Cmd.Other]: "the character",
};

function describeMacroKind(cmd: Cmd, macro: number): ByteString {
  const kind = cmd - Cmd.Call;
  const prefixes = [isProtectedMacro(macro) && "protected", kind & 1 && "long", kind & 2 && "outer"].filter(Boolean);
  return `${prefixes.map((prefix) => escapeText() + prefix).join("")}${prefixes.length > 0 ? " " : ""}macro`;
}

export function describeCommand(cmd: Cmd, modifier: number): ByteString {
  if (cmd in CHARACTER_KINDS && modifier < Modifier.Relax)
    return `${CHARACTER_KINDS[cmd]} ${encodeCharacter(modifier)}`;
  if (cmd >= Cmd.Call && cmd <= Cmd.LongOuterCall) return describeMacroKind(cmd, modifier);
  if (cmd === Cmd.Undefined) return "undefined";
  if (cmd === Cmd.EndV) return "end of alignment template";
  const description = describers.get(cmd, modifier)?.(modifier);
  if (description !== undefined) return description;
  const name = primitiveName(cmd, modifier);
  if (name !== undefined) return escapeText() + name;
  return `[unknown command code! (${cmd}, ${cmd === Cmd.Relax ? modifier - Modifier.Relax : modifier})]`;
}

export const meaningHooks = {
  /** The text of `\topmark` and its kin, by modifier; `undefined` for `\topmarks` and its kin. */
  markText: (_modifier: number): ByteString | undefined => undefined,
};

/** What follows the colon in the meaning of a macro or a mark. */
export function describeContents(cmd: Cmd, modifier: number): ByteString | undefined {
  if (cmd >= Cmd.Call) return listToString(modifier);
  return cmd === Cmd.TopBotMark ? meaningHooks.markText(modifier) : undefined;
}

const traced = { mode: Mode.None as Mode };

/** The line of `\tracingcommands` or `\tracingifs` for the current command (§299). */
export function traceCommand(): void {
  const { cmd, chr } = current;
  beginDiagnostic();
  printOnNewLine("{");
  if (nest.list.mode !== traced.mode) print(`${describeMode(nest.list.mode)}: `);
  traced.mode = nest.list.mode;
  printText(describeCommand(cmd, chr));
  if (values[Int.TracingIfs] > 0 && cmd === Cmd.IfTest) {
    printText(`: (level ${conditionals.depth + 1})${describeEntryLine(line.number)}`);
  } else if (values[Int.TracingIfs] > 0 && cmd === Cmd.FiOrElse) {
    const entry = describeEntryLine(conditionLines[conditionals.depth]);
    printText(`: ${describeCommand(Cmd.IfTest, innermostTest())} (level ${conditionals.depth})${entry}`);
  }
  printText("}");
  endDiagnostic(false);
}
