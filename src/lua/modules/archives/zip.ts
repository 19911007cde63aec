/** LuaZip: reads the stored and deflated members of a zip file. */
import { decodeWithinLimit } from "../../../core/decoded-size.js";
import { readBytes } from "../../../files/index.js";
import {
  addressOf,
  asString,
  checkString,
  checkUserdata,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  registerMetatable,
  runtimeError,
  Userdata,
} from "../../runtime/api.js";
import { mayAccess } from "../host.js";
import { lines, read, seek } from "../io/methods.js";
import { Stream } from "../io/stream.js";
import { nodeZlib } from "./zlib.js";

interface Entry {
  readonly filename: string;
  readonly compression_method: number;
  readonly compressed_size: number;
  readonly uncompressed_size: number;
}

interface Contents {
  readonly data: Buffer;
  /** Each entry, and the offset of its local header. */
  readonly entries: readonly [Entry, number][];
}

class Archive extends Userdata {
  isClosed = false;

  constructor(
    readonly metatable: LuaTable,
    readonly contents: Contents,
  ) {
    super();
  }
}

class Member extends Stream {}

function readPermitted(path: string): Buffer | undefined {
  return mayAccess(path, false) ? readBytes(path) : undefined;
}

/** Undefined for a file that is missing, damaged or no zip file. */
function readArchive(path: string): Contents | undefined {
  const data = readPermitted(path);
  const trailer = data?.lastIndexOf("PK\x05\x06") ?? -1;
  if (!data || trailer < 0 || trailer + 22 > data.length) return undefined;
  const entries: [Entry, number][] = [];
  for (let at = data.readUInt32LE(trailer + 16); entries.length < data.readUInt16LE(trailer + 10); ) {
    if (at + 46 > data.length || data.readUInt32LE(at) !== 0x02014b50) return undefined;
    const nameEnd = at + 46 + data.readUInt16LE(at + 28);
    const entry = {
      filename: data.toString("latin1", at + 46, nameEnd),
      compression_method: data.readUInt16LE(at + 10),
      compressed_size: data.readUInt32LE(at + 20),
      uncompressed_size: data.readUInt32LE(at + 24),
    };
    entries.push([entry, data.readUInt32LE(at + 42)]);
    at = nameEnd + data.readUInt16LE(at + 30) + data.readUInt16LE(at + 32);
  }
  return { data, entries };
}

function extract({ data, entries }: Contents, name: string): Buffer | undefined {
  const [entry, header] = entries.find(([{ filename }]) => filename === name) ?? [];
  if (!entry || header === undefined) return undefined;
  try {
    const start = header + 30 + data.readUInt16LE(header + 26) + data.readUInt16LE(header + 28);
    const stored = data.subarray(start, start + entry.compressed_size);
    return entry.compression_method === 0
      ? stored
      : decodeWithinLimit((limit) => nodeZlib().inflateRawSync(stored, limit));
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    return undefined;
  }
}

/** A real file, or else `a/b/c` as `c` in `a/b.zip` or as `b/c` in `a.zip`. */
function readThroughArchives(path: string, suffixes: readonly string[]): Buffer | undefined {
  let data = readPermitted(path);
  for (let slash = path.lastIndexOf("/"); !data && slash > 0; slash = path.lastIndexOf("/", slash - 1)) {
    const contents = suffixes.map((suffix) => readArchive(`${path.slice(0, slash)}.${suffix}`)).find(Boolean);
    data = contents && extract(contents, path.slice(slash + 1));
  }
  return data;
}

function suffixesFrom(given: LuaValue): string[] {
  if (given === undefined) return ["zip", "ZIP"];
  const list = given instanceof LuaTable ? given : new LuaTable([given]);
  return Array.from({ length: list.length() }, (_, i) => asString(list.get(i + 1)) ?? "");
}

function checkOpen<Handle extends Archive | Member>(value: LuaValue, kind: new (...args: never[]) => Handle): Handle {
  const handle = checkUserdata(value, 1, kind, (kind as unknown) === Archive ? "lzip.File" : "lzip.InternalFile");
  if (handle.isClosed) throw runtimeError("attempt to use a closed zip file");
  return handle;
}

function closeArchive(value: LuaValue): boolean {
  checkOpen(value, Archive).isClosed = true;
  return true;
}

function describe(handle: LuaValue): string {
  return `zip file (${(handle as Member).isClosed ? "closed" : addressOf(handle as Member)})`;
}

export function fillZip(library: LuaTable): void {
  const cannotOpen = (name: LuaValue): LuaResult => [undefined, `could not open file \`${asString(name)}'`];
  const openMember = (data: Buffer | undefined, name: LuaValue): LuaResult =>
    data ? new Member(members, data) : cannotOpen(name);
  const members = registerMetatable("lzip.InternalFile", {
    read: (member, ...formats) => read(checkOpen(member, Member), formats, 2),
    lines: (member) => lines(checkOpen(member, Member), NONE, false),
    seek: (member, whence, offset) => seek(checkOpen(member, Member), whence, offset),
    close: (member) => checkOpen(member, Member).close(),
    __tostring: (member) => `file in ${describe(member)}`,
    __gc: () => NONE,
  });
  const archives = registerMetatable("lzip.File", {
    open: (archive, name) => openMember(extract(checkOpen(archive, Archive).contents, checkString(name, 2)), name),
    files(archive) {
      const remaining = checkOpen(archive, Archive).contents.entries.toReversed();
      return () => remaining.splice(-1).map(([entry]) => new LuaTable(undefined, { ...entry }));
    },
    close: closeArchive,
    __tostring: describe,
    __gc: () => NONE,
  });
  for (const metatable of [members, archives]) metatable.setString("__index", metatable);
  library.assign({
    _COPYRIGHT: "Copyright (C) 2003-2006 Kepler Project",
    _DESCRIPTION: "Reading files inside zip files",
    _VERSION: "LuaZip 1.2.2",
    open(given) {
      const name = checkString(given, 1);
      const contents = readArchive(name) ?? readArchive(`${name}.zip`);
      return contents ? new Archive(archives, contents) : cannotOpen(name);
    },
    openfile: (name, suffixes) => openMember(readThroughArchives(checkString(name, 1), suffixesFrom(suffixes)), name),
    type: (archive) => (checkUserdata(archive, 1, Archive, "lzip.File").isClosed ? "closed zip file" : "zip file"),
    close: closeArchive,
  });
}
