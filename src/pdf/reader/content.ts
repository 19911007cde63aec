/** Content streams and CMaps: operands followed by an operator. */
import { type ByteString, toBuffer } from "../../core/bytes.js";
import { decodeStream } from "./filters.js";
import { findStringEnd } from "./parser.js";
import { asList, decodeHex, decodeLiteral, decodeName, PdfStream, type PdfValue, resolve } from "./values.js";

export type Operand =
  | { type: "integer" | "real"; value: number }
  | { type: "boolean"; value: boolean }
  | { type: "name" | "string"; value: ByteString }
  | { type: "array"; value: Operand[] }
  | { type: "dict"; value: Map<ByteString, Operand> };

/**
 * LuaTeX's scanner departs from the standard, and Lua code sees it: names are not decoded and run on over closing
 * delimiters, literal strings lose raw bytes above 127 and get a zero byte for an escaped line end, and hexadecimal
 * ones lose an odd last digit.
 */
export type Dialect = "standard" | "luatex";

const SPACE = /(?:[ \t\r\n]+|%[^\r\n]*)*/y;
const NUMBER = /-?[0-9.]+/y;
const WORD = { standard: /[^\0\t\n\f\r %()/<>[\]]*/y, luatex: /[^\t\n\r (/<[]*/y };

/** The decoded bytes of a stream, or of an array of them. */
export function contentOf(value: PdfValue | undefined, separator = "\n"): ByteString {
  const streams = asList(value)
    .map(resolve)
    .filter((part) => part instanceof PdfStream);
  return streams.map((stream) => decodeStream(stream).toString("latin1")).join(separator);
}

/** Sums digit by digit, which gives LuaTeX's last bits. */
function parseDecimal(text: string): number {
  let value = 0;
  let place = 0;
  for (let i = text[0] === "-" ? 1 : 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0) place = 1;
    else value = place > 0 ? value + digit / 10 ** place++ : value * 10 + digit;
  }
  return text[0] === "-" ? -value : value;
}

export class ContentScanner {
  /** The operands of the operator that `next` gave last. */
  readonly operands: Operand[] = [];
  private readonly bytes: Buffer;
  /** For each open array or dictionary, where its items start among the operands. */
  private readonly openings: number[] = [];
  private position = 0;
  private isAtImageData = false;

  constructor(
    private readonly text: ByteString,
    private readonly dialect: Dialect,
  ) {
    this.bytes = toBuffer(text);
  }

  stop(): void {
    this.position = this.text.length;
    this.isAtImageData = false;
  }

  /** The next operator, or `undefined` at the end and after a stray delimiter. */
  next(): ByteString | undefined {
    this.operands.length = this.openings.length = 0;
    if (this.isAtImageData) return this.readImageData();
    for (this.match(SPACE); this.position < this.text.length; this.match(SPACE)) {
      const first = this.text[this.position];
      const isDoubled = this.text[this.position + 1] === first;
      if (first === ")" || (first === ">" && !isDoubled) || first > "\x7f") break;
      if (first === "[" || (first === "<" && isDoubled)) this.open(first === "[" ? 1 : 2);
      else if (first === "]" || first === ">") this.close(first === "]");
      else if (!this.readOperand(first)) {
        this.position++;
        const word = first + this.match(WORD[this.dialect]);
        this.isAtImageData = word === "ID";
        if (word !== "true" && word !== "false") return word;
        this.operands.push({ type: "boolean", value: word === "true" });
      }
    }
    return undefined;
  }

  private match(pattern: RegExp): ByteString {
    const start = this.position;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  private readOperand(first: string): boolean {
    const isStandard = this.dialect === "standard";
    const start = this.position + 1;
    if (first === "/") {
      this.position++;
      const name = this.match(WORD[this.dialect]);
      this.operands.push({ type: "name", value: isStandard ? decodeName(name) : name });
    } else if (first === "(") {
      const source = this.takeUntil(start, findStringEnd(this.bytes, start));
      const value = isStandard ? decodeLiteral(source) : decodeLiteral(source.replace(/[\x80-\xff]/g, ""), "\0");
      this.operands.push({ type: "string", value });
    } else if (first === "<") {
      const digits = this.takeUntil(start, this.text.indexOf(">", start)).replace(/[^0-9A-Fa-f]/g, "");
      const value = decodeHex(isStandard ? digits : digits.slice(0, digits.length & ~1)).toString("latin1");
      this.operands.push({ type: "string", value });
    } else {
      const digits = this.match(NUMBER);
      if (digits === "") return false;
      this.operands.push({ type: digits.includes(".") ? "real" : "integer", value: parseDecimal(digits) });
    }
    return true;
  }

  private takeUntil(start: number, delimiter: number): ByteString {
    const end = delimiter < 0 ? this.text.length : delimiter;
    this.position = end + 1;
    return this.text.slice(start, end);
  }

  private open(delimiterLength: number): void {
    this.position += delimiterLength;
    this.openings.push(this.operands.length);
  }

  private close(isArray: boolean): void {
    this.position += isArray ? 1 : 2;
    const items = this.operands.splice(this.openings.pop() ?? 0);
    if (isArray) {
      this.operands.push({ type: "array", value: items });
      return;
    }
    const entries = new Map<ByteString, Operand>();
    for (let i = 0; i + 1 < items.length; i += 2) entries.set(`${items[i].value}`, items[i + 1]);
    this.operands.push({ type: "dict", value: entries });
  }

  /** An inline image's data is the operand of `EI`. */
  private readImageData(): ByteString {
    this.isAtImageData = false;
    if (this.text[this.position] === " ") this.position++;
    const rest = this.text.slice(this.position);
    const end = /(\r\n|[\r\n])EI(?![^\0\s])/.exec(rest) ?? /\sEI(?![^\0\s])/.exec(rest);
    this.operands.push({ type: "string", value: rest.slice(0, end?.index) });
    this.position += end ? end.index + end[0].length : rest.length;
    return "EI";
  }
}
