/** Finds the file that a font request means: by file name, among Quoin's own fonts, or by a name inside an installed font. */
import { closeSync, openSync, readSync } from "node:fs";
import { type ByteString, fromText, toPath } from "../../core/bytes.js";
import { packageFile } from "../../core/load-on-demand.js";
import {
  currentSearch,
  entriesOf,
  programName,
  readBytes,
  readCacheFile,
  statOf,
  writeCacheFile,
} from "../../files/index.js";
import { findFontFile } from "../font-files.js";
import { faceCount, POSTSCRIPT_NAME, Sfnt } from "../formats/sfnt.js";
import type { FontRequest } from "./request.js";

export interface FaceLocation {
  readonly path: ByteString;
  readonly face: number;
}

interface FaceSummary {
  readonly families: ByteString[];
  readonly names: ByteString[];
  readonly weight: number;
  readonly width: number;
  readonly isItalic: boolean;
}

type Catalogue = Record<ByteString, { readonly stamp: string; readonly faces: FaceSummary[] }>;

const OWN_FAMILIES = new Map([
  ["stixtwotext", ["stix-two-text", "STIXTwoText"]],
  ["stixtwomath", ["stix-two-math", "STIXTwoMath"]],
  ["sourcecodepro", ["source-code-pro", "SourceCodePro"]],
]);
const SYSTEM_FOLDERS =
  "~/.local/share/fonts ~/.fonts /usr/local/share/fonts /usr/share/fonts ~/Library/Fonts /Library/Fonts /System/Library/Fonts";
const FONT_FILE = /\.[ot]t[fc]$/i;
const CATALOGUE_FILE = "fonts/families-1.json";
const DIRECTORY_SIZE = 4096;
const NORMAL_WIDTH = 5;
const enum NameId {
  Family = 1,
  Full = 4,
  TypographicFamily = 16,
}

const installed = { catalogue: undefined as Catalogue | undefined };

const simplify = (name: ByteString): ByteString =>
  name.replace(/[ _-]/g, "").replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());

const STAND_INS: Record<string, string> = {
  r: "STIX Two Text:+tlig",
  ss: "STIX Two Text:+tlig",
  csc: "STIX Two Text:+tlig;+smcp",
  ti: "STIX Two Text/I:+tlig",
  sl: "STIX Two Text/I:+tlig",
  b: "STIX Two Text/B:+tlig",
  bx: "STIX Two Text/B:+tlig",
  ssbx: "STIX Two Text/B:+tlig",
  bxti: "STIX Two Text/BI:+tlig",
  bxsl: "STIX Two Text/BI:+tlig",
  tt: "Source Code Pro",
};

/** The book format sets plain TeX where there is no TeX Live, so it has stand-ins for Computer Modern's text fonts. */
export function standInFor(name: ByteString): { name: ByteString; points: number } | undefined {
  const [, shape, points] = /^cm([a-z]+)([1-9]\d?)$/.exec(name) ?? [];
  if (programName() !== "book" || !Object.hasOwn(STAND_INS, shape)) return undefined;
  return { name: STAND_INS[shape], points: Number(points) };
}

function ownFont({ name, isBold, isItalic }: FontRequest): ByteString | undefined {
  const [folder, prefix] = OWN_FAMILIES.get(simplify(name)) ?? [];
  const style = `${isBold ? "700Bold" : "400Regular"}${isItalic ? "_Italic" : ""}`;
  const path = folder && packageFile(`@expo-google-fonts/${folder}/${style}/${prefix}_${style}.ttf`);
  return path && fromText(path);
}

