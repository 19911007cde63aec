// @kernel
import { reserveInt32 } from "../reserve.js";
import type { NodeId } from "./columns.js";

/** For data kept beside nodes on the front end's thread: Lua's properties and SyncTeX's positions. */
export const nodeObservers = {
  /** Not called for what `newGlyph`, `newPenalty`, `newDisc` and `newTempHead` make. */
  created: undefined as ((node: NodeId, initialSubtype?: number) => void) | undefined,
  glyphCreated: undefined as ((node: NodeId) => void) | undefined,
  stampCopy: undefined as ((copy: NodeId, original: NodeId) => void) | undefined,
  /**
   * Gets the number of words in `nodeFates` before a copy or a freeing returns, since most concern many nodes.
   * While this is set, lists must be freed on the front end's thread.
   */
  fates: undefined as ((length: number) => void) | undefined,
  /** Asked after the engine has failed: what Lua has done to a list that would explain it. */
  findDamage: undefined as (() => string | undefined) | undefined,
};

/** Pairs: a copy and its original, or a freed node and the complement of its type. */
export const nodeFates = reserveInt32(2048);
const fates = { length: 0 };

export function reportFates(): void {
  const { length } = fates;
  if (length === 0) return;
  fates.length = 0;
  nodeObservers.fates?.(length);
}

export function noteFate(node: NodeId, fate: number): void {
  if (nodeObservers.fates === undefined) return;
  const { length } = fates;
  nodeFates[length] = node;
  nodeFates[length + 1] = fate;
  fates.length = length + 2;
  if (length + 2 === nodeFates.length) reportFates();
}
