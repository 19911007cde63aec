import { parseNumber } from "../numbers.js";
import type { LuaNumber } from "../values.js";

export class SyntaxProblem {
  constructor(
    readonly line: number,
    readonly message: string,
  ) {}
}

const KEYWORDS = new Map(
  "and break do else elseif end false for function goto if in local nil not or repeat return then true until while"
    .split(" ")
    .map((word) => [word, word]),
);
const PAIRED_SYMBOLS = ["==", "~=", "<=", ">=", "<<", ">>", "//", "::", ".."];
const ESCAPES = "a\x07b\bf\fn\nr\rt\tv\v\\\\\"\"''";
const LINE_ENDS = /\r\n|\n\r|\r|\n/g;

const enum Code {
  Newline = 10,
  Return = 13,
  DoubleQuote = 34,
  Quote = 39,
  Plus = 43,
  Minus = 45,
  Dot = 46,
  Equals = 61,
  Bracket = 91,
  Backslash = 92,
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isHexDigit = (code: number): boolean => isDigit(code) || ((code | 32) >= 97 && (code | 32) <= 102);
const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);
const isLineEnd = (code: number): boolean => code === Code.Newline || code === Code.Return;
/** LuaTeX lets names hold any byte above 127. */
const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95 || code > 127;

/** `luaO_utf8esc`. */
export function encodeUtf8(code: number): string {
  if (code < 0x80) return String.fromCharCode(code);
  let tail = "";
  let rest = code;
  let room = 0x3f;
  do {
    tail = String.fromCharCode(0x80 | (rest & 0x3f)) + tail;
    rest >>>= 6;
    room >>= 1;
  } while (rest > room);
  return String.fromCharCode(((~room << 1) | rest) & 0xff) + tail;
}

export class Lexer {
  /** A keyword, a symbol, or one of `<name>`, `<string>`, `<number>` and `<eof>`. */
  token = "";
  /** The name or the string. */
  text = "";
  number: LuaNumber = 0;
  /** The line and the end of the token before this one. */
  lastLine = 1;
  lastEnd = 0;
  start = 0;
  private position = 0;

  constructor(
    private readonly source: string,
    public line: number,
  ) {}

  advance(): void {
    this.lastLine = this.line;
    this.lastEnd = this.position;
    this.token = this.scan();
  }

  /** Whether a lone `=` follows the current token. */
  isBeforeAssignment(): boolean {
    const { position, line } = this;
    const found = this.skipBlanks() === Code.Equals && this.codeAt(this.position + 1) !== Code.Equals;
    this.position = position;
    this.line = line;
    return found;
  }

  /** An error at the current token. */
  problem(message: string): SyntaxProblem {
    if (this.token === "<eof>") return this.problemAtEnd(message);
    if (this.token === "\0") return new SyntaxProblem(this.line, message);
    let near = this.source.slice(this.start, this.position);
    if (this.token === "<string>") {
      const delimiter = near[0] === "[" ? near.indexOf("[", 1) + 1 : 1;
      near = near.slice(0, delimiter) + this.text + near.slice(-delimiter);
    } else if (this.token.length === 1 && !/[ -~]/.test(near)) {
      near = `<\\${near.charCodeAt(0)}>`;
    }
    return this.problemNear(message, near);
  }

  private problemNear(message: string, near: string): SyntaxProblem {
    return new SyntaxProblem(this.line, `${message} near '${near.split("\0", 1)[0]}'`);
  }

  private problemAtEnd(message: string): SyntaxProblem {
    return new SyntaxProblem(this.line, `${message} near <eof>`);
  }

  private codeAt(position: number): number {
    return position < this.source.length ? this.source.charCodeAt(position) : -1;
  }

  private scan(): string {
    const code = this.skipBlanks();
    this.start = this.position;
    if (code < 0) return "<eof>";
    if (isLetter(code)) return this.scanName();
    if (isDigit(code) || (code === Code.Dot && isDigit(this.codeAt(this.start + 1)))) return this.scanNumber();
    if (code === Code.Quote || code === Code.DoubleQuote) return this.scanString(code);
    if (code === Code.Bracket) {
      const level = this.longBracketLevel();
      if (level >= 0) {
        this.text = this.scanLongText(level, "string");
        return "<string>";
      }
      if (level < -1) throw this.problemNear("invalid long string delimiter", `[${"=".repeat(-level - 1)}`);
    }
    return this.scanSymbol(code);
  }

  private skipBlanks(): number {
    for (;;) {
      const code = this.codeAt(this.position);
      if (isLineEnd(code)) this.skipLineEnd();
      else if (isSpace(code)) this.position++;
      else if (code === Code.Minus && this.codeAt(this.position + 1) === Code.Minus) this.skipComment();
      else return code;
    }
  }

  private skipLineEnd(): void {
    const code = this.codeAt(this.position++);
    const next = this.codeAt(this.position);
    if (isLineEnd(next) && next !== code) this.position++;
    this.line++;
  }

  private skipComment(): void {
    this.position += 2;
    const level = this.codeAt(this.position) === Code.Bracket ? this.longBracketLevel() : -1;
    if (level >= 0) this.scanLongText(level, "comment");
    else while (this.position < this.source.length && !isLineEnd(this.codeAt(this.position))) this.position++;
  }

