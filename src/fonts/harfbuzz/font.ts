/** A face at a scale and, if it is variable, at one point of its design space. */
import type { ByteString } from "../../core/bytes.js";
import type { Face } from "./face.js";
import {
  bitsOfFloat,
  harfBuzz,
  heapWords,
  scratch,
  scratchString,
  scratchWords,
  stringAt,
  takeBlob,
  wordsAt,
} from "./wasm.js";

const LONGEST_NAME = 128;

export class Font {
  readonly handle: number;
  scale: readonly [x: number, y: number];
  /** Normalised, in units of 1/16384. */
  coordinates: readonly number[] = [];

  constructor(readonly face: Face) {
    this.handle = harfBuzz().hb_font_create(face.handle);
    this.scale = [face.unitsPerEm, face.unitsPerEm];
  }

  setScale(x: number, y: number): void {
    this.scale = [x, y];
    harfBuzz().hb_font_set_scale(this.handle, x, y);
  }

  /** harfbuzzjs takes only design coordinates, so these are worked out backwards. */
  setCoordinates(normalized: readonly number[]): void {
    this.coordinates = normalized;
    const settings = this.face.denormalize(normalized);
    harfBuzz().hb_font_set_variations(
      this.handle,
      scratchWords(settings.flatMap(({ tag, value }) => [tag, bitsOfFloat(value)])),
      settings.length,
    );
  }

  /** The ascender, the descender and the line gap. */
  extents(direction: "h" | "v"): Int32Array | undefined {
    const result = scratch(48);
    return harfBuzz()[`hb_font_get_${direction}_extents`](this.handle, result) ? wordsAt(result, 3) : undefined;
  }

  /** The two bearings, the width and the height. */
  glyphExtents(glyph: number): Int32Array | undefined {
    const result = scratch(16);
    return harfBuzz().hb_font_get_glyph_extents(this.handle, glyph, result) ? wordsAt(result, 4) : undefined;
  }

  horizontalAdvance(glyph: number): number {
    return harfBuzz().hb_font_get_glyph_h_advance(this.handle, glyph);
  }

  verticalAdvance(glyph: number): number {
    // Without vertical metrics, LuaHBTeX's HarfBuzz 6 advances by the height of a line. Later ones take an em.
    const line = this.face.table("vmtx").data.length === 0 ? this.extents("h") : undefined;
    return line ? line[1] - line[0] : harfBuzz().hb_font_get_glyph_v_advance(this.handle, glyph);
  }

  glyphName(glyph: number): ByteString | undefined {
    const result = scratch(LONGEST_NAME);
    harfBuzz().hb_font_glyph_to_string(this.handle, glyph, result, LONGEST_NAME);
    const name = stringAt(result);
    return name === `gid${glyph}` && this.glyphNamed(name) !== glyph ? undefined : name;
  }

  glyphNamed(name: ByteString): number | undefined {
    const result = scratchString(name, 4);
    return harfBuzz().hb_font_get_glyph_from_name(this.handle, result + 4, -1, result)
      ? heapWords()[result >>> 2]
      : undefined;
  }

  nominalGlyph(codePoint: number): number | undefined {
    const result = scratch(4);
    return harfBuzz().hb_font_get_nominal_glyph(this.handle, codePoint, result) ? heapWords()[result >>> 2] : undefined;
  }

  png(glyph: number): Buffer {
    return takeBlob(harfBuzz().hb_ot_color_glyph_reference_png(this.handle, glyph));
  }
}
