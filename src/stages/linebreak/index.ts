/** The line-breaking stage. */
import {
  freeNode,
  LocalPar,
  link,
  type NodeId,
  NodeType,
  NULL,
  newParameterGlue,
  newPenalty,
  newTempHead,
  next,
  nodeType,
  PenaltyKind,
  prev,
} from "../../core/nodes/index.js";
import { Skip } from "../../core/parameters.js";
import { IGNORE_DEPTH, INFINITE_PENALTY, type Scaled } from "../../core/scaled.js";
import { packing } from "../packing/index.js";
import { breakIntoLines } from "./lines.js";
import { parametersFromValues } from "./parameters.js";

export { newDir } from "./cut-line.js";
export { hangsMirrored, lineIndent, lineWidth, type ParagraphShape } from "./geometry.js";
export { type BrokenParagraph, breakIntoLines } from "./lines.js";
export { type LineBreakParameters, parametersFromValues } from "./parameters.js";

/** Replaces any final glue by an infinite penalty and \parfillskip, which is returned (tex.web §816). */
export function closeParagraph(tail: NodeId): NodeId {
  let last = tail;
  if (nodeType[tail] === NodeType.Glue) {
    last = prev[tail];
    freeNode(tail);
  }
  const penalty = newPenalty(INFINITE_PENALTY, PenaltyKind.Line);
  link(last, penalty);
  link(penalty, newParameterGlue(Skip.ParFillSkip));
  return next[penalty];
}

/** A paragraph's vertical material, complete but for the glue before its first line. All fields are 32-bit integers. */
export interface DetachedLines {
  readonly head: NodeId;
  readonly tail: NodeId;
  readonly firstLine: NodeId;
  readonly prevGraf: number;
  readonly prevDepth: Scaled;
  readonly badness: number;
}

/**
 * Breaks a kerned list that starts with its local_par node, on any thread, from `values` alone. That is right where no
 * \parshape, penalty array or hook is in force, and the paragraph has no display. The temp node `head` is left empty.
 */
export function breakDetached(head: NodeId, tail: NodeId, prevGraf: number): DetachedLines {
  const finalGlue = closeParagraph(tail);
  const parameters = parametersFromValues(prevGraf);
  parameters.direction = LocalPar.direction[next[head]];
  const anchor = newTempHead();
  const list = { tail: anchor, prevDepth: IGNORE_DEPTH };
  const broken = breakIntoLines(head, finalGlue, finalGlue, parameters, list);
  const first = next[anchor];
  prev[first] = NULL;
  freeNode(anchor);
  return {
    head: first,
    tail: list.tail,
    firstLine: broken.firstLine,
    prevGraf: broken.prevGraf,
    prevDepth: list.prevDepth,
    badness: packing.lastBadness,
  };
}
