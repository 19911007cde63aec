// @kernel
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

/** `release` lets go of the checkpoints of this run, whose copies would keep Lua's garbage alive. */
export const checkpointHooks = { release: (): void => {} };

/** What has made a run differ from that of another document with the same beginning, such as a look at its name. */
export const individuality = {
  cause: undefined as string | undefined,
  /** Whether it would differ in another working folder, even one with the same files. */
  isTiedToFolder: false,
};

export function tieToFolder(): void {
  individuality.isTiedToFolder = true;
}

export function noteIndividuality(cause: string): void {
  individuality.cause ??= cause;
}

/**
 * In a preamble, a build has `\jobname` yield stand-ins for its characters, to learn whether they are ever looked at
 * (build/rewind/withheld-name.ts). They are fetched like outer macros, and pass only where tokens are merely copied.
 * Whatever reads stored tokens in another way must call `examine` first.
 */
export const withheldName = {
  isStored: false,
  /** Adds the stand-ins to the text being collected, or returns false. */
  store: (): boolean => false,
  /** Whether the call of `process_jobname` for a mere test of `tex.jobname` has been put off. */
  postponesCallback: (): boolean => false,
  /** Puts the real characters in place of all stand-ins, and returns the first. */
  reveal: (): number => 0,
  /** Reveals the name if it is in this part of token memory. */
  examine: (_start: number, _end: number): void => {},
  /** Reveals the name if it decides whether these stored lists are equal. */
  compare: (_first: number, _second: number): void => {},
  /** `\detokenize` for the builder from `start` on, which leaves stand-ins as they are. */
  detokenize: (_start: number): void => {},
};
