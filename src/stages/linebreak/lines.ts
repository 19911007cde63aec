// @kernel
/** Breaks a paragraph, packs its lines, and puts them on a vertical list with their penalties (tex.web §877). */

import { hooks } from "../../core/hooks.js";
import {
  Box,
  CONTRIBUTIONS_HEAD,
  copyNode,
  type Direction,
  Disc,
  DiscKind,
  freeNode,
  ListKind,
  LocalPar,
  link,
  type NodeId,
  NodeType,
  NULL,
  newPenalty,
  next,
  nodeType,
  PenaltyKind,
  subtype,
} from "../../core/nodes/index.js";
import { enterStage, leaveStage, Stage } from "../../core/profile.js";
import { beginMigration, endMigration, hpack, migration, PackMode, packing } from "../packing/index.js";
import { appendWithInterlineGlue, type VerticalList } from "../vertical-list.js";
import { type Cutting, cutLine, pruneLineStart } from "./cut-line.js";
import { findBreaks } from "./find-breaks.js";
import { lineIndent, lineWidth } from "./geometry.js";
import type { LineBreakParameters } from "./parameters.js";

export interface BrokenParagraph {
  readonly firstLine: NodeId;
  readonly lastLine: NodeId;
  /** The new \prevgraf. */
  readonly prevGraf: number;
  readonly demerits: number;
  readonly looseness: number;
  /** The text directions that the paragraph leaves open, for its part after a display. */
  readonly openDirections: readonly Direction[];
}

const penaltyAt = (penalties: Int32Array, position: number): number =>
  penalties[Math.min(position, penalties.length) - 1];

/** The penalty after line `index` (from 0) of `count`, apart from \brokenpenalty (§890). */
function penaltyAfter(index: number, count: number, parameters: LineBreakParameters, localPar: NodeId): number {
  const { interLinePenalties, clubPenalties, widowPenalties } = parameters;
  let penalty = LocalPar.interLinePenalty[localPar] || parameters.interLinePenalty;
  if (interLinePenalties !== undefined) penalty = penaltyAt(interLinePenalties, parameters.prevGraf + index + 1);
  if (clubPenalties !== undefined) penalty += penaltyAt(clubPenalties, index + 1);
  else if (index === 0) penalty += parameters.clubPenalty;
  if (widowPenalties !== undefined) penalty += penaltyAt(widowPenalties, count - index - 1);
  else if (index === count - 2) penalty += parameters.widowPenalty;
  return penalty;
}

function announce(reason: string): void {
  if (hooks.contributeFilter && !packing.isOutputActive) hooks.contributeFilter(reason);
}

function appendRange(list: VerticalList, head: NodeId, tail: NodeId): void {
  link(list.tail, head);
  list.tail = tail;
}

function packLine(line: NodeId, number: number, parameters: LineBreakParameters): NodeId {
  beginMigration();
  const mode = parameters.adjustSpacing > 0 ? PackMode.ExpandFonts : PackMode.Exactly;
  const box = hpack(line, lineWidth(parameters, number), mode, parameters.direction);
  endMigration();
  Box.shift[box] = lineIndent(parameters, number);
  subtype[box] = ListKind.Line;
  return box;
}

/** Appends the line that was packed last, with what moved out of it (§888). */
function appendLine(list: VerticalList, box: NodeId): void {
  const { preHead, preTail, head, tail } = migration;
  if (hooks.contributeFilter && next[CONTRIBUTIONS_HEAD] !== NULL) announce("pre_box");
  if (preHead !== NULL) {
    appendRange(list, preHead, preTail);
    announce("pre_adjust");
  }
  appendWithInterlineGlue(list, box, "post_linebreak");
  announce("box");
  if (head !== NULL) {
    appendRange(list, head, tail);
    announce("adjust");
  }
}

/**
 * Turns the list from after the temp node `head` to `tail` into lines at the end of `list`. `finalGlue` is the
 * \parfillskip that the engine appended, if any: the right edge of the last line goes before it.
 */
export function breakIntoLines(
  head: NodeId,
  tail: NodeId,
  finalGlue: NodeId,
  parameters: LineBreakParameters,
  list: VerticalList,
): BrokenParagraph {
  enterStage(Stage.Linebreak);
  const { nodes, localPars, demerits, looseness, hasDirNodes } = findBreaks(head, tail, parameters);
  const cutting: Cutting = { head, parameters, finalGlue, hasDirNodes, openDirections: parameters.openDirections };
  const count = nodes.length;
  // Pruning can free a local_par node that later lines still need, but never the paragraph's first.
  const opening = next[head];
  for (let i = 0; i <= count; i++) {
    if (localPars[i] !== opening && localPars[i] !== NULL) localPars[i] = copyNode(localPars[i]);
  }
  let firstLine = NULL;
  let lastLine = NULL;
  for (let i = 0; i < count; i++) {
    const node = nodes[i];
    const localPar = localPars[i + 1];
    const isHyphenated = nodeType[node] === NodeType.Disc;
    const continuesWord = isHyphenated && Disc.post[node] !== NULL && subtype[node] !== DiscKind.First;
    const line = cutLine(cutting, node, LocalPar.leftBox[localPars[i]], LocalPar.rightBox[localPar], i === 0);
    lastLine = packLine(line, parameters.prevGraf + i + 1, parameters);
    if (i === 0) firstLine = lastLine;
    appendLine(list, lastLine);
    if (i === count - 1) break;
    const forHyphen = isHyphenated ? LocalPar.brokenPenalty[localPar] || parameters.brokenPenalty : 0;
    const penalty = (penaltyAfter(i, count, parameters, localPar) + forHyphen) | 0;
    if (penalty !== 0) {
      const penaltyNode = newPenalty(penalty, PenaltyKind.LineBreak);
      appendRange(list, penaltyNode, penaltyNode);
    }
    if (!continuesWord) pruneLineStart(head, nodes[i + 1]);
  }
  for (let i = 0; i <= count; i++) if (localPars[i] !== opening && localPars[i] !== NULL) freeNode(localPars[i]);
  const { openDirections } = cutting;
  leaveStage();
  return { firstLine, lastLine, prevGraf: parameters.prevGraf + count, demerits, looseness, openDirections };
}
