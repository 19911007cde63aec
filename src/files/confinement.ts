/**
 * The file rules of `--untrusted`. They are put into `node:fs` itself, so that they hold for every caller in every
 * bundle, and a new one cannot forget them. See docs/safety.md.
 */
import fs from "node:fs";
import { type ByteString, fromText, toPath } from "../core/bytes.js";
import { baseNameOf, folderOf } from "./disk.js";
import { confinement } from "./observers.js";

/** Absolute folders. */
export interface Bounds {
  /** Read, unless a link leads out of them. */
  readonly readable: readonly ByteString[];
  /** Read along with their links, which a distribution has made. They are never written. */
  readonly installed: readonly ByteString[];
  readonly output: ByteString;
  /** Read and written, and thrown away after the job. */
  readonly scratch: ByteString;
  /** Closed, except for its `texmf-var`, of which the job gets a view that takes its changes. */
  readonly caches: readonly ByteString[];
}

type Access = "look" | "read" | "write" | "make folder" | "move";
type FileFunction = (...args: unknown[]) => unknown;

/** What a function does to each path that it takes. Any function that is not named here is refused. */
const PATH_USES: Record<string, readonly Access[]> = {
  accessSync: ["look"],
  existsSync: ["look"],
  lstatSync: ["look"],
  statSync: ["look"],
  realpathSync: ["look"],
  readlinkSync: ["read"],
  opendirSync: ["read"],
  readdirSync: ["read"],
  readFileSync: ["read"],
  openSync: ["write"],
  writeFileSync: ["write"],
  utimesSync: ["write"],
  unlinkSync: ["write"],
  rmSync: ["write"],
  rmdirSync: ["write"],
  mkdirSync: ["make folder"],
  mkdtempSync: ["write"],
  renameSync: ["move", "write"],
};
const TAKES_DESCRIPTOR = /^(close|readv?|writev?|fstat|fsync|ftruncate)Sync$/;
const PARENT_STEP = /(?:^|\/)\.\.(?:\/|$)/;
const resolveNatively = fs.realpathSync.native;

export const isWithin = (path: ByteString, folder: ByteString): boolean =>
  path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/" || folder === "/");

