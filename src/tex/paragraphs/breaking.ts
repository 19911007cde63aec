/** Takes the current horizontal list through the text stages and onto the enclosing vertical list (tex.web §815). */

import { beginError } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import {
  Dir,
  type Direction,
  DirKind,
  freeList,
  freeNode,
  insertAfter,
  LocalPar,
  link,
  type NodeId,
  NodeType,
  NULL,
  newTempHead,
  next,
  nodeType,
  prev,
  repairPrevLinks,
} from "../../core/nodes/index.js";
import { Int, Shape, values } from "../../core/parameters.js";
import { beginDiagnostic, endDiagnostic, printInt } from "../../core/print.js";
import {
  breakIntoLines,
  closeParagraph,
  type DetachedLines,
  type LineBreakParameters,
  newDir,
  parametersFromValues,
} from "../../stages/linebreak/index.js";
import { packing } from "../../stages/packing/index.js";
import { prepareText } from "../../stages/text/index.js";
import { interlineGlue } from "../../stages/vertical-list.js";
import { GROUP_CALLBACK_NAMES, type Group, groups } from "../groups.js";
import { line } from "../input/stack.js";
import { succumb } from "../input/stop.js";
import { nest, popNest } from "../nest.js";
import { shapeAt } from "./shapes.js";

export function currentParameters(prevGraf: number, isBeforeDisplay = false): LineBreakParameters {
  const parameters = parametersFromValues(prevGraf, isBeforeDisplay);
  parameters.parShape = shapeAt(Shape.ParShape);
  parameters.interLinePenalties = shapeAt(Shape.InterLinePenalties);
  parameters.clubPenalties = shapeAt(Shape.ClubPenalties);
  parameters.widowPenalties = shapeAt(isBeforeDisplay ? Shape.DisplayWidowPenalties : Shape.WidowPenalties);
  return parameters;
}

/** Passes the nodes after `head` through a filter, and returns the tail. */
function filterList(filter: (list: NodeId, group: string) => NodeId, head: NodeId, group: Group): NodeId {
  if (next[head] !== NULL) {
    prev[next[head]] = NULL;
    link(head, filter(next[head], GROUP_CALLBACK_NAMES[group]));
  }
  return repairPrevLinks(head);
}

/** The nest keeps the directions that a display interrupts as dir nodes, innermost first. */
function takeOpenDirections(): Direction[] {
  const directions: Direction[] = [];
  for (let node = nest.list.directions; node !== NULL; node = next[node]) directions.unshift(Dir.direction[node]);
  freeList(nest.list.directions);
  nest.list.directions = NULL;
  return directions;
}

function keepOpenDirection(direction: Direction): void {
  const node = newDir(direction, DirKind.Begin, groups.depth + 1);
  link(node, nest.list.directions);
  nest.list.directions = node;
}

/** Sees each paragraph that the front end is about to break itself. */
export const paragraphObserver: { watch?: (head: NodeId, tail: NodeId, parameters: LineBreakParameters) => void } = {};

function breakBuiltIn(head: NodeId, tail: NodeId, finalGlue: NodeId, isBeforeDisplay: boolean): NodeId {
  if (nodeType[next[head]] !== NodeType.LocalPar) {
    beginError("This can't happen (weird par dir)");
    succumb("I'm broken. Please show this to someone who can fix");
  }
  const { list } = nest;
  const parameters = currentParameters(list.prevGraf, isBeforeDisplay);
  parameters.direction = LocalPar.direction[next[head]];
  if (list.directions !== NULL) parameters.openDirections = takeOpenDirections();
  paragraphObserver.watch?.(head, tail, parameters);
  const broken = breakIntoLines(head, tail, finalGlue, parameters, list);
  list.prevGraf = broken.prevGraf;
  for (const direction of broken.openDirections) keepOpenDirection(direction);
  return broken.lastLine;
}

/** Returns the last line that `linebreak_filter` made, or null if it left the work to the engine. */
function breakByHook(head: NodeId, isBeforeDisplay: boolean): NodeId {
  const first = next[head];
  if (!hooks.linebreakFilter || first === NULL) return NULL;
  prev[first] = NULL;
  const lines = hooks.linebreakFilter(first, isBeforeDisplay);
  if (lines === NULL) {
    prev[first] = head;
    if (values[Int.TracingParagraphs] > 0) {
      beginDiagnostic();
      printInt(line.number);
      endDiagnostic(true);
    }
    return NULL;
  }
  link(nest.list.tail, lines);
  nest.list.tail = repairPrevLinks(lines);
  let lastLine = nest.list.tail;
  while (lastLine !== NULL && nodeType[lastLine] !== NodeType.HList) lastLine = prev[lastLine];
  if (lastLine === NULL) {
    beginError("Invalid linebreak_filter");
    succumb(
      "A linebreaking routine should return a non-empty list of nodes",
      "and at least one of those has to be a \\hbox.",
      "Sorry, I cannot recover from this.",
    );
  }
  return lastLine;
}

/** Ends the current paragraph, or its part before a display, and returns its last line. */
export function breakParagraph(isBeforeDisplay: boolean, group: Group): NodeId {
  const paragraph = nest.list;
  const head = newTempHead();
  packing.beginLine = paragraph.line;
  link(head, next[paragraph.head]);
  const finalGlue = closeParagraph(prepareText(head, paragraph.tail));
  paragraph.tail = finalGlue;
  const tail = hooks.preLinebreakFilter ? filterList(hooks.preLinebreakFilter, head, group) : finalGlue;
  popNest();
  const before = nest.list.tail;
  const lastLine = breakByHook(head, isBeforeDisplay) || breakBuiltIn(head, tail, finalGlue, isBeforeDisplay);
  freeNode(head);
  if (hooks.postLinebreakFilter) nest.list.tail = filterList(hooks.postLinebreakFilter, before, group);
  packing.beginLine = 0;
  return lastLine;
}

/** Appends what `breakDetached` made to the current vertical list, with the same outcome as `breakParagraph`. */
export function appendDetachedLines(lines: DetachedLines): void {
  const { list } = nest;
  link(list.tail, lines.head);
  const glue = interlineGlue(lines.firstLine, list.prevDepth);
  if (glue !== NULL) insertAfter(prev[lines.firstLine], glue);
  list.tail = lines.tail;
  list.prevDepth = lines.prevDepth;
  list.prevGraf = lines.prevGraf;
  packing.lastBadness = lines.badness;
}
