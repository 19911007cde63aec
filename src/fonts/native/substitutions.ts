/** What GSUB says about single glyphs. HarfBuzz applies the table; this only reads it backwards, for the text of a PDF. */
import type { Sfnt } from "../formats/sfnt.js";
import { Block } from "../loader/opentype-common.js";

export const enum SubstitutionKind {
  Single = 1,
  Multiple,
  Alternate,
  Ligature,
  Extension = 7,
}

export interface Substitution {
  readonly kind: SubstitutionKind;
  readonly from: readonly number[];
  readonly to: readonly number[];
}

export interface Lookup {
  readonly features: Set<string>;
  readonly substitutions: Substitution[];
}

function readSubtable(table: Block, kind: SubstitutionKind): Substitution[] {
  const format = table.uint16();
  if (kind === SubstitutionKind.Extension) {
    const realKind = table.uint16();
    return realKind === kind ? [] : readSubtable(table.child(table.cursor.uint32()), realKind);
  }
  if (kind > SubstitutionKind.Ligature) return [];
  const covered = table.coverage();
  if (kind === SubstitutionKind.Single && format === 1) {
    const delta = table.uint16();
    return covered.map((glyph) => ({ kind, from: [glyph], to: [(glyph + delta) & 0xffff] }));
  }
  if (kind !== SubstitutionKind.Ligature) {
    const readResult = (): number[] =>
      kind === SubstitutionKind.Single ? [table.uint16()] : table.child().cursor.uint16s();
    return table.list((i) => ({ kind, from: [covered[i]], to: readResult() }));
  }
  return table
    .list(() => table.child())
    .flatMap((set, i) =>
      set.list(() => {
        const { cursor } = set.child();
        const [ligature, count] = cursor.uint16s(2);
        return { kind, from: [covered[i], ...cursor.uint16s(count - 1)], to: [ligature] };
      }),
    );
}

export function readLookups(font: Sfnt): Lookup[] {
  const table = font.optional("GSUB");
  if (!table) return [];
  const header = new Block(table, []);
  header.cursor.skip(6);
  const [featureList, lookupList] = [header.optionalChild(), header.optionalChild()];
  const lookups = lookupList?.list((): Lookup => {
    const lookup = lookupList.child();
    const [kind] = lookup.cursor.uint16s(2);
    return { features: new Set(), substitutions: lookup.list(() => readSubtable(lookup.child(), kind)).flat() };
  });
  featureList?.list(() => {
    const tag = featureList.cursor.text(4);
    for (const index of featureList.child().cursor.skip(2).uint16s()) lookups?.[index]?.features.add(tag);
  });
  return lookups ?? [];
}

const PRESENTATION_FORM = /[\ufb00-\ufdff\ufe70-\ufefc]/;
const isPrivate = (code: number): boolean => (code >= 0xe000 && code < 0xf900) || code >= 0xf0000;
/** Small capitals can come from either case, and should read as small letters. */
const isLastResort = ({ features }: Lookup): number =>
  Number(features.has("c2sc") || features.has("c2pc") || (features.has("aalt") && features.size === 1));

/** The text that each glyph stands for. `glyphOf` is the character map, in ascending order. */
export function glyphTexts(glyphOf: ReadonlyMap<number, number>, lookups: readonly Lookup[]): (string | undefined)[] {
  const texts: (string | undefined)[] = [];
  for (const [code, glyph] of glyphOf) {
    if (isPrivate(code) || code < 0x20) continue;
    const text = String.fromCodePoint(code);
    texts[glyph] ??= PRESENTATION_FORM.test(text) ? text.normalize("NFKC") : text;
  }
  const all = lookups
    .toSorted((left, right) => isLastResort(left) - isLastResort(right))
    .flatMap(({ substitutions }) => substitutions);
  // A substitution may start from the result of a later one.
  for (let waiting = all, before = -1; waiting.length !== before; ) {
    before = waiting.length;
    waiting = waiting.filter(({ kind, from, to }) => {
      if (from.some((glyph) => texts[glyph] === undefined)) return true;
      const text = from.map((glyph) => texts[glyph]).join("");
      for (const [i, glyph] of to.entries()) texts[glyph] ??= kind === SubstitutionKind.Multiple && i > 0 ? "" : text;
      return false;
    });
  }
  for (const [code, glyph] of glyphOf) texts[glyph] ??= String.fromCodePoint(code);
  return texts;
}
