/** A font's lookups, wherever they come from: OpenType's tables, a feature file or an AFM file. */
import { type Data, entryOf, type Fields, type Glyph, prepend } from "./model.js";

export type Table = "gsub" | "gpos";

/** OpenType's numbers. */
export const enum Substitution {
  Single = 1,
  Multiple,
  Alternate,
  Ligature,
  Context,
  ChainedContext,
  Extension,
  Reverse,
}

export const enum Positioning {
  Single = 1,
  Pair,
  Cursive,
  MarkToBase,
  MarkToLigature,
  MarkToMark,
  Context,
  ChainedContext,
  Extension,
}

const TYPE_NAMES = {
  gsub: "start single multiple alternate ligature context contextchain extension reversecontextchain".split(" "),
  gpos: "start single pair cursive mark2base mark2ligature mark2mark context contextchain".split(" "),
};
const TYPE_PREFIXES = { gsub: "us ss ms as ls cs ks es rk".split(" "), gpos: "up sp pp ca mb ml mm cp kp".split(" ") };
const FLAG_NAMES = ["r2l", "ignorebaseglyphs", "ignoreligatures", "ignorecombiningmarks"];
const SUFFIXES = new Map([
  ["vrt2", "vert"],
  ["onum", "oldstyle"],
  ["sups", "superior"],
  ["subs", "inferior"],
  ["swsh", "swash"],
  ["fwid", "full"],
  ["hwid", "hw"],
]);

/** x, y, horizontal advance, vertical advance */
export type Adjustment = readonly number[];

export function describeAdjustment([x, y, horizontal, vertical]: Adjustment): Fields {
  return { x: x || undefined, y: y || undefined, h: horizontal || undefined, v: vertical || undefined };
}

export class Lookup {
  readonly subtables: Subtable[] = [];
  /** The languages of each script of each feature. */
  readonly features = new Map<string, Map<string, string[]>>();
  givenName: string | undefined;

  constructor(
    readonly table: Table,
    public type: number,
    readonly flags: number,
    readonly index: number,
  ) {}

  addLanguage(feature: string, script: string, language: string): void {
    const languages = entryOf(
      entryOf(this.features, feature, () => new Map()),
      script,
      (): string[] => [],
    );
    if (!languages.includes(language)) languages.push(language);
  }

  addSubtable(): Subtable {
    this.subtables.push(new Subtable(this));
    return this.subtables[this.subtables.length - 1];
  }

  /** The name has the first script of the first feature in it, if that feature is mainly for one script. */
  get name(): string {
    if (this.givenName !== undefined) return this.givenName;
    const scripts = [...([...this.features.values()].at(-1) ?? [])];
    const specific = scripts.filter(([script]) => script !== "DFLT");
    const withDefault = specific.filter(([, languages]) => languages.includes("dflt"));
    const script = (withDefault.length || specific.length) === 1 ? `${scripts[0][0]}_` : "";
    return `${TYPE_PREFIXES[this.table][this.type] ?? "un"}_${script}l_${this.index}`;
  }

  describe(markClassCount: number): Fields {
    const markClass = this.flags >> 8;
    const features = [...this.features].reverse().map(([tag, scripts]) => ({
      tag,
      scripts: [...scripts].map(([script, langs]) => ({ script, langs })),
    }));
    return {
      type: `${this.table}_${TYPE_NAMES[this.table][this.type]}`,
      name: this.name,
      flags: {
        ...Object.fromEntries(FLAG_NAMES.filter((_, bit) => this.flags & (1 << bit)).map((name) => [name, true])),
        mark_class: markClass > 0 && markClass < markClassCount ? `MarkClass-${markClass}` : undefined,
      },
      features: features.length > 0 ? features : undefined,
      subtables: this.subtables.length > 0 ? this.subtables.map((subtable) => subtable.describe()) : undefined,
    };
  }
}

export class Subtable {
  kernClass: Fields | undefined;
  isVertical = false;
  context: Fields | undefined;
  hasAnchors = false;
  readonly anchorClassesByMarks = new Map<string, string>();
  private knownName: string | undefined;

  constructor(readonly lookup: Lookup) {}

  get name(): string {
    const { subtables } = this.lookup;
    const kind = this.kernClass ? "k" : this.context ? "c" : this.hasAnchors ? "a" : "g";
    this.knownName ??= `${this.lookup.name}_${subtables.length === 1 ? "s" : `${kind}_${subtables.indexOf(this)}`}`;
    return this.knownName;
  }

  /** Where LuaTeX refers to a subtable, it lists the ones after it too. */
  readonly reference = (): Data => {
    const names = this.lookup.subtables.slice(this.lookup.subtables.indexOf(this)).map(({ name }) => name);
    return names.length === 1 ? names[0] : names;
  };

  describe(): Fields {
    const { table, type, features } = this.lookup;
    const suffixes =
      table === "gsub" && type === Substitution.Single ? [...features.keys()].map((tag) => SUFFIXES.get(tag)) : [];
    return {
      name: this.name,
      suffix: suffixes.findLast(Boolean),
      anchor_classes: this.hasAnchors ? 1 : undefined,
      vertical_kerning: this.isVertical ? 1 : undefined,
      kernclass: this.kernClass && [this.kernClass],
    };
  }
}

