/** Type 3 fonts: bitmaps from PK files, and glyphs that Lua draws. */
import { type ByteString, fromBuffer, toText } from "../../core/bytes.js";
import { fatalError, warn } from "../../core/errors.js";
import { reportFileEnd, reportFileStart } from "../../core/file-reports.js";
import { FileCategory, hooks } from "../../core/hooks.js";
import { round } from "../../core/scaled.js";
import { currentSearch } from "../../files/index.js";
import { readFontFile } from "../../fonts/font-files.js";
import { damageOf } from "../../fonts/formats/binary.js";
import { type Bitmap, readPk } from "../../fonts/formats/pk.js";
import { fontDescriptor } from "../../fonts/registry.js";
import { characterWidth, fontEncodingBytes, fontSize } from "../../fonts/store.js";
import { fixedPoint, real, reference } from "../syntax.js";
import { pdfFontObject } from "./columns.js";
import type { FontJob, PdfFont } from "./descriptor.js";
import { encodingDictionary, widthArray } from "./encoding.js";
import { hasGlyphMeanings, writeToUnicode } from "./to-unicode.js";

/** The requests of the `provide_charproc_data` callback. */
const enum Request {
  Prepare = 1,
  Glyph,
  Font,
}

interface Type3Font {
  glyphs: Map<number, { object: number; width: string }>;
  box: number[];
  scale: string;
  resources: ByteString;
}

const HUNDRED_BIG_POINTS = 6578176;

function writeDictionary(
  { writer, settings }: FontJob,
  font: PdfFont,
  { glyphs, box, scale, resources }: Type3Font,
): void {
  const { owner, characters, attributes } = font;
  const { glyphUnicodes, name } = fontDescriptor(owner);
  const drawn = characters.filter((code) => glyphs.has(code));
  const procedures = [...glyphs].map(([code, { object }]) => `/a${code} ${reference(object)}`);
  const entries = [
    `/Type /Font /Subtype /Type3 /Name /F${owner}${attributes && ` ${attributes}`} /FontBBox [ ${box.join(" ")} ]`,
    `/Resources << ${resources} >> /FontMatrix [ ${scale} 0 0 ${scale} 0 0 ]`,
    `/FirstChar ${characters[0]} /LastChar ${characters[characters.length - 1]}`,
    `/Widths ${reference(writer.addObject(widthArray(characters, (code) => glyphs.get(code)?.width ?? "0")))}`,
    `/Encoding ${reference(writer.addObject(encodingDictionary(drawn, (code) => `a${code}`)))}`,
    `/CharProcs ${reference(writer.addObject(`<< ${procedures.join(" ")} >>`))}`,
  ];
  const texts = new Map(drawn.map((code) => [code, glyphUnicodes.get(code) ?? ""]));
  if (Number(settings.genToUnicode) > 0 && hasGlyphMeanings() && [...texts.values()].some(Boolean)) {
    entries.push(`/ToUnicode ${reference(writeToUnicode(writer, name, texts, 1))}`);
  }
  writer.writeObject(pdfFontObject[owner], `<< ${entries.join(" ")} >>`);
}

export function isDrawnByLua(font: number): boolean {
  return fontEncodingBytes[font] !== 2 && (fontDescriptor(font).postScriptName?.includes("none") ?? false);
}

/** Lets Lua typeset its glyphs, which may use further fonts and characters. */
export function prepareLuaFont({ owner, characters }: PdfFont): void {
  const provide = hooks.provideCharprocData;
  if (provide) for (const character of characters) provide(Request.Prepare, owner, character);
}

export function writeLuaFont(job: FontJob, font: PdfFont): void {
  const provide = hooks.provideCharprocData;
  if (!provide) return;
  const glyphs: Type3Font["glyphs"] = new Map();
  for (const character of font.characters) {
    const [object, width] = provide(Request.Glyph, font.owner, character);
    if (Number(object) > 0) glyphs.set(character, { object: Number(object), width: real(Number(width ?? 0), 6) });
  }
  const [scale = 0.001, extra = ""] = provide(Request.Font, font.owner);
  const resources = `/ProcSet [ /PDF /ImageB /ImageC /ImageI /Text ] ${extra}`;
  writeDictionary(job, font, { glyphs, box: [0, 0, 0, 0], scale: real(Number(scale)), resources });
  reportFileEnd(FileCategory.WholeFont);
}

