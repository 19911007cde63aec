/** The engine's lists that Lua has fetched during a call. If it also freed nodes, none of those may be left in them. */
import { fatalError } from "../../../core/errors.js";
import { type NodeId, NodeType, next, nodeType } from "../../../core/nodes/index.js";
import { boxRegister } from "../../../tex/assign/slots.js";
import { type ListState, nest } from "../../../tex/nest.js";
import { freeing, listFault } from "./handles.js";
import { rejectNewCycles } from "./new-links.js";

const lent = {
  isAny: false,
  registers: new Set<number>(),
  levels: new Set<ListState>(),
  /** The fixed heads of `tex.lists`, with their names. */
  heads: new Map<NodeId, string>(),
};

export function lendBox(register: number): NodeId {
  lent.isAny = true;
  lent.registers.add(register);
  return boxRegister(register);
}

export function lendLevel(list: ListState): void {
  lent.isAny = true;
  lent.levels.add(list);
}

export function lendPageList(head: NodeId, name: string): void {
  lent.isAny = true;
  lent.heads.set(head, name);
}

function reject(area: string, owner: string, head: NodeId): void {
  const fault = listFault(head);
  if (fault !== undefined) fatalError(area, `${fault}, in ${owner}`);
}

function rejectFreedNodes(area: string, isFilter: boolean): void {
  for (const register of lent.registers) reject(area, `box ${register}`, boxRegister(register));
  // While a filter runs, the innermost list and the page's may still point to what it was given.
  for (let depth = isFilter ? nest.depth - 1 : nest.depth; depth >= 0; depth--) {
    const list = nest.levels[depth];
    if (!lent.levels.has(list)) continue;
    reject(area, `tex.nest[${depth}]`, nodeType[list.tail] === NodeType.Free ? list.tail : list.head);
  }
  if (!isFilter) for (const [head, name] of lent.heads) reject(area, `tex.lists.${name}`, next[head]);
}

export function checkLentLists(area: string, isFilter: boolean): void {
  if (lent.isAny) {
    if (freeing.hasHappened) rejectFreedNodes(area, isFilter);
    lent.isAny = false;
    lent.registers.clear();
    lent.levels.clear();
    lent.heads.clear();
  }
  freeing.hasHappened = false;
}

/** Ends the run if Lua, which now returns to TeX, has left a list that the engine would hang or crash on. */
export function rejectDamagedLists(): void {
  rejectNewCycles();
  checkLentLists("node lib", false);
}
