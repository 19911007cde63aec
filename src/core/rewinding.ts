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

/** What has made a run differ from that of another document with the same beginning, such as a look at its name. */
export const individuality = { cause: undefined as string | undefined };

export function noteIndividuality(cause: string): void {
  individuality.cause ??= cause;
}

/**
 * A build has `\edef` store stand-ins for the characters of `\jobname`, to learn whether the macro is ever looked into
 * (build/rewind/withheld-name.ts). They are fetched like outer macros. Whatever reads a macro's tokens in another way
 * must call `examine` first.
 */
export const withheldName = {
  isStored: false,
  /** Adds the stand-ins to the definition being scanned, or returns false. */
  store: (): boolean => false,
  /** Puts the real characters in place of all stand-ins. */
  reveal: (): void => {},
  /** Reveals the name if it is in this stored list. */
  examine: (_list: number): void => {},
};