/** A resolution within one dot of a magstep of the base is that magstep, as PK files are named. */
function snapToMagstep(dpi: number, base: number): number {
  const halfSteps = round(Math.log(dpi / base) / Math.log(Math.sqrt(1.2)));
  const magstep = round(base * 1.2 ** (halfSteps / 2));
  return Math.abs(magstep - dpi) <= 1 ? magstep : dpi;
}

/** `width` is in hundredths of a pixel. Returns the glyph's box and its procedure. */
function drawBitmap(bitmap: Bitmap, width: number, stretch: number): [number[], ByteString] {
  const isBlank = bitmap.width < 1 || bitmap.height < 1;
  const [left, top] = isBlank ? [0, 1] : [-bitmap.xOffset, bitmap.yOffset + 1];
  const bottom = top - (isBlank ? 1 : bitmap.height);
  const box = [left, bottom, left + (isBlank ? round(width / 100) : bitmap.width) + 1, top];
  const metrics = `${fixedPoint(width, 2)} 0 ${box.join(" ")} d1\n`;
  if (isBlank) return [box, metrics];
  const matrix = `${Math.trunc(bitmap.width * stretch)} 0 0 ${Math.trunc(bitmap.height * stretch)} ${left} ${bottom}`;
  const image = `/W ${bitmap.width}\n/H ${bitmap.height}\n/IM true\n/BPC 1\n/D [1 0]\nID ${fromBuffer(bitmap.rows)}`;
  return [box, `${metrics}q\n${matrix} cm\nBI\n${image}\nEI\nQ\n`];
}

function bitmapFont(
  { writer, settings }: FontJob,
  font: number,
  bitmaps: Bitmap[],
  base: number,
  stretch: number,
): Type3Font {
  const unit = settings.decimalDigits > 4 ? 10_000 : 1000;
  // A pixel, in hundred-thousandths of the font's size.
  const scale = round(round((72 * unit * 1e5) / base) / round((fontSize[font] * unit * 100) / HUNDRED_BIG_POINTS));
  const glyphs: Type3Font["glyphs"] = new Map();
  const boxes = bitmaps.map((bitmap) => {
    const width = round(round((characterWidth(font, bitmap.character) * unit * 1e4) / fontSize[font]) / scale);
    const [box, procedure] = drawBitmap(bitmap, width, stretch);
    glyphs.set(bitmap.character, { object: writer.addStream("", procedure), width: fixedPoint(width, 2) });
    return box;
  });
  const box = [Math.min, Math.min, Math.max, Math.max].map((extreme, side) =>
    extreme(0, ...boxes.map((one) => one[side])),
  );
  return { glyphs, box, scale: fixedPoint(scale, 5), resources: "/ProcSet [ /PDF /ImageB ]" };
}

export function writeBitmapFont(job: FontJob, font: PdfFont): void {
  const { name, designSize } = fontDescriptor(font.owner);
  const base = job.settings.pkResolution;
  const fixed = job.settings.pkFixedDpi ? base : 0;
  const exact = round((base * fontSize[font.owner]) / designSize);
  // The search path for PK files names this variable; a slash makes it cover every mode.
  process.env.MAKETEX_MODE = toText(job.settings.pkMode) || "/";
  const find = hooks.findPkFile;
  const dpi = find ? exact : snapToMagstep(exact, base);
  const path = find ? find(name, fixed) : currentSearch().findGlyphFile(name, dpi, "pk")?.path;
  const bytes = path ? readFontFile("Pk", path) : undefined;
  if (!path || !bytes) {
    const message = `font ${name} at ${dpi} not found`;
    if (!find && !path) {
      const remedy = `mktexpk --bdpi ${base} --mag ${dpi}/${base} --dpi ${dpi} ${name}`;
      fatalError(
        "type 3",
        `${message}\nThe font map has no outlines for it, and Quoin makes no bitmaps. Run: ${remedy}`,
      );
    }
    warn("type 3", message);
    return;
  }
  reportFileStart(FileCategory.WholeFont, path);
  try {
    const bitmaps = readPk(bytes, (character) => font.characters.includes(character));
    writeDictionary(job, font, bitmapFont(job, font.owner, bitmaps, base, fixed ? dpi / fixed : 1));
  } catch (error) {
    fatalError("type 3", damageOf(error));
  }
  reportFileEnd(FileCategory.WholeFont);
}
