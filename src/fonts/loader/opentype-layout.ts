/** The tables GSUB, GPOS, GDEF and kern. */
import {
  type Adjustment,
  describeAdjustment,
  type Layout,
  Positioning,
  Substitution,
  type Subtable,
  type Table,
} from "./layout.js";
import type { Fields } from "./model.js";
import type { Block } from "./opentype-common.js";
import { readContext } from "./opentype-context.js";
import { scriptTagOf } from "./unicode-names.js";

const GLYPH_CLASSES = [undefined, "base", "ligature", "mark", "component"];
const NO_REQUIRED_FEATURE = 0xffff;
const RIGHT_TO_LEFT = 1;
const HORIZONTAL_ADVANCE = 4;
const VERTICAL_ADVANCE = 8;

function readSubstitution(block: Block, subtable: Subtable, layout: Layout): void {
  const { type } = subtable.lookup;
  const format = block.uint16();
  const covered = block.coverage();
  const deltaOrCount = block.uint16();
  for (const index of covered) {
    const glyph = block.glyph(index);
    if (type === Substitution.Single) {
      const variant = block.glyph(format === 1 ? (index + deltaOrCount) & 0xffff : block.uint16()).name;
      layout.addEntry(glyph, subtable, "substitution", { variant });
    } else if (type === Substitution.Ligature) {
      const set = block.child();
      for (const ligature of set.list(() => set.child())) {
        layout.addLigature(
          ligature.glyph(),
          subtable,
          block.names([index, ...ligature.cursor.uint16s(ligature.uint16() - 1)]),
        );
      }
    } else {
      const components = block.names(block.child().cursor.uint16s());
      layout.addEntry(glyph, subtable, type === Substitution.Multiple ? "multiple" : "alternate", { components });
    }
  }
}

function readAdjustment(block: Block, format: number): Adjustment {
  return block.list((bit) => (format & (1 << bit) ? block.cursor.int16() : 0), 8).slice(0, 4);
}

function readSingleAdjustments(block: Block, subtable: Subtable, layout: Layout): void {
  const format = block.uint16();
  const covered = block.coverage();
  const valueFormat = block.uint16();
  if (valueFormat === 0) return;
  const adjustments = block.list(() => readAdjustment(block, valueFormat), format === 1 ? 1 : undefined);
  for (const [i, index] of covered.entries()) {
    layout.addEntry(
      block.glyph(index),
      subtable,
      "position",
      describeAdjustment(adjustments[format === 1 ? 0 : i] ?? []),
    );
  }
}

/** If the value formats describe plain kerning, this picks the kern from a pair of adjustments. */
function kernPicker(formats: number[], flags: number): ((pair: Adjustment[]) => number) | undefined {
  const has = (side: number, advance: number): boolean =>
    formats[1 - side] === 0 && [advance, advance * 0x11].includes(formats[side]);
  if (has(0, VERTICAL_ADVANCE)) return (pair) => pair[0][3];
  const side = flags & RIGHT_TO_LEFT;
  return has(side, HORIZONTAL_ADVANCE) ? (pair) => pair[side][2] : undefined;
}

function readPairs(block: Block, subtable: Subtable, layout: Layout): void {
  const format = block.uint16();
  const covered = block.coverage();
  const formats = block.cursor.uint16s(2);
  const kernOf = kernPicker(formats, subtable.lookup.flags);
  const isVertical = kernOf !== undefined && (formats[0] & VERTICAL_ADVANCE) !== 0;
  const readPair = (from: Block): Adjustment[] => formats.map((valueFormat) => readAdjustment(from, valueFormat));
  if (format === 1) {
    for (const [i, set] of block.list(() => block.child()).entries()) {
      set.list(() => {
        const [left, right, pair] = [block.glyph(covered[i] ?? -1), set.glyph(), readPair(set)];
        if (!kernOf || !layout.addKern(left, right, subtable, kernOf(pair), isVertical))
          layout.addPair(left, right, subtable, pair);
      });
    }
    return;
  }
  const [lefts, rights] = [block.classes(), block.classes()];
  const [leftCount, rightCount] = block.cursor.uint16s(2);
  // Reserved bits take no room, so the end of the file would not stop a list of such pairs.
  const pairs = formats.some((valueFormat) => valueFormat & 0xff)
    ? block.list(() => readPair(block), leftCount * rightCount)
    : [];
  if (kernOf) {
    subtable.isVertical = isVertical;
    subtable.kernClass = {
      firsts: [
        block.names(covered.filter((glyph) => lefts[glyph] === 0)) || undefined,
        ...block.classNames(lefts, leftCount),
      ],
      seconds: [undefined, ...block.classNames(rights, rightCount)],
      offsets: pairs.map((pair) => kernOf(pair) || undefined),
    };
    return;
  }
  for (const [i, pair] of pairs.entries()) {
    if (!pair.flat().some(Boolean)) continue;
    const rightGlyphs = block.glyphs.filter((_, glyph) => rights[glyph] === i % rightCount);
    for (const left of block.glyphs.filter((_, glyph) => lefts[glyph] === Math.floor(i / rightCount))) {
      for (const right of rightGlyphs) layout.addPair(left, right, subtable, pair);
    }
  }
}

