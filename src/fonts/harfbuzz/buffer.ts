/**
 * Text on its way to glyphs. A buffer lives in JavaScript, where it is collected like any object,
 * and is copied into HarfBuzz's one buffer to be shaped.
 */
import type { ByteString } from "../../core/bytes.js";
import type { Font } from "./font.js";
import { type Feature, languageHandle, tagOf } from "./values.js";
import { harfBuzz, heapWords, scratchString, scratchWords, wordsAt } from "./wasm.js";

/** The words of `hb_glyph_info_t` and `hb_glyph_position_t`. */
const RECORD = 5;
const GLYPH_FLAGS = 7;
const REPLACEMENT = 0xfffd;
/** How many characters before and after an item HarfBuzz looks at. */
const CONTEXT = 5;

export interface Glyph {
  readonly codePoint: number;
  readonly cluster: number;
  readonly flags: number;
  readonly xAdvance: number;
  readonly yAdvance: number;
  readonly xOffset: number;
  readonly yOffset: number;
}

/** The package lacks accessors for some fields of the buffer, so their word addresses are found by known values. */
const shared = { handle: 0, replacementField: 0, scriptField: 0 };

function emptySharedBuffer(): number {
  const library = harfBuzz();
  if (shared.handle === 0) {
    shared.handle = library.hb_buffer_create();
    library.hb_buffer_set_script(shared.handle, tagOf("Test"));
    shared.replacementField = heapWords().indexOf(REPLACEMENT, shared.handle >>> 2);
    shared.scriptField = heapWords().indexOf(tagOf("Test"), shared.handle >>> 2);
  }
  library.hb_buffer_clear_contents(shared.handle);
  return shared.handle;
}

export class ShapingBuffer {
  /** 4 to 7 for left to right, right to left, downwards and upwards; 0 if unset. */
  direction = 0;
  script = 0;
  language: ByteString = "";
  flags = 0;
  clusterLevel = 0;
  replacement = REPLACEMENT;
  invisibleGlyph = 0;
  private isShaped = false;
  private glyphs: Glyph[] = [];
  /** Each call adds a piece of the text to HarfBuzz's buffer. */
  private additions: ((handle: number) => void)[] = [];

  clearContents(): void {
    Object.assign(this, { direction: 0, script: 0, language: "", isShaped: false, glyphs: [], additions: [] });
  }

  add(codePoint: number, cluster: number): void {
    this.additions.push((handle) => harfBuzz().hb_buffer_add(handle, codePoint, cluster));
  }

  /** Adds `length` characters from `offset` (-1 for all the rest), with those around them as context. */
  addCodePoints(total: number, codePointAt: (index: number) => number, offset: number, length: number): void {
    const start = Math.min(Math.max(offset, 0), total);
    const end = length < 0 ? total : Math.min(start + length, total);
    // luaotfload passes a whole paragraph for each word that it shapes again, so only the context is copied.
    const first = Math.max(start - CONTEXT, 0);
    const text: number[] = [];
    for (let i = first; i < Math.min(end + CONTEXT, total); i++) text.push(codePointAt(i));
    this.additions.push((handle) => {
      const library = harfBuzz();
      const earlier = library.hb_buffer_get_length(handle);
      library.hb_buffer_add_codepoints(handle, scratchWords(text), text.length, start - first, end - start);
      const infos = library.hb_buffer_get_glyph_infos(handle, 0) >>> 2;
      const words = heapWords();
      for (let i = earlier; i < earlier + end - start; i++) words[infos + RECORD * i + 2] += first;
    });
  }

  addUtf8(text: ByteString, offset: number, length: number): void {
    const start = Math.min(Math.max(offset, 0), text.length);
    const count = length < 0 ? -1 : Math.min(length, text.length - start);
    this.additions.push((handle) =>
      harfBuzz().hb_buffer_add_utf8(handle, scratchString(text), text.length, start, count),
    );
  }

  private load(): number {
    const library = harfBuzz();
    const handle = emptySharedBuffer();
    library.hb_buffer_set_direction(handle, this.direction);
    library.hb_buffer_set_script(handle, this.script);
    library.hb_buffer_set_language(handle, languageHandle(this.language));
    library.hb_buffer_set_flags(handle, this.flags);
    library.hb_buffer_set_cluster_level(handle, this.clusterLevel);
    heapWords()[shared.replacementField] = this.replacement;
    heapWords()[shared.replacementField + 1] = this.invisibleGlyph;
    for (const addition of this.additions) addition(handle);
    return handle;
  }

  contents(): readonly Glyph[] {
    return this.isShaped ? this.glyphs : readGlyphs(this.load());
  }

  reverse(): void {
    if (this.isShaped) {
      this.glyphs.reverse();
      return;
    }
    const reversed = this.contents().toReversed();
    this.additions = [];
    for (const { codePoint, cluster } of reversed) this.add(codePoint, cluster);
  }

  guessProperties(): void {
    harfBuzz().hb_buffer_guess_segment_properties(this.load());
    [this.direction, this.script] = wordsAt(4 * (shared.scriptField - 1), 2);
    this.language ||= "c";
  }

  shape(font: Font, features: readonly Feature[]): void {
    if (this.isShaped) return;
    // HarfBuzz requires a direction.
    if (this.direction === 0) this.guessProperties();
    const handle = this.load();
    const words: number[] = [];
    for (const { tag, value, start, end } of features) words.push(tag, value, start, end);
    harfBuzz().hb_shape(font.handle, handle, scratchWords(words), features.length);
    this.glyphs = readGlyphs(handle);
    this.isShaped = true;
  }
}

function readGlyphs(handle: number): Glyph[] {
  const library = harfBuzz();
  const end = RECORD * library.hb_buffer_get_length(handle);
  const infos = library.hb_buffer_get_glyph_infos(handle, 0) >>> 2;
  const positions = library.hb_buffer_get_glyph_positions(handle, 0) >>> 2;
  const words = heapWords();
  const glyphs: Glyph[] = [];
  for (let at = 0; at < end; at += RECORD) {
    glyphs.push({
      codePoint: words[infos + at] >>> 0,
      flags: words[infos + at + 1] & GLYPH_FLAGS,
      cluster: words[infos + at + 2] >>> 0,
      xAdvance: words[positions + at],
      yAdvance: words[positions + at + 1],
      xOffset: words[positions + at + 2],
      yOffset: words[positions + at + 3],
    });
  }
  return glyphs;
}

/** The script of a character. A buffer's guess leaves out the three that are no real scripts. */
export function scriptOfCharacter(codePoint: number): number {
  const character = codePoint >= 0 && codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : "";
  if (/\p{Script=Common}/u.test(character)) return tagOf("Zyyy");
  if (/\p{Script=Inherited}/u.test(character)) return tagOf("Zinh");
  if (/\p{Cn}/u.test(character)) return tagOf("Zzzz");
  const buffer = new ShapingBuffer();
  buffer.add(codePoint, 0);
  buffer.guessProperties();
  return buffer.script || tagOf("Zzzz");
}
