// @kernel
/** `\tracingnesting`: groups and conditionals that do not end in the file where they began. */
import { Int, values } from "../core/parameters.js";
import { endLine, escapeText, noteWarning, printOnNewLine } from "../core/print.js";
import { Cmd } from "./commands.js";
import {
  Branch,
  conditionals,
  conditionLimits,
  conditionLines,
  conditionTests,
  describeEntryLine,
} from "./expansion/condition-stack.js";
import { describeGroup, groups } from "./groups.js";
import { showContext } from "./input/context.js";
import { enclosing, innermostSource, noteInnermostSource, SourceKind, sources } from "./input/sources.js";
import { describeCommand } from "./meaning.js";

export function describeConditional(depth: number, withBranch: boolean): string {
  const branch = withBranch && conditionLimits[depth] === Branch.Fi ? `${escapeText()}else` : "";
  return describeCommand(Cmd.IfTest, conditionTests[depth]) + branch + describeEntryLine(conditionLines[depth]);
}

function finishWarning(): void {
  endLine();
  if (values[Int.TracingNesting] > 1) showContext();
  noteWarning();
}

function leaveEnclosing(field: "groupDepth" | "conditionDepth", depth: number, describe: () => string): void {
  let crossesFile = false;
  for (let i = sources.open.length - 1; i > 0 && sources.open[i][field] === depth; i--) {
    sources.open[i][field] = depth - 1;
    if (sources.open[i].kind > SourceKind.Read) crossesFile = true;
  }
  noteInnermostSource();
  if (!crossesFile || values[Int.TracingNesting] <= 0) return;
  printOnNewLine(`Warning: end of ${describe()} of a different file`);
  finishWarning();
}

const leaveGroup = (depth: number): void => leaveEnclosing("groupDepth", depth, () => describeGroup(depth, true));
const leaveConditional = (depth: number): void =>
  leaveEnclosing("conditionDepth", depth, () => describeConditional(depth, false));

export function noteGroupEnd(depth: number): void {
  if (enclosing.groupDepth === depth) leaveGroup(depth);
}

export function noteConditionalEnd(depth: number): void {
  if (enclosing.conditionDepth === depth) leaveConditional(depth);
}

export function warnOfUnfinishedNesting(): void {
  const { groupDepth, conditionDepth } = innermostSource();
  if (groupDepth === groups.depth && conditionDepth === conditionals.depth) return;
  for (let depth = groups.depth; depth > groupDepth; depth--) {
    printOnNewLine(`Warning: end of file when ${describeGroup(depth, true)} is incomplete`);
  }
  for (let depth = conditionals.depth; depth > conditionDepth; depth--) {
    printOnNewLine(`Warning: end of file when ${describeConditional(depth, true)} is incomplete`);
  }
  finishWarning();
}
