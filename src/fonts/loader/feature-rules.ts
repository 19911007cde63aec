/** The `substitute` and `position` statements of a feature file. Each is read first, and applied if the whole file is sound. */
import type { FeatureTokens } from "./feature-tokens.js";
import {
  type Adjustment,
  describeAdjustment,
  type Layout,
  type Lookup,
  Positioning,
  Substitution,
  type Subtable,
  type Table,
} from "./layout.js";
import type { Data, Fields, Glyph } from "./model.js";

/** One place in a rule's sequence. */
interface Item {
  glyphs: Glyph[];
  isClass: boolean;
  isMarked: boolean;
  adjustment?: Adjustment;
}

export interface Rule {
  table: Table;
  type: number;
  /** Rules share a subtable while they have the same kind; a contextual rule has none. */
  kind: "glyphs" | "classes" | undefined;
  apply(layout: Layout, subtable: Subtable): void;
}

function namesOf(glyphs: Glyph[]): string {
  return glyphs.map(({ name }) => name).join(" ");
}

function sortedNamesOf(glyphs: Glyph[]): string {
  return namesOf(glyphs).split(" ").sort().join(" ");
}

function perGlyph(table: Table, type: number, apply: Rule["apply"]): Rule {
  return { table, type, kind: "glyphs", apply };
}

function combinations([first, ...rest]: Item[]): Glyph[][] {
  return first ? first.glyphs.flatMap((glyph) => combinations(rest).map((others) => [glyph, ...others])) : [[]];
}

function addClassKern(subtable: Subtable, left: string, right: string, offset: number): void {
  subtable.kernClass ??= { firsts: [undefined], seconds: [undefined], offsets: [] };
  const table = subtable.kernClass as Record<string, Data[]>;
  const oldWidth = table.seconds.length;
  if (!table.firsts.includes(left)) table.firsts.push(left);
  if (!table.seconds.includes(right)) table.seconds.push(right);
  const width = table.seconds.length;
  const old = table.offsets;
  table.offsets = Array.from({ length: table.firsts.length * width }, (_, i) =>
    i % width < oldWidth ? old[Math.floor(i / width) * oldWidth + (i % width)] : undefined,
  );
  table.offsets[table.firsts.indexOf(left) * width + table.seconds.indexOf(right)] = offset || undefined;
}

export class RuleReader {
  isVertical = false;
  /** The anchors that `mark` statements have given to marks. */
  readonly marks = new Map<Glyph, Fields | undefined>();

  constructor(private readonly tokens: FeatureTokens) {}

  private sequence(): Item[] {
    const { tokens } = this;
    const items: Item[] = [];
    while (![";", ",", "by", "from"].includes(tokens.peek() ?? ";") && tokens.peek(1) !== "anchor") {
      const item: Item = { isClass: tokens.isAtClass, glyphs: tokens.glyphSet(), isMarked: tokens.accept("'") };
      if (tokens.isAtNumber || (tokens.peek() === "<" && tokens.peek(1) !== "anchor"))
        item.adjustment = tokens.adjustment(this.isVertical);
      items.push(item);
    }
    return items.length > 0 ? items : tokens.fail("Empty rule");
  }

  /** `actions` are the rules to apply at the marked places, each in a lookup of its own. */
  private contextual(table: Table, items: Item[], actions: (Rule | undefined)[]): Rule {
    const first = Math.max(
      0,
      items.findIndex(({ isMarked }) => isMarked),
    );
    const end =
      Math.max(
        first,
        items.findLastIndex(({ isMarked }) => isMarked),
      ) + 1;
    const [before, current, after] = [items.slice(0, first).reverse(), items.slice(first, end), items.slice(end)].map(
      (part) => part.map(({ glyphs }) => namesOf(glyphs)),
    );
    const format = items.some(({ isClass }) => isClass) ? "coverage" : "glyphs";
    const pattern =
      format === "glyphs"
        ? { back: before.join(" "), names: current.join(" "), fore: after.join(" ") }
        : { before: before.length > 0 ? before : undefined, current, after: after.length > 0 ? after : undefined };
    const apply = (layout: Layout, subtable: Subtable): void => {
      const nest = (action: Rule): Lookup => {
        const lookup = layout.addLookup(table, action.type, subtable.lookup.flags);
        action.apply(layout, lookup.addSubtable());
        return lookup;
      };
      const lookups = actions.some(Boolean) ? actions.map((action) => action && nest(action).name) : undefined;
      subtable.context = { type: `chain${table.slice(1)}`, format, rules: [{ [format]: pattern, lookups }] };
    };
    return {
      table,
      type: table === "gsub" ? Substitution.ChainedContext : Positioning.ChainedContext,
      kind: undefined,
      apply,
    };
  }

  ignored(table: Table): Rule[] {
    const rules: Rule[] = [];
    do rules.push(this.contextual(table, this.sequence(), []));
    while (this.tokens.accept(","));
    return rules;
  }

