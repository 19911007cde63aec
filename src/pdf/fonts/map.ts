/** The font map: which font file and encoding belong to a TFM name. */
import { type ByteString, fromBuffer } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { reportFileEnd, reportFileStart } from "../../core/file-reports.js";
import { FileCategory } from "../../core/hooks.js";
import { findFontFile, readFontFile } from "../../fonts/font-files.js";
import { type MapEntry, parseMapLine } from "./map-line.js";

type Change = "+" | "=" | "-";

const DEFAULT_MAP = "pdftex.map";
/** A first map file of this size is searched for the names that a run needs, instead of being parsed. */
const SEARCHED_SIZE = 1 << 15;
const LINE_FEED = 10;

export const fontMap = {
  isDefaultPending: true,
  searched: undefined as Buffer | undefined,
  /** Names that have been decided. They hide the searched file's lines. */
  entries: new Map<ByteString, MapEntry | undefined>(),
  used: new Set<ByteString>(),
};

function lineAt(file: Buffer, start: number): ByteString {
  const end = file.indexOf(LINE_FEED, start);
  return file.toString("latin1", start, end < 0 ? file.length : end).replace(/\r$/, "");
}

function nameOf(line: ByteString): ByteString {
  return (/^[ \t]*([^ \t<"]*)/.exec(line) as RegExpExecArray)[1];
}

/** updmap sorts its maps and leaves no duplicates, so in those a line found by bisection is the only one. */
function bisect(file: Buffer, name: ByteString): ByteString | undefined {
  if (!/updmap/.test(file.toString("latin1", 0, 400))) return undefined;
  for (let low = 0, high = file.length; low < high; ) {
    const start = file.lastIndexOf(LINE_FEED, Math.max(0, ((low + high) >> 1) - 1)) + 1;
    const line = lineAt(file, start);
    if (nameOf(line) === name) return line;
    if (nameOf(line) < name) low = Math.max(low + 1, start + line.length + 1);
    else high = Math.min(high - 1, start);
  }
  return undefined;
}

function search(file: Buffer, name: ByteString): MapEntry | undefined {
  const sorted = bisect(file, name);
  if (sorted !== undefined) return parseMapLine(sorted);
  for (let at = file.indexOf(name, 0, "latin1"); at >= 0; at = file.indexOf(name, at + 1, "latin1")) {
    const start = file.lastIndexOf(LINE_FEED, at) + 1;
    const line = lineAt(file, start);
    const entry = nameOf(line) === name && start + line.indexOf(name) === at ? parseMapLine(line) : undefined;
    if (entry) return entry;
  }
  return undefined;
}

function entryNamed(name: ByteString): MapEntry | undefined {
  if (fontMap.searched && name !== "" && !fontMap.entries.has(name))
    fontMap.entries.set(name, search(fontMap.searched, name));
  return fontMap.entries.get(name);
}

function applyLine(line: ByteString, change: Change): void {
  const entry = parseMapLine(line);
  if (!entry) return;
  const name = entry.tfmName;
  if (change === "+" && entryNamed(name)) warn("map file", `entry for '${name}' already exists, duplicates ignored`);
  else if (fontMap.used.has(name)) warn("map file", `entry for '${name}' has been used, replace/delete not allowed`);
  else fontMap.entries.set(name, change === "-" ? undefined : entry);
}

function applyFile(name: ByteString, change: Change): void {
  const path = findFontFile("Map", name);
  if (path === undefined) return;
  const bytes = readFontFile("Map", path);
  if (!bytes) {
    warn("map file", `cannot open font map file '${path}'`);
    return;
  }
  reportFileStart(FileCategory.Map, path);
  if (bytes.length >= SEARCHED_SIZE && change !== "-" && !fontMap.searched && fontMap.entries.size === 0) {
    fontMap.searched = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  } else for (const line of fromBuffer(bytes).split(/[\r\n]/)) applyLine(line, change);
  reportFileEnd(FileCategory.Map);
}

function readDefaultMap(): void {
  if (!fontMap.isDefaultPending) return;
  fontMap.isDefaultPending = false;
  applyFile(DEFAULT_MAP, "+");
}

/** An item without a sign takes the place of the default map, if that has not been read yet. */
function applyItem(item: ByteString, apply: (text: ByteString, change: Change) => void): void {
  const [, sign, text] = /^ ?([+=-]?) ?(.*)$/s.exec(item) as RegExpExecArray;
  if (sign === "") fontMap.isDefaultPending = false;
  readDefaultMap();
  if (text !== "") apply(text, (sign || "+") as Change);
}

/** `\pdfextension mapfile` */
export function mapFile(item: ByteString): void {
  applyItem(item, (text, change) => applyFile(text.split(" ")[0], change));
}

/** `\pdfextension mapline` */
export function mapLine(item: ByteString): void {
  applyItem(item, applyLine);
}

/** The entry for a font that is being used. It can no longer be replaced. */
export function useMapEntry(tfmName: ByteString): MapEntry | undefined {
  readDefaultMap();
  const entry = entryNamed(tfmName);
  if (entry) fontMap.used.add(tfmName);
  return entry;
}