export type AnchorKind = "mark" | "basechar" | "baselig" | "basemark" | "centry" | "cexit";

export class Layout {
  readonly lookups: Record<Table, Lookup[]> = { gsub: [], gpos: [] };
  /** From class 1. */
  markClasses: string[] | undefined;
  private readonly anchorClasses: Fields[] = [];
  private readonly entries = new Map<Glyph, [Subtable | undefined, Fields][]>();

  addLookup(table: Table, type: number, flags: number): Lookup {
    const lookup = new Lookup(table, type, flags, this.lookups[table].length);
    this.lookups[table].push(lookup);
    return lookup;
  }

  prependLookup(table: Table, type: number): Lookup {
    this.lookups[table].unshift(new Lookup(table, type, 0, 0));
    return this.lookups[table][0];
  }

  addEntry(glyph: Glyph, subtable: Subtable | undefined, type: string, specification: Data): void {
    const entries = entryOf(this.entries, glyph, () => []);
    entries.push([subtable, { type, specification }]);
    glyph.lookups ??= () => {
      const groups = new Map<string | number, Data>();
      let unnamed = 0;
      for (const [owner, entry] of entries.toReversed()) {
        if (owner) (entryOf(groups, owner.name, () => []) as Data[]).push(entry);
        else groups.set(++unnamed, entry);
      }
      return groups;
    };
  }

  addLigature(ligature: Glyph, subtable: Subtable, components: string): void {
    this.addEntry(ligature, subtable, "ligature", { components, char: ligature.name });
  }

  addPair(left: Glyph, right: Glyph, subtable: Subtable, adjustments: Adjustment[]): void {
    const offsets = adjustments.map((adjustment) =>
      adjustment.some(Boolean) ? describeAdjustment(adjustment) : undefined,
    );
    this.addEntry(left, subtable, "pair", { paired: right.name, offsets });
  }

  /** A pair can have only one kern. Returns false if it has one already. */
  addKern(left: Glyph, right: Glyph, subtable: Subtable, offset: number, isVertical = false): boolean {
    const key = isVertical ? "vkerns" : "kerns";
    if ((left[key] as Fields[] | undefined)?.some(({ char }) => char === right.name)) return false;
    subtable.isVertical ||= isVertical;
    prepend(left, key, { char: right.name, off: offset, lookup: subtable.reference });
    return true;
  }

  addAnchorClass(subtable: Subtable): string {
    const { type } = subtable.lookup;
    const name = `${type === Positioning.Cursive ? "Cursive" : "Anchor"}-${this.anchorClasses.length}`;
    const kind = type === Positioning.Cursive ? "curs" : type === Positioning.MarkToMark ? "mkmk" : "mark";
    subtable.hasAnchors = true;
    this.anchorClasses.push({ name, lookup: subtable.reference, type: kind });
    return name;
  }

  /** The subtable's anchor class for a set of marks. */
  anchorClassFor(subtable: Subtable, marks: string): string {
    return entryOf(subtable.anchorClassesByMarks, marks, () => this.addAnchorClass(subtable));
  }

  addAnchor(glyph: Glyph, kind: AnchorKind, anchorClass: string, point: Fields | undefined, component = 0): void {
    if (!point) return;
    glyph.anchors ??= new Map();
    const anchors = entryOf(glyph.anchors as Map<string, Fields>, kind, () => ({}) as Fields);
    const anchor = { ...point, lig_index: component };
    if (kind === "baselig")
      anchors[anchorClass] = Object.assign((anchors[anchorClass] ?? []) as Data[], { [component]: anchor });
    else anchors[anchorClass] = anchor;
  }

  /** The font's fields that come from its lookups. */
  describe(): Fields {
    const unlessEmpty = (list: Data[]): Data => (list.length > 0 ? list : undefined);
    const subtables = [...this.lookups.gsub, ...this.lookups.gpos].flatMap((lookup) => lookup.subtables);
    const kernClasses = (isVertical: boolean): Data[] =>
      subtables
        .filter((subtable) => subtable.kernClass && subtable.isVertical === isVertical)
        .map(({ kernClass, reference }) => ({ ...kernClass, lookup: reference }));
    const contexts = subtables
      .filter(({ context }) => context)
      .map(({ name, context }): [string, Data] => [name, context]);
    const lookups = (table: Table): Data =>
      unlessEmpty(this.lookups[table].map((lookup) => lookup.describe((this.markClasses?.length ?? 0) + 1)));
    return {
      gsub: lookups("gsub"),
      gpos: lookups("gpos"),
      kerns: unlessEmpty(kernClasses(false)),
      vkerns: unlessEmpty(kernClasses(true)),
      anchor_classes: unlessEmpty(this.anchorClasses),
      lookups: contexts.length > 0 ? new Map(contexts) : undefined,
      mark_classes: this.markClasses && new Map(this.markClasses.map((names, i) => [`MarkClass-${i + 1}`, names])),
    };
  }
}