  private replacement(inputs: Item[], outputs: Item[], isAlternate: boolean): Rule {
    const [from, to] = [inputs[0].glyphs, outputs.flatMap(({ glyphs }) => glyphs)];
    if (inputs.length > 1) {
      if (to.length !== 1) this.tokens.fail("Expected a single glyph name in ligature substitution");
      return perGlyph("gsub", Substitution.Ligature, (layout, subtable) => {
        for (const components of combinations(inputs)) layout.addLigature(to[0], subtable, namesOf(components));
      });
    }
    if (isAlternate || outputs.length > 1) {
      return perGlyph("gsub", isAlternate ? Substitution.Alternate : Substitution.Multiple, (layout, subtable) => {
        for (const glyph of from)
          layout.addEntry(glyph, subtable, isAlternate ? "alternate" : "multiple", { components: namesOf(to) });
      });
    }
    if (to.length !== 1 && to.length !== from.length) this.tokens.fail("Substitution classes differ in length");
    return perGlyph("gsub", Substitution.Single, (layout, subtable) => {
      for (const [i, glyph] of from.entries())
        layout.addEntry(glyph, subtable, "substitution", { variant: (to[i] ?? to[0]).name });
    });
  }

  substitution(): Rule {
    const items = this.sequence();
    const marked = items.filter(({ isMarked }) => isMarked);
    const isAlternate = this.tokens.accept("from");
    if (!isAlternate && !this.tokens.accept("by")) this.tokens.fail("Expected 'by' keyword in substitution");
    const rule = this.replacement(marked.length > 0 ? marked : items, this.sequence(), isAlternate);
    return marked.length > 0 ? this.contextual("gsub", items, [rule]) : rule;
  }

  private single({ glyphs, adjustment }: Item): Rule | undefined {
    return (
      adjustment &&
      perGlyph("gpos", Positioning.Single, (layout, subtable) => {
        for (const glyph of glyphs) layout.addEntry(glyph, subtable, "position", describeAdjustment(adjustment));
      })
    );
  }

  /** A single value, wherever it stands, belongs to the first glyph. */
  private pair(left: Item, right: Item, isEnumerated: boolean): Rule {
    const { isVertical } = this;
    const adjustments = left.adjustment ? [left.adjustment, right.adjustment ?? []] : [right.adjustment ?? [], []];
    const advance = isVertical ? 3 : 2;
    const kern = adjustments[0][advance];
    const isKern = adjustments.flat().every((value, i) => i === advance || value === 0);
    const byClass = isKern && !isEnumerated && (left.isClass || right.isClass);
    const apply = (layout: Layout, subtable: Subtable): void => {
      subtable.isVertical = isVertical;
      if (byClass) addClassKern(subtable, sortedNamesOf(left.glyphs), sortedNamesOf(right.glyphs), kern);
      for (const [one, other] of byClass ? [] : combinations([left, right])) {
        if (isKern) layout.addKern(one, other, subtable, kern, isVertical);
        else layout.addPair(one, other, subtable, adjustments);
      }
    };
    return { table: "gpos", type: Positioning.Pair, kind: byClass ? "classes" : "glyphs", apply };
  }

  private cursive(): Rule {
    const [glyphs, entry, exit] = [this.tokens.glyphSet(), this.tokens.anchor(), this.tokens.anchor()];
    return perGlyph("gpos", Positioning.Cursive, (layout, subtable) => {
      const name = layout.anchorClassFor(subtable, "");
      for (const glyph of glyphs) {
        layout.addAnchor(glyph, "centry", name, entry);
        layout.addAnchor(glyph, "cexit", name, exit);
      }
    });
  }

  /** `bases <anchor> … mark marks`, where several anchors are those of a ligature's components. */
  private attachment(bases: Glyph[], isToMark: boolean): Rule {
    const anchors: (Fields | undefined)[] = [];
    while (this.tokens.peek() === "<") anchors.push(this.tokens.anchor());
    this.tokens.expect("mark");
    const marks = this.tokens.glyphSet();
    const kind = isToMark ? "basemark" : anchors.length > 1 ? "baselig" : "basechar";
    const type = isToMark
      ? Positioning.MarkToMark
      : anchors.length > 1
        ? Positioning.MarkToLigature
        : Positioning.MarkToBase;
    return perGlyph("gpos", type, (layout, subtable) => {
      const name = layout.anchorClassFor(subtable, namesOf(marks));
      for (const mark of marks) layout.addAnchor(mark, "mark", name, this.marks.get(mark));
      for (const base of bases)
        for (const [component, anchor] of anchors.entries()) layout.addAnchor(base, kind, name, anchor, component);
    });
  }

  position(isEnumerated: boolean): Rule {
    const { tokens } = this;
    if (tokens.accept("cursive")) return this.cursive();
    const isToMark = tokens.accept("mark");
    const items = this.sequence();
    if (tokens.peek() === "<") return this.attachment(items[0].glyphs, isToMark);
    const marked = items.filter(({ isMarked }) => isMarked);
    if (marked.length > 0)
      return this.contextual(
        "gpos",
        items,
        marked.map((item) => this.single(item)),
      );
    const rule =
      items.length === 1
        ? this.single(items[0])
        : items.length === 2
          ? this.pair(items[0], items[1], isEnumerated)
          : undefined;
    return rule ?? tokens.fail("Unparseable glyph sequence in position");
  }
}