/** Reads only the tables that name a font: an installation may hold gigabytes of outlines. */
function readNamingTables(path: ByteString, size: number): Uint8Array {
  if (/c$/i.test(path)) return readBytes(path) ?? new Uint8Array(0);
  const bytes = new Uint8Array(size);
  const descriptor = openSync(toPath(path), "r");
  try {
    readSync(descriptor, bytes.subarray(0, DIRECTORY_SIZE));
    for (const [tag, table] of new Sfnt(bytes).tables)
      if (tag === "name" || tag === "OS/2") readSync(descriptor, table, 0, table.length, table.byteOffset);
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

function summarize(font: Sfnt): FaceSummary {
  const records = font.names();
  const namesWith = (...ids: number[]): ByteString[] => [
    ...new Set(records.filter(({ id }) => ids.includes(id)).map(({ text }) => simplify(fromText(text)))),
  ];
  const [weight, width] = font.optional("OS/2", 4)?.uint16s(2) ?? [400, NORMAL_WIDTH];
  return {
    families: namesWith(NameId.Family, NameId.TypographicFamily),
    names: namesWith(NameId.Full, POSTSCRIPT_NAME),
    weight,
    width,
    isItalic: ((font.optional("OS/2", 62)?.uint16() ?? 0) & 0x201) !== 0,
  };
}

function facesIn(path: ByteString, size: number): FaceSummary[] {
  try {
    const bytes = readNamingTables(path, size);
    return Array.from({ length: faceCount(bytes) }, (_, face) => summarize(new Sfnt(bytes, face)));
  } catch {
    // A damaged font that nobody asked for is no reason to stop.
    return [];
  }
}

function installedFiles(): Set<ByteString> {
  const search = currentSearch();
  const home = fromText(process.env.HOME ?? "");
  const system = SYSTEM_FOLDERS.split(" ").map((folder) => `${folder.replace("~", home)}//`);
  const elements = [...search.pathOf("opentype fonts"), ...search.pathOf("truetype fonts"), ...system];
  const folders = new Set(elements.flatMap((element) => search.foldersOf(element)));
  return new Set(
    [...folders].flatMap((folder) =>
      entriesOf(folder)
        .map(({ name }) => `${folder.replace(/\/$/, "")}/${name}`)
        .filter((path) => FONT_FILE.test(path))
        .sort(),
    ),
  );
}

function readCatalogue(): Catalogue {
  const stored = readCacheFile(CATALOGUE_FILE)?.toString();
  let known: Catalogue = {};
  try {
    known = JSON.parse(stored ?? "{}");
  } catch {
    // It is made again.
  }
  const catalogue: Catalogue = {};
  for (const path of installedFiles()) {
    const { size = 0, mtimeMs = 0 } = statOf(path) ?? {};
    const stamp = `${size} ${mtimeMs}`;
    catalogue[path] = known[path]?.stamp === stamp ? known[path] : { stamp, faces: facesIn(path, size) };
  }
  const text = JSON.stringify(catalogue);
  if (text !== stored) writeCacheFile(CATALOGUE_FILE, Buffer.from(text));
  return catalogue;
}

/** How far a face is from the request; infinite if it has another name. */
function distance({ name, isBold, isItalic }: FontRequest, face: FaceSummary): number {
  const wanted = simplify(name);
  if (!isBold && !isItalic && face.names.includes(wanted)) return -1;
  if (!face.families.includes(wanted)) return Infinity;
  const slant = face.isItalic === isItalic ? 0 : 10000;
  return slant + 1000 * Math.abs(face.width - NORMAL_WIDTH) + Math.abs(face.weight - (isBold ? 700 : 400));
}

function findByName(request: FontRequest): FaceLocation | undefined {
  installed.catalogue ??= readCatalogue();
  let best: FaceLocation | undefined;
  let least = Infinity;
  for (const [path, { faces }] of Object.entries(installed.catalogue)) {
    for (const [face, summary] of faces.entries()) {
      const found = distance(request, summary);
      if (found < least) [best, least] = [{ path, face }, found];
    }
  }
  return best;
}

export function locateFace(request: FontRequest): FaceLocation | undefined {
  const { name, lookup, face } = request;
  const file = lookup === "name" ? undefined : findFontFile("Opentype", name);
  const path = file ?? (lookup === "file" ? undefined : ownFont(request));
  if (path !== undefined) return { path, face };
  // Macro packages probe for TFM files. Names like theirs are not worth a search of all fonts.
  const mayBeFamily = lookup === "name" || (lookup === "any" && /[A-Z \x80-\xff]/.test(name) && !FONT_FILE.test(name));
  return mayBeFamily ? findByName(request) : undefined;
}
