/** The font reader behind Lua's `fontloader`. It is a bundle of its own, since few runs need it. */
import { DamagedFont, damageOf } from "../formats/binary.js";
import { CffFont } from "../formats/cff.js";
import { faceCount, isSfnt, Sfnt } from "../formats/sfnt.js";
import { Type1Font } from "../formats/type1.js";
import { applyAfmFile, loadBareCff, loadType1 } from "./load-postscript.js";
import { loadSfnt } from "./load-sfnt.js";
import type { LoadedFont } from "./loaded-font.js";
import { type Data, type Fields, fieldsOf, type LoaderFiles } from "./model.js";
import { readSfntInfo } from "./sfnt-info.js";
import { UnicodeNames } from "./unicode-names.js";

export { applyFeatureFile } from "./feature-file.js";
export { applyAfmFile, damageOf };

const INFO_KEYS = "familyname fontname fullname italicangle version weight units_per_em pfminfo names";

function facesOf(bytes: Uint8Array): Sfnt[] {
  const faces: Sfnt[] = [];
  while (faces.length < faceCount(bytes)) faces.push(new Sfnt(bytes, faces.length));
  return faces;
}

function load(bytes: Uint8Array, path: string, faceName: string | undefined, files: LoaderFiles): LoadedFont {
  const names = new UnicodeNames(files);
  if (isSfnt(bytes)) {
    const faces = facesOf(bytes);
    const isWanted = (face: Sfnt): boolean => {
      const { fontname, fullname } = readSfntInfo(face);
      return faceName === undefined || faces.length === 1 || faceName === fontname || faceName === fullname;
    };
    const face = faces.find(isWanted) ?? faces[Number(faceName)];
    if (!face) throw new DamagedFont(`${faceName} is not in ${path}`);
    const font = loadSfnt(face, names);
    if (faces.length > 1) font.fields.chosenname = faceName;
    return font;
  }
  if (bytes[0] === 1 && bytes[1] === 0) return loadBareCff(new CffFont(bytes), names);
  if (bytes[0] !== 0x80 && bytes[0] !== 0x25) throw new DamagedFont(`${path} is not in a known format`);
  const font = loadType1(new Type1Font(bytes), names);
  font.fields.creationtime = files.modificationTime(path);
  font.fields.modificationtime = font.fields.creationtime;
  applyAfmFile(font, path, files);
  return font;
}

/** Throws what `damageOf` explains, as `fontInfo` does. */
export function openFont(
  bytes: Uint8Array,
  path: string,
  faceName: string | undefined,
  files: LoaderFiles,
): LoadedFont {
  const font = load(bytes, path, faceName, files);
  font.fields.origname = faceName === undefined ? path : `${path}(${faceName})`;
  return font;
}

/** One table, or a list of them for a collection. */
export function fontInfo(bytes: Uint8Array, path: string): Data {
  const noFiles = { read: () => undefined, modificationTime: () => 0, glyphList: () => "" };
  const fonts = isSfnt(bytes) ? facesOf(bytes).map(readSfntInfo) : [load(bytes, path, undefined, noFiles).fields];
  const infos = fonts.map((fields): Fields => fieldsOf(INFO_KEYS, (i) => fields[INFO_KEYS.split(" ")[i]]));
  return infos.length === 1 ? infos[0] : infos.reverse();
}
