/** Changes at the end of the current list. */

import { fatalError } from "../../core/errors.js";
import { freeList, link, type NodeId, NULL, next, prev, repairPrevLinks, tailOf } from "../../core/nodes/index.js";
import { beginDiagnostic, endDiagnostic, printOnNewLine } from "../../core/print.js";
import { showBox } from "../../stages/display/index.js";
import { Page, pageNode } from "../../stages/page-builder/index.js";
import { Mode, nest, popNest } from "../nest.js";

/** Appends a whole list, which may be null. */
export function appendList(first: NodeId): void {
  if (first === NULL) return;
  link(nest.list.tail, first);
  nest.list.tail = repairPrevLinks(first);
}

/** Lua can leave one node in two places, and to append it a second time would close a cycle. */
export function rejectIfListed(first: NodeId): void {
  const last = tailOf(first);
  if (last !== NULL && (last === nest.list.tail || last === pageNode[Page.Tail]))
    fatalError("nodes", "the box is in the current list already, which would become cyclic");
}

/** Unlinks the last node of a list that is not empty. */
export function removeTail(): NodeId {
  const { head, tail } = nest.list;
  // Lua may have left the back links wrong.
  if (prev[tail] === NULL || next[prev[tail]] !== tail) repairPrevLinks(head);
  nest.list.tail = prev[tail];
  next[prev[tail]] = NULL;
  prev[tail] = NULL;
  return tail;
}

/** Leaves the current list, and returns its nodes. */
export function takeList(): NodeId {
  const first = next[nest.list.head];
  prev[first] = NULL;
  popNest();
  return first;
}

/** Whether the last item has gone to the current page, out of reach. */
export function isAtPageBoundary(): boolean {
  return nest.list.mode === Mode.Vertical && nest.list.head === nest.list.tail;
}

/** Frees a list after an error, and shows in the log what is lost. */
export function deleteWithNotice(list: NodeId, what: string): void {
  beginDiagnostic();
  printOnNewLine(`The following ${what} has been deleted:`);
  showBox(list);
  endDiagnostic(true);
  freeList(list);
}
