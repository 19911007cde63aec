// @kernel
/** Groups (tex.web, part 19). A group's depth is TeX's level minus one, so the bottom level is 0. */

import { capacityExceeded } from "../core/errors.js";
import { Int, values } from "../core/parameters.js";
import { beginDiagnostic, endDiagnostic, endLine, print, printOnNewLine, printText } from "../core/print.js";
import { reserveInt32, reserveUint8 } from "../core/reserve.js";
import { restoreDownTo, saveStack } from "./assign/save-stack.js";
import { restoreCodes } from "./codes/scope.js";
import { line } from "./input/stack.js";
import { noteGroupEnd } from "./nesting-warnings.js";

export const enum Group {
  Bottom,
  Simple,
  HBox,
  AdjustedHBox,
  VBox,
  VTop,
  Align,
  NoAlign,
  Output,
  Math,
  Disc,
  Insert,
  VCenter,
  MathChoice,
  SemiSimple,
  MathShift,
  MathLeft,
  LocalBox,
}

/** What callbacks call each group. The last five are not groups, but name the occasion of a callback. */
export const GROUP_CALLBACK_NAMES: readonly string[] = [
  "",
  "simple",
  "hbox",
  "adjusted_hbox",
  "vbox",
  "vtop",
  "align",
  "no_align",
  "output",
  "math",
  "disc",
  "insert",
  "vcenter",
  "math_choice",
  "semi_simple",
  "math_shift",
  "math_left",
  "local_box",
  "split_off",
  "split_keep",
  "preamble",
  "align_set",
  "fin_row",
];

export interface GroupHandler {
  /** What a right brace does; it calls `closeGroup`. Without it, a right brace is an error. */
  onRightBrace?(): void;
  /** What `\showgroups` shows in parentheses, such as `\setbox0=\hbox to1.0pt{`. */
  describe(): string;
}

const MAX_DEPTH = 0xffff;
const kinds = reserveUint8(MAX_DEPTH + 1);
const entryLines = reserveInt32(MAX_DEPTH + 1);
const saveBases = reserveInt32(MAX_DEPTH + 1);

export const groups = {
  depth: 0,
  /** The innermost group's kind. */
  kind: Group.Bottom as Group,
  /** By depth. */
  handlers: [{ describe: () => "" }] as GroupHandler[],
};

export const innermostHandler = (): GroupHandler => groups.handlers[groups.depth];

export function openGroup(kind: Group, handler: GroupHandler): void {
  if (groups.depth === MAX_DEPTH - 1) capacityExceeded("grouping levels", MAX_DEPTH);
  const depth = ++groups.depth;
  kinds[depth] = groups.kind = kind;
  entryLines[depth] = line.number;
  saveBases[depth] = saveStack.top;
  groups.handlers[depth] = handler;
  if (values[Int.TracingGroups] > 0) traceGroup("entering ", depth, false);
}

/** Restores what the innermost group changed (`unsave`). */
export function closeGroup(): void {
  const depth = groups.depth--;
  restoreCodes(depth);
  if (saveStack.top > saveBases[depth]) restoreDownTo(saveBases[depth]);
  if (values[Int.TracingGroups] > 0) traceGroup("leaving ", depth, true);
  noteGroupEnd(depth);
  groups.kind = kinds[depth - 1];
}

const NAMES = [
  "",
  "simple",
  "hbox",
  "adjusted hbox",
  "vbox",
  "vtop",
  "align",
  "no align",
  "output",
  "math",
  "disc",
  "insert",
  "vcenter",
  "math choice",
  "semi simple",
  "math shift",
  "math left",
  "",
];

export function describeGroup(depth: number, wasEnteredEarlier: boolean): string {
  if (depth === 0) return "bottom level";
  const entry = entryLines[depth] === 0 ? "" : ` ${wasEnteredEarlier ? "entered " : ""}at line ${entryLines[depth]}`;
  return `${NAMES[kinds[depth]]} group (level ${depth})${entry}`;
}

function traceGroup(verb: string, depth: number, wasEnteredEarlier: boolean): void {
  beginDiagnostic();
  printText("{");
  print(verb + describeGroup(depth, wasEnteredEarlier));
  printText("}");
  endDiagnostic(false);
}

export function showGroups(): void {
  printOnNewLine("");
  endLine();
  for (let depth = groups.depth; depth >= 0; depth--) {
    printOnNewLine(`### ${describeGroup(depth, true)}`);
    if (depth > 0) printText(` (${groups.handlers[depth].describe()})`);
  }
}
