/** Feature files in the syntax that LuaTeX's FontForge knows, which is Adobe's before version 1.7. */
import { type Rule, RuleReader } from "./feature-rules.js";
import { FeatureError, FeatureTokens } from "./feature-tokens.js";
import type { Layout } from "./layout.js";
import type { LoadedFont } from "./loaded-font.js";
import type { LoaderFiles } from "./model.js";

const FLAGS = ["RightToLeft", "IgnoreBaseGlyphs", "IgnoreLigatures", "IgnoreMarks"];
const DEFAULT_SYSTEM = { script: "DFLT", language: "dflt" };

interface LanguageSystem {
  script: string;
  language: string;
}

/** A lookup that has been read. `undefined` among its rules is a break between subtables. */
interface PendingLookup {
  name: string | undefined;
  flags: number;
  rules: (Rule | undefined)[];
  uses: (LanguageSystem & { feature: string })[];
}

class FeatureFileReader {
  readonly lookups: PendingLookup[] = [];
  private readonly rules: RuleReader;
  private readonly declaredSystems: LanguageSystem[] = [];
  private feature: string | undefined;
  /** The systems that the feature's next lookups are for. */
  private systems: LanguageSystem[] = [];
  private flags = 0;
  private current: PendingLookup | undefined;

  constructor(private readonly tokens: FeatureTokens) {
    this.rules = new RuleReader(tokens);
    while (tokens.peek() !== undefined) this.statement();
  }

  private block(name: string): void {
    const { tokens } = this;
    tokens.accept("useExtension");
    tokens.expect("{");
    while (!tokens.accept("}")) this.statement();
    if (tokens.next() !== name.trimEnd()) tokens.fail(`Expected '${name.trimEnd()}' after the closing brace`);
    this.current = undefined;
  }

  private use(lookup: PendingLookup, systems = this.systems): void {
    const { feature } = this;
    if (feature !== undefined) lookup.uses.push(...systems.map((system) => ({ ...system, feature })));
  }

  private startLookup(name: string | undefined): PendingLookup {
    this.current = { name, flags: this.flags, rules: [], uses: [] };
    this.lookups.push(this.current);
    this.use(this.current);
    return this.current;
  }

  private add(rule: Rule): void {
    const first = this.current?.rules[0];
    const fits = !first || (first.table === rule.table && first.type === rule.type);
    if (!fits && this.current?.name !== undefined) this.tokens.fail("All entries in a lookup must have the same type");
    if (!this.current && this.feature === undefined) this.tokens.fail("A rule must be in a feature or a lookup");
    const lookup = this.current && fits ? this.current : this.startLookup(undefined);
    lookup.flags = this.flags;
    lookup.rules.push(rule);
  }

  private featureBlock(): void {
    if (this.feature !== undefined) this.tokens.fail("Features inside of other features are not supported");
    this.feature = this.tokens.tag();
    this.systems = this.declaredSystems.length > 0 ? this.declaredSystems : [DEFAULT_SYSTEM];
    this.rules.isVertical = ["vkrn", "vpal", "vhal", "valt"].includes(this.feature);
    this.flags = 0;
    this.block(this.feature);
    this.feature = undefined;
  }

  private lookupStatement(): void {
    const name = this.tokens.next();
    this.current = undefined;
    if (this.tokens.peek() === ";") {
      this.use(
        this.lookups.find((lookup) => lookup.name === name) ??
          this.tokens.fail(`Reference to an undefined lookup, ${name},`),
      );
      return;
    }
    this.startLookup(name);
    this.block(name);
  }

  /** A language inherits its script's default lookups unless it says otherwise. */
  private language(): void {
    const { tokens, feature } = this;
    const system = { script: this.systems[0]?.script ?? "DFLT", language: tokens.tag() };
    const inherits = !tokens.accept("exclude_dflt", "excludeDFLT");
    tokens.accept("include_dflt", "includeDFLT");
    tokens.accept("required");
    for (const lookup of inherits ? this.lookups : []) {
      if (
        lookup.uses.some((use) => use.feature === feature && use.script === system.script && use.language === "dflt")
      ) {
        this.use(lookup, [system]);
      }
    }
    this.select(system);
  }

  private select(system: LanguageSystem): void {
    this.systems = [system];
    this.current = undefined;
  }

  private lookupFlags(): void {
    const { tokens } = this;
    this.flags = tokens.isAtNumber ? tokens.number() : 0;
    while (tokens.peek() !== ";") {
      const word = tokens.next();
      if (FLAGS.includes(word)) this.flags |= 1 << FLAGS.indexOf(word);
      else if (word !== ",") tokens.fail("Unexpected token in lookupflags");
    }
    if (this.current?.name === undefined) this.current = undefined;
  }

  private statement(): void {
    const { tokens, rules } = this;
    const word = tokens.next();
    if (word === ";") return;
    if (word[0] === "@" && tokens.accept("=")) tokens.classes.set(word, tokens.glyphSet());
    else if (word === "languagesystem") this.declaredSystems.push({ script: tokens.tag(), language: tokens.tag() });
    else if (word === "feature") this.featureBlock();
    else if (word === "lookup") this.lookupStatement();
    else if (word === "script") this.select({ script: tokens.tag(), language: "dflt" });
    else if (word === "language") this.language();
    else if (word === "lookupflag") this.lookupFlags();
    else if (word === "subtable") this.current?.rules.push(undefined);
    else if (word === "sub" || word === "substitute") this.add(rules.substitution());
    else if (word === "pos" || word === "position") this.add(rules.position(false));
    else if ((word === "enum" || word === "enumerate") && tokens.accept("pos", "position"))
      this.add(rules.position(true));
    else if (word === "ignore")
      for (const rule of rules.ignored(tokens.next().startsWith("sub") ? "gsub" : "gpos")) this.add(rule);
    else if (word === "mark") {
      const [marks, anchor] = [tokens.glyphSet(), tokens.anchor()];
      for (const mark of marks) rules.marks.set(mark, anchor);
    } else tokens.fail(`Unexpected token, ${word},`);
    tokens.expect(";");
  }
}

function applyLookup(layout: Layout, { name, flags, rules, uses }: PendingLookup): void {
  const first = rules.find(Boolean);
  if (!first) return;
  const lookup = layout.addLookup(first.table, first.type, flags);
  lookup.givenName = name;
  // FontForge lists a feature's scripts from the last to the first.
  for (const { feature, script } of uses.toReversed()) {
    for (const use of uses)
      if (use.feature === feature && use.script === script) lookup.addLanguage(feature, script, use.language);
  }
  for (const [i, rule] of rules.entries()) {
    const continues = rule?.kind !== undefined && rule.kind === rules[i - 1]?.kind;
    rule?.apply(layout, continues ? lookup.subtables[lookup.subtables.length - 1] : lookup.addSubtable());
  }
}

/** Returns the errors. If there are any, the font is unchanged. */
export function applyFeatureFile(font: LoadedFont, path: string, files: LoaderFiles): string[] {
  try {
    const { lookups } = new FeatureFileReader(new FeatureTokens(path, files, font.glyphsByName()));
    for (const lookup of lookups) applyLookup(font.layout, lookup);
    return [];
  } catch (error) {
    if (!(error instanceof FeatureError)) throw error;
    if (error.message === `Cannot open feature file ${path}`) return [error.message];
    return [error.message, "There were errors when parsing the feature file and the features have not been applied"];
  }
}