function readAnchor(parent: Block): Fields | undefined {
  const anchor = parent.optionalChild()?.cursor;
  if (!anchor) return undefined;
  const format = anchor.uint16();
  return { x: anchor.int16(), y: anchor.int16(), ttf_pt_index: format === 2 ? anchor.uint16() : undefined };
}

function readCursive(block: Block, subtable: Subtable, layout: Layout): void {
  block.uint16();
  const covered = block.coverage();
  if (block.uint16() === 0) return;
  const anchorClass = layout.addAnchorClass(subtable);
  for (const index of covered) {
    for (const kind of ["centry", "cexit"] as const)
      layout.addAnchor(block.glyph(index), kind, anchorClass, readAnchor(block));
  }
}

function readMarks(block: Block, subtable: Subtable, layout: Layout): void {
  const { type } = subtable.lookup;
  block.uint16();
  const [marks, bases] = [block.coverage(), block.coverage()];
  const classes = block.list(() => layout.addAnchorClass(subtable));
  const [markArray, baseArray] = [block.child(), block.child()];
  for (const index of marks.slice(0, markArray.uint16())) {
    layout.addAnchor(block.glyph(index), "mark", classes[markArray.uint16()] ?? classes[0], readAnchor(markArray));
  }
  const kind = type === Positioning.MarkToBase ? "basechar" : type === Positioning.MarkToMark ? "basemark" : "baselig";
  for (const index of bases.slice(0, baseArray.uint16())) {
    const rows = kind === "baselig" ? baseArray.child() : baseArray;
    for (let component = 0, count = kind === "baselig" ? rows.uint16() : 1; component < count; component++) {
      for (const name of classes) layout.addAnchor(block.glyph(index), kind, name, readAnchor(rows), component);
    }
  }
}

function readSubtable(block: Block, subtable: Subtable, layout: Layout): void {
  const { lookup } = subtable;
  const { table, type } = lookup;
  if (type >= (table === "gsub" ? Substitution.Context : Positioning.Context)) {
    subtable.context = readContext(block, lookup, layout.lookups[table]);
  } else if (table === "gsub") readSubstitution(block, subtable, layout);
  else if (type === Positioning.Single) readSingleAdjustments(block, subtable, layout);
  else if (type === Positioning.Pair) readPairs(block, subtable, layout);
  else (type === Positioning.Cursive ? readCursive : readMarks)(block, subtable, layout);
}

function taggedChildren(block: Block): [string, Block][] {
  return block.list(() => [block.cursor.text(4), block.child()]);
}

function assignFeatures(scripts: Block, featureList: Block, table: Table, layout: Layout): void {
  const features = taggedChildren(featureList).map(([tag, feature]) => ({
    tag,
    lookups: feature.cursor.skip(2).uint16s(),
  }));
  for (const [scriptTag, script] of taggedChildren(scripts)) {
    const defaultLanguage = script.optionalChild();
    const languages = taggedChildren(script);
    if (defaultLanguage) languages.push(["dflt", defaultLanguage]);
    for (const [languageTag, { cursor }] of languages) {
      const required = cursor.skip(2).uint16();
      const used = cursor.uint16s().map((index) => features[index]);
      if (required !== NO_REQUIRED_FEATURE) used.unshift({ ...features[required], tag: " RQD" });
      for (const feature of used) {
        for (const index of feature?.lookups ?? []) {
          layout.lookups[table][index]?.addLanguage(
            feature.tag,
            scriptTag === "dflt" ? "DFLT" : scriptTag,
            languageTag,
          );
        }
      }
    }
  }
}

