/** Font maps and Type 1 programs, for `glyph` and for output that names or embeds fonts. */
import { type ByteString, toBuffer } from "../core/bytes.js";
import { DamagedFont } from "../fonts/formats/binary.js";
import { namesOfArray, Type1Font } from "../fonts/formats/type1.js";
import { Type1Interpreter } from "../fonts/formats/type1-charstring.js";
import type { MapEntry } from "../pdf/fonts/map-line.js";
import { reportError } from "./errors.js";
import type { Font } from "./fonts.js";
import { turningNumber } from "./geometry/direction.js";
import { corner, type Knot, Path } from "./geometry/path.js";
import { roundToInteger, truncate } from "./numbers/arithmetic.js";
import { ColorModel, type Item, newShape, Picture } from "./picture.js";
import { print, warn } from "./printing.js";
import { mp } from "./state.js";
import { readNamedFile } from "./syntax/lexer.js";

export interface Encoding {
  readonly name: ByteString;
  readonly glyphs: string[];
}

export interface FontProgram {
  readonly entry: MapEntry;
  readonly type1: Type1Font;
  readonly glyphs: readonly string[];
}

function mapText(name: ByteString): ByteString {
  let text = mp.mapFiles.get(name);
  if (text !== undefined) return text;
  text = readNamedFile(name, "map")?.text;
  if (text === undefined) warn(`cannot open font map file ${name}`);
  else print(`{${name}}`);
  mp.mapFiles.set(name, (text = `\n${text ?? ""}`));
  return text;
}

/** Map files are searched for the one font, since they have thousands of lines. */
export function mapEntryOf({ name }: Font): MapEntry | undefined {
  const requests = mp.mapRequests.map(({ isFile, text }) => ({
    isFile,
    parts: /^ ?([-+=]?) ?(.*)/s.exec(text) as string[],
  }));
  if (requests[0]?.parts[1] !== "")
    requests.unshift({ isFile: true, parts: ["", "", requests.length > 0 ? "pdftex.map" : "psfonts.map"] });
  let found: ByteString | undefined;
  for (const { isFile, parts } of requests) {
    const [, mode, source] = parts;
    const text = isFile ? mapText(source.split(" ")[0]) : `\n${source} `;
    const start = text.indexOf(`\n${name} `) + 1;
    const line = start > 0 ? /.*/.exec(text.slice(start, start + 1024))?.[0] : undefined;
    if (line !== undefined) found = mode === "-" ? undefined : mode === "=" ? line : (found ?? line);
  }
  return found === undefined ? undefined : mp.host.parseMapLine(found);
}

export function encodingOf({ encodingFile }: MapEntry): Encoding | undefined {
  if (encodingFile === undefined) return undefined;
  const vector = /\/(\S+?)\s*\[([^\]]*)/.exec(readNamedFile(encodingFile, "enc")?.text.replace(/%.*/g, "") ?? "");
  if (!vector) warn(`cannot open encoding file ${encodingFile} for reading`);
  return vector ? { name: vector[1], glyphs: namesOfArray(vector[2]) } : undefined;
}

/** Reports a damaged font, and then gives nothing. */
function guarded<Result>(font: Font, action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof DamagedFont)) throw error;
    reportError(`font loading problems for font ${font.name}`, error.message);
    return undefined;
  }
}

function loadProgram(font: Font): FontProgram | undefined {
  const entry = mapEntryOf(font);
  if (!entry?.fontFile || /\.(?:tt[fc]|otf)$/i.test(entry.fontFile)) {
    warn(entry ? `font \`${font.name}' cannot be embedded` : `fontmap entry for \`${font.name}' not found`);
    return undefined;
  }
  const file = readNamedFile(entry.fontFile, "pfb");
  if (!file) warn(`cannot open Type 1 font file ${entry.fontFile} for reading`);
  const type1 = file && guarded(font, () => new Type1Font(toBuffer(file.text)));
  return type1 && { entry, type1, glyphs: encodingOf(entry)?.glyphs ?? type1.encoding };
}

export function programOf(font: Font): FontProgram | undefined {
  if (!mp.fontPrograms.has(font)) mp.fontPrograms.set(font, loadProgram(font));
  return mp.fontPrograms.get(font);
}

function closeContour(knots: Knot[]): Path {
  const first = knots[0];
  const last = knots[knots.length - 1];
  if (first === last || first.x !== last.x || first.y !== last.y) return new Path(knots, true);
  first.setLeft(last.leftX, last.leftY);
  return new Path(knots.slice(0, -1), true);
}

/** In the font's own units. */
export function contoursOf(font: Font, glyph: string | number): Path[] {
  const program = programOf(font);
  if (!program) return [];
  const contours: Knot[][] = [];
  let knots: Knot[] = [];
  const lineTo = (x: number, y: number): void => void knots.push(corner({ x: truncate(x), y: truncate(y) }));
  guarded(font, () =>
    new Type1Interpreter(program.type1).run(typeof glyph === "string" ? glyph : program.glyphs[glyph], {
      lineTo,
      moveTo(x: number, y: number): void {
        contours.push((knots = []));
        lineTo(x, y);
      },
      curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
        knots[knots.length - 1].setRight(truncate(x1), truncate(y1));
        lineTo(x, y);
        knots[knots.length - 1].setLeft(truncate(x2), truncate(y2));
      },
    }),
  );
  return contours.map(closeContour);
}

/** Counterclockwise contours are filled in black, and then the clockwise ones in white. */
export function glyphPicture(font: Font, glyph: ByteString | number): Picture {
  const code = typeof glyph === "number" ? roundToInteger(glyph) : 0;
  if (code < 0 || code > 255) reportError(`glyph index too high (${code})`);
  const items: Item[] = [];
  for (const path of contoursOf(font, typeof glyph === "number" ? code : glyph)) {
    const isHole = turningNumber(path) < 0;
    const color = { model: ColorModel.Grey, components: [Number(isHole)] };
    items.splice(isHole ? items.length : 0, 0, { ...newShape("fill", path, undefined), color });
  }
  return new Picture(items);
}
