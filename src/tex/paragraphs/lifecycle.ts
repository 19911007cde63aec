/** How paragraphs begin and end (tex.web §1091, §1096). */
import { hooks } from "../../core/hooks.js";
import {
  Box,
  freeList,
  ListKind,
  LocalParKind,
  type NodeId,
  NodeType,
  NULL,
  newEmptyBox,
  newParameterGlue,
  next,
  nodeType,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import { Dim, Int, Skip, Toks, values } from "../../core/parameters.js";
import type { Group } from "../groups.js";
import { ListOrigin } from "../input/stack.js";
import { dialogue } from "../input/stop.js";
import { pushTokenParameter } from "../input/traced-lists.js";
import { appendNode, Mode, nest, popNest, pushNest } from "../nest.js";
import { buildPage } from "../page/index.js";
import { insertPar } from "../recovery.js";
import { breakParagraph } from "./breaking.js";
import { reopenTextDirections } from "./directions.js";
import { newLocalPar } from "./local-par.js";
import { resetParagraphShape } from "./shapes.js";

export function newIndentation(): NodeId {
  const box = newEmptyBox();
  Box.width[box] = values[Dim.ParIndent];
  return box;
}

export function beginParagraph(wantsIndentation: boolean): void {
  const outer = nest.list;
  if (outer.mode === Mode.Vertical || outer.head !== outer.tail) appendNode(newParameterGlue(Skip.ParSkip));
  const isIndented = hooks.newGraf ? hooks.newGraf(outer.mode, wantsIndentation) : wantsIndentation;
  outer.prevGraf = 0;
  const list = pushNest(Mode.Horizontal);
  list.spaceFactor = 1000;
  appendNode(newLocalPar(LocalParKind.NewParagraph));
  const localPar = list.tail;
  if (isIndented) {
    appendNode(newIndentation());
    Box.direction[list.tail] = values[Int.ParDirection];
    subtype[list.tail] = ListKind.Indent;
  }
  reopenTextDirections(localPar);
  list.tail = tailOf(localPar);
  pushTokenParameter(Toks.EveryPar, ListOrigin.EveryPar);
  if (nest.depth === 1) buildPage("new_graf");
}

function isBlank(list: NodeId): boolean {
  let node = list;
  while (nodeType[node] === NodeType.LocalPar || nodeType[node] === NodeType.Dir) node = next[node];
  return node === NULL;
}

/** Does nothing unless a paragraph is being built. */
export function endParagraph(group: Group): void {
  if (nest.list.mode !== Mode.Horizontal) return;
  const first = next[nest.list.head];
  if (isBlank(first)) {
    freeList(first);
    popNest();
  } else breakParagraph(false, group);
  freeList(nest.list.directions);
  nest.list.directions = NULL;
  resetParagraphShape();
  dialogue.errorCount = 0;
}

/** For the end of a vertical box (1) or other vertical material (2). Returns whether \par has to come first. */
export function insertParBeforeBrace(minimumContext: number): boolean {
  if (values[Int.ParTokenContext] < minimumContext || nest.list.mode !== Mode.Horizontal) return false;
  insertPar();
  return true;
}
