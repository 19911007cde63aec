/** Finding and reading font files, through Lua's callbacks where they are set. */
import type { ByteString } from "../core/bytes.js";
import { hooks } from "../core/hooks.js";
import { type FileFormat, findFile, readBytes, recordInput } from "../files/index.js";

export type FontFileKind = "Font" | "Vf" | "Map" | "Enc" | "Type1" | "Truetype" | "Opentype";

const SEARCHES: Record<FontFileKind, FileFormat[]> = {
  Font: ["ofm", "tfm"],
  Vf: ["ovf", "vf"],
  Map: ["map"],
  Enc: ["enc files"],
  Type1: ["type1 fonts"],
  Truetype: ["truetype fonts"],
  Opentype: ["opentype fonts", "truetype fonts"],
};

/** LuaTeX opens these past its recorder. */
const UNRECORDED: readonly string[] = ["Enc", "Truetype", "Opentype"];

export function findFontFile(kind: FontFileKind, name: ByteString): ByteString | undefined {
  const find = hooks[`find${kind}File`];
  if (find) return find(name) || undefined;
  for (const format of SEARCHES[kind]) {
    const path = findFile(name, format, kind === "Font");
    if (path !== undefined) return path;
  }
  return undefined;
}

export function readFontFile(kind: FontFileKind | "Pk", path: ByteString): Uint8Array | undefined {
  const read = hooks[`read${kind}File`];
  const bytes = read ? read(path) : readBytes(path);
  if (bytes && !read && !UNRECORDED.includes(kind)) recordInput(path);
  return bytes;
}

export function loadFontFile(kind: FontFileKind, name: ByteString): Uint8Array | undefined {
  const path = findFontFile(kind, name);
  return path === undefined ? undefined : readFontFile(kind, path);
}
