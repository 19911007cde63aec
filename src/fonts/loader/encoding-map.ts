/** The `map` table: glyphs by code and codes by glyph. */
import { type Fields, fieldsOf } from "./model.js";

const ENCODINGS = {
  UnicodeBmp: { char_cnt: 0x10000, has_2byte: 1, is_unicodebmp: 1 },
  UnicodeFull: { char_cnt: 0x110000, has_2byte: 1, is_unicodefull: 1 },
  AdobeStandard: { char_cnt: 256, has_1byte: 1, only_1byte: 1 },
  Custom: { char_cnt: 0, is_custom: 1 },
};

/** Glyphs without a code get the codes after the encoding's own. */
export function describeMap(
  name: keyof typeof ENCODINGS,
  codes: Map<number, number>,
  glyphCount: number,
  extra?: Fields,
): Fields {
  const map = new Map(codes);
  const backmap = new Map<number, number>();
  for (const [code, glyph] of codes) if (!backmap.has(glyph)) backmap.set(glyph, code);
  let count = ENCODINGS[name].char_cnt || 256;
  for (let glyph = 0; glyph < glyphCount; glyph++) {
    if (backmap.has(glyph)) continue;
    backmap.set(glyph, count);
    map.set(count++, glyph);
  }
  const zeros = fieldsOf("only_1byte has_1byte has_2byte low_page high_page char_max", () => 0);
  const enc = { ...zeros, enc_name: name, builtin: 1, hidden: 1, ...ENCODINGS[name], ...extra };
  return { enccount: count, encmax: count, backmax: glyphCount, map, backmap, enc, enc_name: name };
}
