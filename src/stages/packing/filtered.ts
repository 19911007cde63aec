/** Packing as the box commands do it: after the text stages and Lua's filters. `group` is the name that Lua sees. */
import { hooks } from "../../core/hooks.js";
import { type Direction, type NodeId, NULL, next, prev, repairPrevLinks } from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import { prepareText } from "../text/index.js";
import { hpack } from "./hpack.js";
import { PackMode } from "./state.js";
import { vpack } from "./vpack.js";

const nameOf = (mode: PackMode): "exactly" | "additional" => (mode === PackMode.Exactly ? "exactly" : "additional");

/** Packs what follows the temp node `head`, which is left with nothing after it. */
export function filteredHpack(
  head: NodeId,
  tail: NodeId,
  size: Scaled,
  mode: PackMode,
  group: string,
  direction: Direction,
  attributes: NodeId = NULL,
): NodeId {
  if (next[head] !== NULL) prepareText(head, tail);
  let list = next[head];
  next[head] = NULL;
  if (list !== NULL) {
    prev[list] = NULL;
    if (hooks.hpackFilter) {
      list = hooks.hpackFilter(list, group, size, nameOf(mode), direction, attributes);
      repairPrevLinks(list);
    }
  }
  return hpack(list, size, mode, direction);
}

export function filteredVpack(
  list: NodeId,
  size: Scaled,
  mode: PackMode,
  maxDepth: Scaled,
  group: string,
  direction: Direction,
  attributes: NodeId = NULL,
): NodeId {
  const filter = group === "output" ? hooks.preOutputFilter : hooks.vpackFilter;
  if (list !== NULL) prev[list] = NULL;
  if (list === NULL || !filter) return vpack(list, size, mode, maxDepth, direction);
  const filtered = filter(list, group, size, nameOf(mode), maxDepth, direction, attributes);
  repairPrevLinks(filtered);
  return vpack(filtered, size, mode, maxDepth, direction);
}
