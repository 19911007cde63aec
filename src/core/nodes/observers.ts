// @kernel
import type { NodeId } from "./columns.js";

/** For data kept beside nodes on the front end's thread: Lua's properties and SyncTeX's positions. */
export const nodeObservers = {
  /** Not called for what `newGlyph`, `newPenalty`, `newDisc` and `newTempHead` make. */
  created: undefined as ((node: NodeId, initialSubtype?: number) => void) | undefined,
  glyphCreated: undefined as ((node: NodeId) => void) | undefined,
  stampCopy: undefined as ((copy: NodeId, original: NodeId) => void) | undefined,
  copied: undefined as ((copy: NodeId, original: NodeId) => void) | undefined,
  /** While this is set, lists must be freed on the front end's thread. */
  freed: undefined as ((node: NodeId) => void) | undefined,
  /** Asked after the engine has failed: what Lua has done to a list that would explain it. */
  findDamage: undefined as (() => string | undefined) | undefined,
};
