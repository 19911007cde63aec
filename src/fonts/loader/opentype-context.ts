/** Contextual subtables of GSUB and GPOS. */
import { type Lookup, Positioning, Substitution } from "./layout.js";
import type { Data, Fields } from "./model.js";
import type { Block } from "./opentype-common.js";

interface Rule {
  before: number[];
  current: number[];
  after: number[];
  lookups: Data;
}

function unlessEmpty(list: Data[]): Data {
  return list.length > 0 ? list : undefined;
}

/** The lookups that a rule applies, by their position in its input. */
function readActions(block: Block, count: number, lookups: readonly Lookup[]): Data {
  const actions = block.list((): [number, Data] => {
    const [position, index] = block.cursor.uint16s(2);
    return [position + 1, () => lookups[index]?.name];
  }, count);
  return count > 0 ? new Map(actions) : undefined;
}

/** The rules of formats 1 and 2. They come in sets, and each set's rules start with the same glyph or class. */
function readRules(
  block: Block,
  isChained: boolean,
  lookups: readonly Lookup[],
  firstOf: (set: number) => number,
): Rule[] {
  const readRule = (rule: Block, first: number): Rule => {
    const { cursor } = rule;
    const before = isChained ? cursor.uint16s() : [];
    const length = rule.uint16();
    const actionCount = isChained ? 0 : rule.uint16();
    const current = [first, ...cursor.uint16s(length - 1)];
    const after = isChained ? cursor.uint16s() : [];
    return { before, current, after, lookups: readActions(rule, isChained ? rule.uint16() : actionCount, lookups) };
  };
  const sets = block.list(() => block.optionalChild());
  return sets.flatMap((set, i) => set?.list(() => readRule(set.child(), firstOf(i))) ?? []);
}

function readGlyphRules(block: Block, isChained: boolean, lookups: readonly Lookup[]): Fields {
  const covered = block.coverage();
  const rules = readRules(block, isChained, lookups, (set) => covered[set]).map((rule) => ({
    glyphs: {
      names: block.names(rule.current),
      back: isChained ? block.names(rule.before) : undefined,
      fore: isChained ? block.names(rule.after) : undefined,
    },
    lookups: rule.lookups,
  }));
  return { format: "glyphs", rules: unlessEmpty(rules) };
}

function readClassRules(block: Block, isChained: boolean, lookups: readonly Lookup[]): Fields {
  const covered = block.coverage();
  const before = isChained ? block.classNames(block.classes()) : undefined;
  const classes = block.classes();
  const after = isChained ? block.classNames(block.classes()) : undefined;
  const unclassified = block.names(covered.filter((glyph) => classes[glyph] === 0)) || undefined;
  const rules = readRules(block, isChained, lookups, (set) => set).map((rule) => ({
    class: { current: rule.current, before: unlessEmpty(rule.before), after: unlessEmpty(rule.after) },
    lookups: rule.lookups,
  }));
  const current = new Map([unclassified, ...block.classNames(classes)].entries());
  return {
    format: "class",
    current_class: current,
    before_class: before,
    after_class: after,
    rules: unlessEmpty(rules),
  };
}

function readCoverages(block: Block, count?: number): Data {
  return unlessEmpty(block.list(() => block.names(block.coverage()), count));
}

function readCoverageRule(block: Block, isChained: boolean, lookups: readonly Lookup[]): Fields {
  const before = isChained ? readCoverages(block) : undefined;
  const length = block.uint16();
  const actionCount = isChained ? 0 : block.uint16();
  const coverage = {
    before,
    current: readCoverages(block, length),
    after: isChained ? readCoverages(block) : undefined,
  };
  return {
    format: "coverage",
    rules: [{ coverage, lookups: readActions(block, isChained ? block.uint16() : actionCount, lookups) }],
  };
}

export function readContext(block: Block, { table, type }: Lookup, lookups: readonly Lookup[]): Fields {
  const format = block.uint16();
  if (table === "gsub" && type === Substitution.Reverse) {
    const [current, before, after] = [readCoverages(block, 1), readCoverages(block), readCoverages(block)];
    const reversecoverage = { current, before, after, replacements: block.names(block.cursor.uint16s()) };
    return { type: "reversesub", format: "reversecoverage", rules: [{ reversecoverage }] };
  }
  const isChained = type === (table === "gsub" ? Substitution.ChainedContext : Positioning.ChainedContext);
  const read = format === 1 ? readGlyphRules : format === 2 ? readClassRules : readCoverageRule;
  return { type: `${isChained ? "chain" : "context"}${table.slice(1)}`, ...read(block, isChained, lookups) };
}
