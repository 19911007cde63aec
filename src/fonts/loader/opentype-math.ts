/** The tables MATH and BASE. */
import { MathConstant } from "../math-constant-names.js";
import type { Data, Fields, Glyph } from "./model.js";
import type { Block } from "./opentype-common.js";

const CORNERS = ["top_right", "top_left", "bottom_right", "bottom_left"];

/** A value, and the offset of a device table that nobody uses. */
function readValue(block: Block): number {
  return block.cursor.int32() >> 16;
}

/** Reads a coverage offset, a count and one item for each covered glyph. */
function forEachCovered(block: Block | undefined, visit: (glyph: Glyph, block: Block) => void): void {
  const covered = block?.coverage() ?? [];
  block?.list((i) => visit(block.glyph(covered[i] ?? -1), block));
}

/** The last step has no height in the font. FontForge invents one. */
function readKernSteps(block: Block | undefined, glyph: Glyph): Data {
  if (!block) return [];
  const heights = block.list(() => readValue(block));
  const [secondLast, last] = [heights.at(-2), heights.at(-1)];
  const top = (): number => (glyph.boundingbox as () => number[])()[3];
  const finalHeight = last === undefined ? top : secondLast === undefined ? last + 100 : 2 * last - secondLast;
  return [...heights, finalHeight].map((height) => ({ height, kern: readValue(block) }));
}

function readGlyphInfo(info: Block): void {
  for (const key of ["italic_correction", "top_accent"]) {
    forEachCovered(info.optionalChild(), (glyph, values) => {
      glyph[key] = readValue(values);
    });
  }
  for (const index of info.coverage()) info.glyph(index).is_extended_shape = 1;
  forEachCovered(info.optionalChild(), (glyph, kerns) => {
    glyph.mathkern = Object.fromEntries(CORNERS.map((corner) => [corner, readKernSteps(kerns.optionalChild(), glyph)]));
  });
}

function readConstruction(block: Block): Fields {
  const assembly = block.optionalChild();
  const variants = block.names(block.list(() => block.cursor.uint16s(2)[0])) || undefined;
  const italicCorrection = assembly ? readValue(assembly) : 0;
  const parts = assembly?.list(() => {
    const [glyph, start, end, advance, flags] = assembly.cursor.uint16s(5);
    return { component: block.glyph(glyph).name, start, end, advance, extender: flags & 1 };
  });
  return { variants, italic_correction: italicCorrection, parts: parts ?? [] };
}

function readVariants(block: Block): void {
  const coverages = [block.coverage(), block.coverage()];
  for (const [axis, count] of block.cursor.uint16s(2).entries()) {
    for (let i = 0; i < count; i++) {
      const construction = block.optionalChild();
      if (construction)
        block.glyph(coverages[axis][i] ?? -1)[axis === 0 ? "vert_variants" : "horiz_variants"] =
          readConstruction(construction);
    }
  }
}

/** Fills in the glyphs, and returns the constants. */
export function readMath(header: Block): Fields {
  header.cursor.skip(4);
  const [constants, info, variants] = header.list(() => header.optionalChild(), 3);
  const math: Fields = {};
  for (let id = 1; id < MathConstant.MinConnectorOverlap; id++) {
    const isBare = id < MathConstant.MathLeading || id === MathConstant.RadicalDegreeBottomRaisePercent;
    math[MathConstant[id]] = !constants ? 0 : isBare ? constants.cursor.int16() : readValue(constants);
  }
  math.MinConnectorOverlap = variants?.uint16() ?? 0;
  if (info) readGlyphInfo(info);
  if (variants) readVariants(variants);
  return math;
}

function readCoordinate(parent: Block): number {
  return parent.optionalChild()?.cursor.skip(2).int16() ?? 0;
}

function readExtent(tag: string, block: Block, hasFeatures: boolean): Fields {
  const [descent, ascent] = [readCoordinate(block), readCoordinate(block)];
  return {
    tag,
    ascent,
    descent,
    features: hasFeatures ? block.list(() => readExtent(block.cursor.text(4), block, false)) : [],
  };
}

function readBaseScript(script: Block, baselineCount: number): Fields {
  const [values, defaults] = [script.optionalChild(), script.optionalChild()];
  const defaultBaseline = (values?.uint16() ?? 0) + 1;
  const languages = script.list(() => readExtent(script.cursor.text(4), script.child(), true));
  return {
    default_baseline: defaultBaseline,
    baseline: values?.list(() => readCoordinate(values)) ?? new Array<number>(baselineCount).fill(0),
    lang: defaults ? [readExtent("dflt", defaults, true), ...languages] : languages,
  };
}

export function readBaselines(header: Block): Fields {
  header.cursor.skip(4);
  const readAxis = (axis: Block | undefined): Data => {
    if (!axis) return undefined;
    const [tagList, scriptList] = [axis.optionalChild(), axis.optionalChild()];
    const tags = tagList?.list(() => tagList.cursor.text(4)) ?? [];
    const scripts = scriptList?.list((): [string, Data] => [
      scriptList.cursor.text(4),
      readBaseScript(scriptList.child(), tags.length),
    ]);
    return { tags, scripts: scripts?.length ? new Map(scripts) : undefined };
  };
  return { horiz_base: readAxis(header.optionalChild()), vert_base: readAxis(header.optionalChild()) };
}
