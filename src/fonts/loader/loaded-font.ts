import { Layout } from "./layout.js";
import { commonFields, type Fields, type Glyph, glyphCounts } from "./model.js";
import { emptyPfmInfo } from "./pfm-info.js";

export class LoadedFont {
  readonly fields: Fields = { ...commonFields(), pfminfo: emptyPfmInfo() };
  /** By glyph index; the subfont of a CID-keyed font has gaps. */
  glyphs: (Glyph | undefined)[] = [];
  subfonts: LoadedFont[] = [];
  readonly layout = new Layout();
  readonly warnings: string[] = [];

  glyphsByName(): Map<string, Glyph> {
    const all = [this, ...this.subfonts].flatMap(({ glyphs }) => glyphs.filter((glyph) => glyph !== undefined));
    return new Map(all.reverse().map((glyph) => [glyph.name, glyph]));
  }

  /** All fields but `glyphs` and `subfonts`. */
  describe(): Fields {
    return { ...this.fields, ...glyphCounts(this.glyphs), ...this.layout.describe() };
  }
}
