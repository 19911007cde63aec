import type { ByteString } from "../../core/bytes.js";
import {
  decodeName,
  type ObjectSource,
  PdfDictionary,
  PdfName,
  PdfReadError,
  PdfReal,
  PdfReference,
  PdfString,
  type PdfValue,
} from "./values.js";

const MAX_NESTING = 500;

const enum Byte {
  Percent = 37,
  OpenParenthesis = 40,
  CloseParenthesis = 41,
  Slash = 47,
  Less = 60,
  Greater = 62,
  UpperR = 82,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
}

function isSpace(byte: number): boolean {
  return byte === 32 || byte === 10 || byte === 13 || byte === 9 || byte === 12 || byte === 0;
}

function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

function isRegular(byte: number): boolean {
  return byte > 32 && !"%()/<>[]{}".includes(String.fromCharCode(byte));
}

/** The position of the parenthesis that closes the string opened just before `start`, or the end of the data. */
export function findStringEnd(data: Uint8Array, start: number): number {
  for (let position = start, depth = 1; position < data.length; position++) {
    const byte = data[position];
    if (byte === Byte.Backslash) position++;
    else if (byte === Byte.OpenParenthesis) depth++;
    else if (byte === Byte.CloseParenthesis && --depth === 0) return position;
  }
  return data.length;
}

/** Reads objects from a position in a file or in an object stream. */
export class Parser {
  decryptString: ((string: PdfString) => PdfString) | undefined;

  constructor(
    private readonly data: Buffer,
    public position: number,
    private readonly source: ObjectSource,
  ) {}

  /** Skips white space and comments, and gives the next byte, or -1 at the end. */
  peek(): number {
    const { data } = this;
    for (let inComment = false; this.position < data.length; this.position++) {
      const byte = data[this.position];
      if (inComment) inComment = byte !== 10 && byte !== 13;
      else if (byte === Byte.Percent) inComment = true;
      else if (!isSpace(byte)) return byte;
    }
    return -1;
  }

  skipKeyword(keyword: string): boolean {
    this.peek();
    for (let i = 0; i < keyword.length; i++) if (this.data[this.position + i] !== keyword.charCodeAt(i)) return false;
    this.position += keyword.length;
    return true;
  }

  /** Reads a run of digits, if one comes next. */
  unsigned(): number | undefined {
    if (!isDigit(this.peek())) return undefined;
    let value = 0;
    while (isDigit(this.data[this.position])) value = value * 10 + this.data[this.position++] - 48;
    return value;
  }

  value(depth = 0): PdfValue {
    if (depth > MAX_NESTING) this.fail("objects are nested too deeply");
    const byte = this.peek();
    if (byte === Byte.Slash) return new PdfName(this.name());
    if (byte === Byte.OpenBracket) return this.array(depth);
    if (byte === Byte.OpenParenthesis) return this.string(findStringEnd(this.data, this.position + 1), false);
    if (byte === Byte.Less) {
      if (this.skipKeyword("<<")) return this.dictionary(depth);
      return this.string(this.data.indexOf(Byte.Greater, this.position), true);
    }
    if (this.skipKeyword("true")) return true;
    if (this.skipKeyword("false")) return false;
    if (this.skipKeyword("null")) return null;
    return this.numberOrReference();
  }

  fail(cause: string): never {
    throw new PdfReadError(
      `${this.position < this.data.length ? cause : "the data ends early"} at offset ${this.position}`,
    );
  }

  private name(): ByteString {
    const start = ++this.position;
    while (isRegular(this.data[this.position])) this.position++;
    return decodeName(this.data.toString("latin1", start, this.position));
  }

  private string(end: number, isHex: boolean): PdfString {
    if (end < 0 || end === this.data.length) this.fail("a string is not closed");
    const string = new PdfString(this.data.toString("latin1", this.position + 1, end), isHex);
    this.position = end + 1;
    return this.decryptString?.(string) ?? string;
  }

  private array(depth: number): PdfValue[] {
    const items: PdfValue[] = [];
    for (this.position++; this.peek() !== Byte.CloseBracket; ) items.push(this.value(depth + 1));
    this.position++;
    return items;
  }

  private dictionary(depth: number): PdfDictionary {
    const dictionary = new PdfDictionary();
    while (!this.skipKeyword(">>")) {
      if (this.peek() !== Byte.Slash) this.fail("a dictionary key is not a name");
      const key = this.name();
      if (this.peek() !== Byte.Greater) dictionary.add(key, this.value(depth + 1));
    }
    return dictionary;
  }

  private numberOrReference(): PdfValue {
    const { data } = this;
    const start = this.position;
    while (data[this.position] === 43 || data[this.position] === 45) this.position++;
    const sign = data[start] === 45 ? -1 : 1;
    const digitsStart = this.position;
    const whole = isDigit(data[digitsStart]) ? this.unsigned() : undefined;
    if (data[this.position] === 46) {
      for (this.position++; isDigit(data[this.position]); ) this.position++;
      return new PdfReal(sign * Number(`0${data.toString("latin1", digitsStart, this.position)}`));
    }
    if (whole === undefined) this.fail("an object is malformed");
    if (digitsStart > start) return sign * whole + 0;
    const end = this.position;
    const generation = this.unsigned();
    if (generation !== undefined && this.peek() === Byte.UpperR) {
      this.position++;
      return new PdfReference(this.source, whole, generation);
    }
    this.position = end;
    return whole;
  }
}
