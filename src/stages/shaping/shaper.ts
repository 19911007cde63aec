/** Turns text into glyphs and kerns with HarfBuzz. Lengths are font units, so all sizes of a font share a shaper. */
import { readFileSync } from "node:fs";
import { toPath } from "../../core/bytes.js";
import { typesettingChanges } from "../../core/revision.js";
import { ShapingBuffer } from "../../fonts/harfbuzz/buffer.js";
import type { Font } from "../../fonts/harfbuzz/font.js";
import { type Feature, GLOBAL_END, scriptOf, tagOf } from "../../fonts/harfbuzz/values.js";
import { harfBuzzFont, type ShapingSetup, setupTextOf } from "../../fonts/native/shaping-data.js";
import type { Item, Letter, WordPlan } from "./word-plan.js";
import { KERN } from "./word-plan.js";

const LEFT_TO_RIGHT = 4;
const RIGHT_TO_LEFT = 5;
const REMOVE_DEFAULT_IGNORABLES = 8;

/** What TeX's own fonts make of typewriter punctuation. The longest sequence comes first. */
const TEX_LIGATURES = Object.entries({
  "---": 0x2014,
  "--": 0x2013,
  "``": 0x201c,
  "''": 0x201d,
  "!`": 0xa1,
  "?`": 0xbf,
  "`": 0x2018,
  "'": 0x2019,
  '"': 0x201d,
}).map(([typed, code]) => ({ typed, code }));

function withTexLigatures(letters: readonly Letter[]): Letter[] {
  const result: Letter[] = [];
  const text = letters.map(({ code }) => (code < 0x80 ? String.fromCharCode(code) : " ")).join("");
  for (let i = 0; i < letters.length; ) {
    const ligature = TEX_LIGATURES.find(({ typed }) => text.startsWith(typed, i));
    result.push(ligature ? { code: ligature.code, source: letters[i].source } : letters[i]);
    i += ligature?.typed.length ?? 1;
  }
  return result;
}

/** Three or four letters are an OpenType tag, and anything else is BCP 47. */
function languageOf(name: string): string {
  return name === "dflt" ? "" : /^[a-z]{3,4}$/i.test(name) ? `x-hbot${name}` : name;
}

function scriptNumberOf(name: string): number {
  return name === "" ? 0 : scriptOf(name === "math" ? "Zmth" : /^dflt$/i.test(name) ? "Zyyy" : name);
}

export class Shaper {
  /** The words that this thread has shaped. */
  readonly plans = new Map<string, WordPlan>();
  private readonly font: Font;
  private readonly features: Feature[];

  constructor(private readonly setup: ShapingSetup) {
    this.font = harfBuzzFont(setup, () => readFileSync(toPath(setup.path)));
    this.features = Object.entries(setup.features).map(([name, value]) => ({
      tag: tagOf(name),
      value,
      start: 0,
      end: GLOBAL_END,
    }));
  }

  private bufferOf(letters: readonly Letter[]): ShapingBuffer {
    const { script, language, direction } = this.setup;
    const buffer = new ShapingBuffer();
    buffer.script = scriptNumberOf(script);
    buffer.language = languageOf(language);
    buffer.direction = direction === "rtl" ? RIGHT_TO_LEFT : direction === "ltr" ? LEFT_TO_RIGHT : 0;
    buffer.flags = REMOVE_DEFAULT_IGNORABLES;
    buffer.addCodePoints(letters.length, (i) => letters[i].code, 0, -1);
    buffer.guessProperties();
    return buffer;
  }

  /** The items are in reading order, as TeX's lists are. */
  shape(typed: readonly Letter[]): Item[] {
    if (typed.length === 0) return [];
    const letters = this.setup.features.tlig ? withTexLigatures(typed) : typed;
    const buffer = this.bufferOf(letters);
    buffer.shape(this.font, this.features);
    const isReversed = buffer.direction === RIGHT_TO_LEFT;
    const items: Item[] = [];
    const reported = new Set<number>();
    for (const { codePoint: glyph, cluster, xAdvance, xOffset, yOffset } of buffer.contents()) {
      let index = cluster;
      // Keep the character that the font lacks, which may be a mark later in the cluster, for the message about it.
      const isLacking = (at: number): boolean => !reported.has(at) && !this.font.nominalGlyph(letters[at].code);
      while (glyph === 0 && index < letters.length - 1 && !isLacking(index)) index++;
      if (glyph === 0) reported.add(index);
      const { source } = letters[index];
      items.push({ glyph, source, x: isReversed ? 0 - xOffset : xOffset, y: yOffset });
      const kern = glyph === 0 ? 0 : xAdvance - this.font.horizontalAdvance(glyph);
      if (kern !== 0) items.push({ glyph: KERN, source, x: kern, y: 0 });
    }
    return isReversed ? items.reverse() : items;
  }
}

const shapers = { bySetup: new Map<string, Shaper>(), byFont: new Map<number, Shaper>(), changes: -1 };

export function shaperOf(font: number): Shaper {
  if (shapers.changes !== typesettingChanges[0]) shapers.byFont.clear();
  shapers.changes = typesettingChanges[0];
  let shaper = shapers.byFont.get(font);
  if (!shaper) {
    const setup = setupTextOf(font);
    shaper = shapers.bySetup.get(setup) ?? new Shaper(JSON.parse(setup));
    shapers.bySetup.set(setup, shaper);
    shapers.byFont.set(font, shaper);
  }
  return shaper;
}
