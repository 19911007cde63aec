/**
 * A checkpoint covers all that an engine's modules can reach, with no help from them. The exceptions are named here:
 * caches that no document can tell from empty ones, and that are worth having in the next pass.
 */
export const keptObjects = new Set<object>();

/** A rewind leaves this object alone, and all that only it refers to. A prototype stands for its instances. */
export function keptAcrossRewinds<Kept extends object>(object: Kept): Kept {
  keptObjects.add(object);
  return object;
}
