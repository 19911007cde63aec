/** The words of a feature file, and the glyphs, classes and values that they spell. */
import { fromBuffer } from "../../core/bytes.js";
import type { Adjustment } from "./layout.js";
import type { Fields, Glyph, LoaderFiles } from "./model.js";

export class FeatureError extends Error {}

interface Token {
  text: string;
  line: number;
  file: string;
}

const TOKEN = /#[^\n]*|\n|include\s*\(([^)]*)\)\s*;?|"[^"]*"|-?\d+(?:\.\d+)?(?![\w.])|[@\\]?[\w.]+|\S/g;
const MAX_INCLUDE_DEPTH = 5;

function tokenize(file: string, files: LoaderFiles, depth: number): Token[] {
  const bytes = files.read(file);
  if (!bytes) throw new FeatureError(`Cannot open feature file ${file}`);
  if (depth > MAX_INCLUDE_DEPTH) throw new FeatureError(`Includes nested too deeply in ${file}`);
  let line = 1;
  return [...fromBuffer(bytes).matchAll(TOKEN)].flatMap(([text, included]) => {
    if (text === "\n") line++;
    if (included === undefined) return text === "\n" || text[0] === "#" ? [] : [{ text, line, file }];
    const folder = included.trim().startsWith("/") ? "" : file.slice(0, file.lastIndexOf("/") + 1);
    return tokenize(folder + included.trim(), files, depth + 1);
  });
}

export class FeatureTokens {
  readonly classes = new Map<string, Glyph[]>();
  private readonly tokens: Token[];
  private position = 0;

  constructor(
    file: string,
    files: LoaderFiles,
    private readonly glyphs: Map<string, Glyph>,
  ) {
    this.tokens = tokenize(file, files, 0);
  }

  fail(problem: string): never {
    const { line, file } = this.tokens[Math.max(0, Math.min(this.position, this.tokens.length) - 1)];
    throw new FeatureError(`${problem} on line ${line} of ${file}`);
  }

  peek(ahead = 0): string | undefined {
    return this.tokens[this.position + ahead]?.text;
  }

  next(): string {
    return this.tokens[this.position++]?.text ?? this.fail("Unexpected end of file");
  }

  accept(...texts: string[]): boolean {
    const isThere = texts.includes(this.peek() ?? "");
    if (isThere) this.position++;
    return isThere;
  }

  expect(text: string): void {
    if (this.next() !== text) this.fail(`Expected '${text}'`);
  }

  tag(): string {
    return this.next().padEnd(4);
  }

  get isAtNumber(): boolean {
    return /^-?\d+$/.test(this.peek() ?? "");
  }

  number(): number {
    return this.isAtNumber ? Number(this.next()) : this.fail("Expected a number");
  }

  private glyph(name: string): Glyph {
    return this.glyphs.get(name.replace(/^\\/, "")) ?? this.fail(`Reference to a non-existent glyph name, ${name},`);
  }

  /** The two names of a range differ in one letter, or in one number. */
  private range(first: string, last: string): Glyph[] {
    const start = [...first].findIndex((letter, i) => letter !== last[i]);
    const width = /^\d+/.exec(first.slice(start))?.[0].length ?? 0;
    const spell = (value: number): string =>
      width > 0 ? String(value).padStart(width, "0") : String.fromCharCode(value);
    const [low, high] = [first, last].map((name) =>
      width > 0 ? Number(name.slice(start, start + width)) : name.charCodeAt(start),
    );
    const names = Array.from(
      { length: Math.min(1000, high - low + 1) || 0 },
      (_, i) => first.slice(0, start) + spell(low + i) + first.slice(start + (width || 1)),
    );
    if (names.at(-1) !== last) this.fail("Invalid glyph name range in glyph class");
    return names.map((name) => this.glyph(name));
  }

  get isAtClass(): boolean {
    return /^[[@]/.test(this.peek() ?? "");
  }

  /** A glyph, a class name or a class in brackets. */
  glyphSet(): Glyph[] {
    const word = this.next();
    if (word[0] === "@") return this.classes.get(word) ?? this.fail(`Use of undefined glyph class, ${word},`);
    if (word !== "[") return [this.glyph(word)];
    const members: Glyph[] = [];
    while (!this.accept("]")) {
      if (this.peek(1) !== "-") members.push(...this.glyphSet());
      else {
        const [first, , last] = [this.next(), this.next(), this.next()];
        members.push(...this.range(first, last));
      }
    }
    return members;
  }

  /** A lone number is an advance: a vertical one if `isVertical`. */
  adjustment(isVertical: boolean): Adjustment {
    const isBracketed = this.accept("<");
    const values = [this.number()];
    while (isBracketed && !this.accept(">")) values.push(this.number());
    return values.length > 1 ? values : isVertical ? [0, 0, 0, values[0]] : [0, 0, values[0], 0];
  }

  anchor(): Fields | undefined {
    this.expect("<");
    this.expect("anchor");
    const point: Fields | undefined = this.accept("NULL") ? undefined : { x: this.number(), y: this.number() };
    if (point && (this.accept("contourpoint") || this.isAtNumber)) point.ttf_pt_index = this.number();
    this.expect(">");
    return point;
  }
}
