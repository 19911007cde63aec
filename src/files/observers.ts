import type { ByteString } from "../core/bytes.js";

/** How a program that runs the engine, such as `quoin build`, follows and steers a job's files. */
export const fileObservers = {
  searched: undefined as ((name: ByteString, found: ByteString | undefined) => void) | undefined,
  /** A file is about to be read, or Lua asks about one. */
  examined: undefined as ((path: ByteString) => void) | undefined,
  /** Lua lists a folder. */
  listed: undefined as ((folder: ByteString) => void) | undefined,
  read: undefined as ((path: ByteString) => void) | undefined,
  written: undefined as ((path: ByteString) => void) | undefined,
  /** Where an output file is really created. */
  place: undefined as ((path: ByteString) => ByteString) | undefined,
  /** What TeX reads as a text file's content. */
  decode: undefined as ((bytes: Buffer, path: ByteString) => Buffer) | undefined,
  /** Whether a long file must go through `decode` too. Otherwise it is read in pieces, as it is. */
  needsWhole: undefined as ((path: ByteString) => boolean) | undefined,
};

/** The state of `--untrusted`, whose rules are in confinement.ts. */
export const confinement = {
  /** The job's own temporary folder, from the moment that the rules hold. */
  scratch: undefined as ByteString | undefined,
  isLifted: false,
};

export const isConfined = (): boolean => confinement.scratch !== undefined;

/** For the engine's own work, on paths that no document can choose. */
export function unconfined<Result>(action: () => Result): Result {
  const { isLifted } = confinement;
  confinement.isLifted = true;
  try {
    return action();
  } finally {
    confinement.isLifted = isLifted;
  }
}

/** Returns a path that Lua is about to ask about. */
export function examined(path: ByteString): ByteString {
  fileObservers.examined?.(path);
  return path;
}
