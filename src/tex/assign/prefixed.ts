// @kernel
/** Assignments in general: their prefixes, and the tokens that come after them (§1211). */

import { reportError } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { Cmd, Conversion } from "../commands.js";
import { current } from "../current.js";
import { groups } from "../groups.js";
import { describeCommand, traceCommand } from "../meaning.js";
import { assigners, definePrimitives, Modes, onExecute, onExpand, Prefix } from "../primitives.js";
import { backError, backUp, getNonBlankNonRelax, getToken } from "../scanning/index.js";
import { defineMacro, performLet } from "./definitions.js";
import { calculate, scanAndAssignNumber } from "./registers.js";
import { pushSaved, Saved } from "./save-stack.js";
import { scanAndAssignTokens } from "./token-registers.js";

definePrimitives("tex", Cmd.Prefix, { long: Prefix.Long, outer: Prefix.Outer, global: Prefix.Global });
definePrimitives("etex", Cmd.Prefix, { protected: Prefix.Protected });
definePrimitives("tex", Cmd.AfterAssignment, { afterassignment: 0 });
definePrimitives("tex", Cmd.AfterGroup, { aftergroup: 0 });
definePrimitives("luatex", Cmd.Convert, {
  immediateassignment: Conversion.ImmediateAssignment,
  immediateassigned: Conversion.ImmediateAssigned,
});

export const assignment = { tokenAfter: 0, isSetBoxAllowed: true };

const describeCurrent = (): string => describeCommand(current.cmd, current.chr);

/** Whether `\gdef` and its kin are global. */
export const mayBeGlobal = (): boolean => values[Int.GlobalDefs] >= 0;

/** Returns the prefixes, or -1 if no assignment follows them. */
function scanPrefixes(): number {
  let prefixes = 0;
  while (current.cmd === Cmd.Prefix) {
    prefixes |= current.chr;
    const cmd = getNonBlankNonRelax();
    if (cmd <= Cmd.LastUnprefixed || cmd === Cmd.CombineToks) {
      backError(
        `You can't use a prefix with \`${describeCurrent()}'`,
        "I'll pretend you didn't say \\long or \\outer or \\global or",
        "\\protected.",
      );
      return -1;
    }
    if (values[Int.TracingCommands] > 2) traceCommand();
  }
  if (prefixes & ~Prefix.Global && current.cmd !== Cmd.Def && current.cmd !== Cmd.DefLuaCall) {
    reportError(
      `You can't use \`\\long' or \`\\outer' or \`\\protected' with \`${describeCurrent()}'`,
      "I'll pretend you didn't say \\long or \\outer or \\protected here.",
    );
  }
  return prefixes;
}

/** The commonest assignments are called by name, so that they stay inside the kernel. */
function assign(cmd: Cmd, modifier: number, isGlobal: boolean, prefixes: Prefix): void {
  if (cmd === Cmd.Def) defineMacro(modifier, isGlobal, prefixes);
  else if (cmd === Cmd.Let) performLet(modifier, isGlobal);
  else if (cmd >= Cmd.AssignInt && cmd <= Cmd.AssignMuGlue)
    scanAndAssignNumber(cmd - Cmd.AssignInt, modifier, isGlobal);
  else if (cmd >= Cmd.Advance && cmd <= Cmd.Divide) calculate(cmd, isGlobal);
  else if (cmd === Cmd.AssignToks) scanAndAssignTokens(modifier, current.cs, isGlobal);
  else (assigners.get(cmd, modifier) ?? reportNoAssignment)(modifier, isGlobal, prefixes);
}

function reportNoAssignment(): void {
  reportError(`You can't use \`${describeCurrent()}' as an assignment`);
}

/** Performs the assignment that the current token begins. */
export function performAssignment(): void {
  const prefixes = current.cmd === Cmd.Prefix ? scanPrefixes() : 0;
  if (prefixes < 0) return;
  const globalDefs = values[Int.GlobalDefs];
  assign(current.cmd, current.chr, globalDefs === 0 ? (prefixes & Prefix.Global) !== 0 : globalDefs > 0, prefixes);
  if (assignment.tokenAfter === 0) return;
  backUp(assignment.tokenAfter);
  assignment.tokenAfter = 0;
}

function performAssignmentWithoutBox(): void {
  assignment.isSetBoxAllowed = false;
  performAssignment();
  assignment.isSetBoxAllowed = true;
}

/** Performs assignments up to the first other command, which is left current (§1270). */
export function performAssignments(): void {
  while (getNonBlankNonRelax() > Cmd.LastUnprefixed) performAssignmentWithoutBox();
}

onExecute(Cmd.AfterAssignment, Modes.Any, () => {
  getToken();
  assignment.tokenAfter = current.token;
});

onExecute(Cmd.AfterGroup, Modes.Any, () => {
  getToken();
  if (groups.depth > 0) pushSaved(Saved.AfterGroup, 0, current.token, 0, 0);
});

onExpand(
  Cmd.Convert,
  () => {
    if (getNonBlankNonRelax() > Cmd.LastUnprefixed) performAssignmentWithoutBox();
  },
  Conversion.ImmediateAssignment,
);

onExpand(
  Cmd.Convert,
  () => {
    if (getNonBlankNonRelax() !== Cmd.LeftBrace) return;
    while (getNonBlankNonRelax() !== Cmd.RightBrace) performAssignmentWithoutBox();
  },
  Conversion.ImmediateAssigned,
);
