/** Font metrics, and the texts that `infont` makes with them. */
import type { ByteString } from "../core/bytes.js";
import { scaleRounded } from "../core/scaled.js";
import { reportError } from "./errors.js";
import { IDENTITY } from "./geometry/path.js";
import { UNITS } from "./numbers/arithmetic.js";
import { DEFAULT_COLOR, type Text } from "./picture.js";
import { printOnNewLine } from "./printing.js";
import { mp, Status } from "./state.js";
import { parseFileName } from "./syntax/lexer.js";

export type Dimensions = [width: number, height: number, depth: number];

/** The fix words of a TFM file. */
export interface FontMetrics {
  readonly designSize: number;
  readonly characters: (Dimensions | undefined)[];
}

export interface Font {
  readonly name: ByteString;
  /** In sixteenths of 2^-16 bp. */
  readonly designSize: number;
  readonly characters: (Dimensions | undefined)[];
}

export const NULL_FONT: Font = { name: "nullfont", designSize: 0, characters: [] };

const FRACTION_UNITS = 1 << 28;
/** 72 / 72.27, as a fraction. */
const BIG_POINTS_PER_POINT = 267432584;

export const fontSize = (font: Font): number => ((font.designSize + 8) >> 4) / UNITS;

export function findFont(name: ByteString): Font {
  const loaded = name === NULL_FONT.name ? NULL_FONT : mp.fonts.get(name);
  if (loaded) return loaded;
  const file = parseFileName(name).name;
  const path = mp.host.findFile(/\.[^/]*$/.test(file) ? file : `${file}.tfm`, "r", "tfm");
  const metrics = path === undefined ? undefined : mp.host.readMetrics(path);
  if (!metrics) {
    const isBad = path !== undefined && mp.host.readFile(path) !== undefined;
    reportError(
      `Font ${name} not usable: TFM file ${isBad ? "is bad" : "not found"}`,
      `I wasn't able to read the size data for this font so this
\`infont' operation won't produce anything. If the font name
is right, ${isBad ? "try asking an expert to fix the TFM file" : "you might ask an expert to make a TFM file"}`,
    );
    return NULL_FONT;
  }
  const designSize = scaleRounded(metrics.designSize, BIG_POINTS_PER_POINT, FRACTION_UNITS);
  const toPoints = (word: number): number => (scaleRounded(16 * word, designSize, FRACTION_UNITS) + 0) / UNITS;
  const font = {
    name,
    designSize,
    characters: metrics.characters.map((words) => words?.map(toPoints) as Dimensions | undefined),
  };
  mp.fonts.set(name, font);
  return font;
}

/** In the units of `mp:char_width`. */
export function characterDimension(font: Font | undefined, code: number, dimension: number): number {
  return (((font?.characters[code]?.[dimension] ?? 0) * UNITS) / 655.35) * (72.27 / 72);
}

function reportLostCharacter(font: Font, code: number): void {
  if (mp.internals.tracinglostchars.value <= 0) return;
  if (mp.internals.tracingonline.value <= 0 && mp.status === Status.Good) mp.status = Status.Warning;
  printOnNewLine(`Missing character: There is no ${code} in font ${font.name}!`);
  printOnNewLine("");
}

export function newText(text: ByteString, font: Font): Text {
  let width = 0;
  let height = -Infinity;
  let depth = -Infinity;
  for (let i = 0; i < text.length; i++) {
    const dimensions = font.characters[text.charCodeAt(i)];
    if (!dimensions) reportLostCharacter(font, text.charCodeAt(i));
    else {
      width += dimensions[0];
      height = Math.max(height, dimensions[1]);
      depth = Math.max(depth, dimensions[2]);
    }
  }
  if (height < -depth) height = depth = 0;
  const paint = { color: DEFAULT_COLOR, prescript: undefined, postscript: undefined };
  return { kind: "text", ...paint, text, font, width, height, depth, matrix: IDENTITY };
}