function kindOf(path: ByteString): fs.Stats | undefined {
  try {
    return fs.lstatSync(toPath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Where a path leads, or would lead once it is made. Undefined if that cannot be told, as for a link to nothing. */
export function realPathOf(path: ByteString): ByteString | undefined {
  const bare = path.replace(/(?<=.)\/+$/, "");
  try {
    if (kindOf(bare) !== undefined) return resolveNatively(toPath(bare), "latin1");
  } catch {
    return undefined;
  }
  const name = baseNameOf(bare);
  const folder = name === ".." || folderOf(bare) === bare ? undefined : realPathOf(folderOf(bare));
  return folder && (name === "." ? folder : `${folder === "/" ? "" : folder}/${name}`);
}

const realFolders = (folders: readonly ByteString[]): ByteString[] => folders.flatMap((path) => realPathOf(path) ?? []);

class Rules {
  private readonly output: ByteString;
  private readonly scratch: ByteString;
  private readonly caches: ByteString[];
  private readonly installed: ByteString[];
  private readonly readable: ByteString[];
  /** An installed tree that holds the project does not vouch for the project's links. */
  private readonly vouching: ByteString[];

  constructor(bounds: Bounds) {
    [this.output, this.scratch] = [bounds.output, bounds.scratch].map((folder) => realPathOf(folder) ?? "/nonesuch");
    this.caches = realFolders(bounds.caches);
    this.installed = realFolders(bounds.installed);
    const own = [...realFolders(bounds.readable), this.output, this.scratch];
    this.readable = [...own, ...this.installed];
    this.vouching = bounds.installed.filter((tree) => {
      const real = realPathOf(tree) ?? "/";
      return ![...own, ...this.caches].some((folder) => isWithin(folder, real));
    });
  }

  /** The path to use in place of `path`, or undefined to refuse. */
  decide(path: ByteString, access: Access): ByteString | undefined {
    const isReading = access === "look" || access === "read";
    if (path === "/dev/null") return access === "move" ? undefined : path;
    if (isReading && !PARENT_STEP.test(path) && this.vouching.some((tree) => isWithin(path, tree))) return path;
    const real = realPathOf(path);
    if (real === undefined) return undefined;
    if (isWithin(real, this.scratch)) return access !== "move" || kindOf(path)?.isFile() ? path : undefined;
    const cache = this.caches.find((folder) => isWithin(real, `${folder}/texmf-var`));
    if (cache !== undefined) return this.inOwnView(real, this.scratch + real.slice(cache.length), access);
    const leadsIn = [...this.readable, ...this.caches].some((folder) => isWithin(folder, real));
    if (leadsIn && (access === "look" || access === "make folder") && kindOf(real)?.isDirectory()) return path;
    if (this.caches.some((folder) => isWithin(real, folder))) return undefined;
    if (isReading) return this.readable.some((folder) => isWithin(real, folder)) ? path : undefined;
    // A link that is moved, alone or with its folder, could come to point anywhere.
    if (access === "move" && kindOf(path)?.isFile() === false) return undefined;
    return this.isWritable(real) && this.isWritable(realPathOf(folderOf(path)) ?? "") ? path : undefined;
  }

  private isWritable(real: ByteString): boolean {
    const isInstalled = this.installed.some((tree) => isWithin(real, tree) && isWithin(tree, this.output));
    return isWithin(real, this.output) && !isInstalled;
  }

  private inOwnView(shared: ByteString, own: ByteString, access: Access): ByteString {
    if (access === "look" || access === "read")
      return kindOf(own)?.isFile() || kindOf(shared) === undefined ? own : shared;
    fs.mkdirSync(toPath(folderOf(own)), { recursive: true });
    return own;
  }
}

function refusal(syscall: string, path: ByteString): Error {
  const error = new Error(`EACCES: permission denied by --untrusted, ${syscall} '${path}'`);
  return Object.assign(error, { code: "EACCES", errno: -13, syscall });
}

function bytesOf(path: unknown): ByteString {
  if (path instanceof URL) return fromText(decodeURIComponent(path.pathname));
  return Buffer.isBuffer(path) ? path.toString("latin1") : fromText(String(path));
}

function usesOf(name: string, args: readonly unknown[]): readonly Access[] {
  if (name === "chdir") return ["look"];
  return name === "openSync" && [undefined, "r", fs.constants.O_RDONLY].includes(args[1] as string)
    ? ["read"]
    : PATH_USES[name];
}

function guarded(name: string, original: FileFunction, rules: Rules): FileFunction {
  function permitted(given: unknown, access: Access): unknown {
    if (typeof given === "number") return given;
    const path = bytesOf(given);
    const decided = rules.decide(path, access);
    if (decided === undefined) throw refusal(name, path);
    if (decided === path) return given;
    return name === "chdir" ? toPath(decided).toString() : toPath(decided);
  }
  return (...args) => {
    if (confinement.isLifted) return original(...args);
    const uses = usesOf(name, args);
    if (uses === undefined) throw refusal(name, bytesOf(args[0]));
    // Node's functions call one another, and so do the rules.
    confinement.isLifted = true;
    try {
      return original(...args.map((given, i) => (i < uses.length ? permitted(given, uses[i]) : given)));
    } catch (error) {
      if (name === "existsSync") return false;
      throw error;
    } finally {
      confinement.isLifted = false;
    }
  };
}

/** Holds this thread to `bounds` for the rest of its life. */
export function confineFiles(bounds: Bounds): void {
  const rules = new Rules(bounds);
  const functions = fs as unknown as Record<string, FileFunction>;
  for (const name of Object.keys(functions)) {
    if (name.endsWith("Sync") && !TAKES_DESCRIPTOR.test(name) && typeof functions[name] === "function")
      functions[name] = guarded(name, functions[name], rules);
  }
  Object.assign(functions.realpathSync, { native: guarded("realpathSync", resolveNatively as FileFunction, rules) });
  process.chdir = guarded("chdir", process.chdir as FileFunction, rules);
  confinement.scratch = bounds.scratch;
}
