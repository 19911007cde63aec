import { sharedInt32 } from "./shared-memory.js";

/**
 * Counts changes to what a paragraph's typesetting depends on besides `values`: character codes, fonts, languages and
 * hooks. Work that was done ahead under an older revision is thrown away.
 */
export const revision = { count: 0, beforeChange: undefined as (() => void) | undefined };

/** The count, for every thread to read. */
export const typesettingChanges = sharedInt32("revision.count", 1);

/** Call before changing such data, since another thread may be reading it. */
export function noteTypesettingChange(): void {
  revision.beforeChange?.();
  typesettingChanges[0] = ++revision.count;
}