export function readLayoutTable(header: Block, table: Table, layout: Layout): void {
  header.cursor.skip(4);
  const [scripts, features, lookups] = [header.optionalChild(), header.optionalChild(), header.optionalChild()];
  for (const block of lookups?.list(() => lookups.child()) ?? []) {
    const lookup = layout.addLookup(table, block.uint16(), block.uint16());
    const isExtension = lookup.type === (table === "gsub" ? Substitution.Extension : Positioning.Extension);
    for (const child of block.list(() => block.child())) {
      if (isExtension) lookup.type = child.cursor.skip(2).uint16();
      readSubtable(isExtension ? child.child(child.cursor.uint32()) : child, lookup.addSubtable(), layout);
    }
  }
  if (scripts && features) assignFeatures(scripts, features, table, layout);
}

/** The parameters of the `size` feature. Old fonts count their offset from the feature list. */
export function readSizeParameters(header: Block): number[] | undefined {
  header.cursor.skip(6);
  const list = header.optionalChild();
  const feature = list && taggedChildren(list).find(([tag]) => tag === "size")?.[1];
  const offset = feature?.uint16();
  if (!list || !feature || !offset) return undefined;
  return [feature, list]
    .map((base) => base.child(offset).cursor.uint16s(5))
    .find(
      ([size, style, name, low, high]) =>
        size > 0 && (style + name + low + high === 0 || (low <= size && size <= high && name >= 256)),
    );
}

export function readGlyphDefinitions(header: Block, layout: Layout): void {
  header.cursor.skip(4);
  for (const [glyph, value] of header.classes().entries()) header.glyphs[glyph].class = GLYPH_CLASSES[value];
  header.cursor.skip(2);
  const carets = header.optionalChild();
  const covered = carets?.coverage() ?? [];
  for (const [i, ligature] of carets?.list(() => carets.child()).entries() ?? []) {
    const positions = ligature.list(() => ligature.child().cursor.skip(2).int16());
    layout.addEntry(header.glyph(covered[i] ?? -1), undefined, "lcaret", positions);
  }
  const hasMarkClasses = header.cursor.at(header.cursor.position).uint16() !== 0;
  if (hasMarkClasses) layout.markClasses = header.classNames(header.classes());
}

/** The subtable for a feature in a script, as kerns from outside GPOS and ligatures from AFM files need one. */
export function subtableFor(layout: Layout, feature: "kern" | "vkrn" | "liga", ...unicodes: number[]): Subtable {
  const [table, type] =
    feature === "liga" ? (["gsub", Substitution.Ligature] as const) : (["gpos", Positioning.Pair] as const);
  const script = unicodes.map(scriptTagOf).find((tag) => tag !== "DFLT") ?? "DFLT";
  const lookup =
    layout.lookups[table].find((other) => other.type === type && other.features.get(feature)?.has(script)) ??
    layout.prependLookup(table, type);
  lookup.addLanguage(feature, script, "dflt");
  return lookup.subtables.find(({ kernClass }) => !kernClass) ?? lookup.addSubtable();
}

/** TrueType's own kerning table, in its one common format. */
export function readKernTable(block: Block, layout: Layout): void {
  const { cursor } = block;
  if (block.uint16() !== 0) return;
  for (let count = block.uint16(); count > 0; count--) {
    const start = cursor.position;
    const [, length, coverage, pairCount] = cursor.uint16s(7);
    if (coverage >> 8 !== 0 || coverage & 6) cursor.position = start + length;
    else {
      for (let i = 0; i < pairCount; i++) {
        const left = block.glyph();
        const subtable = subtableFor(layout, coverage & 1 ? "kern" : "vkrn", left.unicode);
        layout.addKern(left, block.glyph(), subtable, cursor.int16(), !(coverage & 1));
      }
    }
  }
}