  /** The number of `=` in the long bracket here; if it is none, minus one more than that number. */
  private longBracketLevel(): number {
    let level = 0;
    while (this.codeAt(this.position + 1 + level) === Code.Equals) level++;
    return this.codeAt(this.position + 1 + level) === Code.Bracket ? level : -level - 1;
  }

  private scanLongText(level: number, what: string): string {
    const firstLine = this.line;
    this.position += level + 2;
    if (isLineEnd(this.codeAt(this.position))) this.skipLineEnd();
    const end = this.source.indexOf(`]${"=".repeat(level)}]`, this.position);
    const raw = this.source.slice(this.position, end < 0 ? undefined : end);
    const text = raw.includes("\r") ? raw.replace(LINE_ENDS, "\n") : raw;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.line++;
    if (end < 0) throw this.problemAtEnd(`unfinished long ${what} (starting at line ${firstLine})`);
    this.position = end + level + 2;
    return text;
  }

  private scanName(): string {
    let end = this.start + 1;
    for (let code = this.codeAt(end); isLetter(code) || isDigit(code); code = this.codeAt(end)) end++;
    this.position = end;
    this.text = this.source.slice(this.start, end);
    return (end - this.start <= 8 ? KEYWORDS.get(this.text) : undefined) ?? "<name>";
  }

  private scanNumber(): string {
    const isHexadecimal = this.codeAt(this.start) === 48 && (this.codeAt(this.start + 1) | 32) === 120;
    const exponent = isHexadecimal ? 112 : 101;
    let end = this.start + (isHexadecimal ? 2 : 1);
    for (;;) {
      const code = this.codeAt(end);
      if ((code | 32) === exponent) {
        const sign = this.codeAt(++end);
        if (sign === Code.Plus || sign === Code.Minus) end++;
      } else if (isHexDigit(code) || code === Code.Dot) end++;
      else break;
    }
    this.position = end;
    const text = this.source.slice(this.start, end);
    const number = parseNumber(text);
    if (number === undefined) throw this.problemNear("malformed number", text);
    this.number = number;
    return "<number>";
  }

  private scanString(quote: number): string {
    this.text = "";
    let from = ++this.position;
    for (;;) {
      const code = this.codeAt(this.position);
      if (code !== quote && code !== Code.Backslash && code >= 0 && !isLineEnd(code)) {
        this.position++;
        continue;
      }
      this.text += this.source.slice(from, this.position);
      if (code < 0) throw this.problemAtEnd("unfinished string");
      if (isLineEnd(code)) throw this.problemNear("unfinished string", this.source[this.start] + this.text);
      this.position++;
      if (code === quote) return "<string>";
      this.text += this.scanEscape(this.position - 1);
      from = this.position;
    }
  }

  private scanEscape(backslash: number): string {
    const code = this.codeAt(this.position);
    if (code < 0) return "";
    if (isLineEnd(code)) {
      this.skipLineEnd();
      return "\n";
    }
    if (isDigit(code)) {
      let value = 0;
      while (this.position <= backslash + 3 && isDigit(this.codeAt(this.position))) {
        value = value * 10 + this.codeAt(this.position++) - 48;
      }
      if (value > 255) throw this.escapeProblem("decimal escape too large", backslash);
      return String.fromCharCode(value);
    }
    const letter = this.source[this.position];
    const simple = ESCAPES.indexOf(letter);
    if (simple % 2 !== 0 && !"xuz".includes(letter)) throw this.escapeProblem("invalid escape sequence", backslash);
    this.position++;
    if (simple >= 0) return ESCAPES[simple + 1];
    if (letter === "x") return String.fromCharCode(this.scanHexDigit(backslash) * 16 + this.scanHexDigit(backslash));
    if (letter === "u") return this.scanCodePoint(backslash);
    while (isSpace(this.codeAt(this.position))) {
      if (isLineEnd(this.codeAt(this.position))) this.skipLineEnd();
      else this.position++;
    }
    return "";
  }

  private scanHexDigit(backslash: number): number {
    if (!isHexDigit(this.codeAt(this.position))) throw this.escapeProblem("hexadecimal digit expected", backslash);
    return Number.parseInt(this.source[this.position++], 16);
  }

  private scanCodePoint(backslash: number): string {
    if (this.source[this.position] !== "{") throw this.escapeProblem("missing '{'", backslash);
    this.position++;
    let value = this.scanHexDigit(backslash);
    for (; isHexDigit(this.codeAt(this.position)); this.position++) {
      value = value * 16 + Number.parseInt(this.source[this.position], 16);
      if (value > 0x10ffff) throw this.escapeProblem("UTF-8 value too large", backslash);
    }
    if (this.source[this.position] !== "}") throw this.escapeProblem("missing '}'", backslash);
    this.position++;
    return encodeUtf8(value);
  }

  private escapeProblem(message: string, backslash: number): SyntaxProblem {
    const escapeText = this.source.slice(backslash, this.position + 1);
    return this.problemNear(message, this.source[this.start] + this.text + escapeText);
  }

  private scanSymbol(code: number): string {
    const next = this.codeAt(++this.position);
    if (next === code || next === Code.Equals) {
      const pair = PAIRED_SYMBOLS.find((symbol) => this.source.startsWith(symbol, this.start));
      if (pair !== undefined) {
        if (this.codeAt(++this.position) !== Code.Dot || pair !== "..") return pair;
        this.position++;
        return "...";
      }
    }
    return String.fromCharCode(code);
  }
}
