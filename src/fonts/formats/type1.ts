/** The parts of a Type 1 font program (PFA or PFB). The PostScript is searched, not run. */
import { fromBuffer } from "../../core/bytes.js";
import { Cursor, DamagedFont } from "./binary.js";
import { emptyEncoding, standardEncoding } from "./glyph-names.js";

export const EEXEC_KEY = 55665;
export const CHARSTRING_KEY = 4330;

/** Places in the private text: the whole entry, and the encrypted charstring in it. */
export interface Type1Entry {
  start: number;
  dataStart: number;
  dataEnd: number;
  end: number;
}

export interface Type1Section<Key> {
  /** The start of the keyword, the start of the first entry and the end of the last. */
  start: number;
  entriesStart: number;
  end: number;
  entries: Map<Key, Type1Entry>;
}

export function decrypt(cipher: Uint8Array, key: number, start = 0, end = cipher.length): Uint8Array {
  const plain = new Uint8Array(end - start);
  for (let i = start, state = key; i < end; i++) {
    plain[i - start] = cipher[i] ^ (state >> 8);
    state = (Math.imul(cipher[i] + state, 52845) + 22719) & 0xffff;
  }
  return plain;
}

export function encrypt(plain: Uint8Array, key: number): Uint8Array {
  const cipher = new Uint8Array(plain.length);
  for (let i = 0, state = key; i < plain.length; i++) {
    cipher[i] = plain[i] ^ (state >> 8);
    state = (Math.imul(cipher[i] + state, 52845) + 22719) & 0xffff;
  }
  return cipher;
}

function joinSegments(file: Uint8Array): Uint8Array {
  const segments: Uint8Array[] = [];
  const cursor = new Cursor(file);
  while (cursor.position < file.length) {
    if (cursor.uint8() !== 0x80) throw new DamagedFont("invalid marker");
    if (cursor.uint8() === 3) break;
    const length = cursor.view.getUint32(cursor.position, true);
    if (cursor.skip(4).position + length > file.length) throw new DamagedFont("unexpected end of file");
    segments.push(cursor.take(length));
  }
  return Buffer.concat(segments);
}

/** The clear text up to the line `currentfile eexec`, and the decrypted rest without its four random bytes. */
function splitAtEexec(file: Uint8Array): [string, Uint8Array] {
  const joined = file[0] === 0x80 ? joinSegments(file) : file;
  const bytes = Buffer.from(joined.buffer, joined.byteOffset, joined.length);
  const keyword = "currentfile eexec";
  const clearEnd = bytes.indexOf(keyword) + keyword.length;
  if (clearEnd < keyword.length) throw new DamagedFont("unexpected end of file");
  let start = clearEnd;
  while (bytes[start] === 10 || bytes[start] === 13 || bytes[start] === 32 || bytes[start] === 9) start++;
  const isHex = /^[0-9a-fA-F]{4}/.test(bytes.toString("latin1", start, start + 4));
  const cipher = isHex
    ? Buffer.from(bytes.toString("latin1", start).replace(/\s+/g, ""), "hex")
    : bytes.subarray(start);
  const plain = decrypt(new Uint8Array(cipher.buffer, cipher.byteOffset, cipher.length), EEXEC_KEY);
  return [`${bytes.toString("latin1", 0, clearEnd).replace(/\r\n?/g, "\n")}\n`, plain.subarray(4)];
}

const SUBROUTINE_HEAD = /\s*dup\s+(\d+)\s+(\d+)\s+\S+ /y;
const GLYPH_HEAD = /\s*\/(\S+)\s+(\d+)\s+[^\s\d]\S* /y;
const ENTRY_TAIL = /\s*(?:noaccess\s+|readonly\s+)?\S+/y;

/** Reads an encoding that is an array of names, as in an encoding file. */
export function namesOfArray(text: string): string[] {
  return Array.from(text.replace(/%[^\n]*/g, "").matchAll(/\/([^\s/\]]*)/g), (match) => match[1]);
}

function runEncodingProgram(program: string): string[] {
  const names = emptyEncoding();
  const steps =
    /dup\s+(?:(8#)?(\d+)\s*\/(\S+)\s+put|dup (\d+) exch (\d+) get put|dup (\d+) (\d+) getinterval (\d+) exch putinterval)/g;
  for (const step of program.matchAll(steps)) {
    if (step[3]) names[Math.min(256, Number.parseInt(step[2], step[1] ? 8 : 10))] = step[3];
    else if (step[4]) names.copyWithin(Number(step[4]), Number(step[5]), Number(step[5]) + 1);
    else names.copyWithin(Number(step[8]), Number(step[6]), Number(step[6]) + Number(step[7]));
  }
  return names.slice(0, 256);
}

export class Type1Font {
  readonly clearText: string;
  /** The encrypted part, decrypted, up to `closefile`. */
  readonly privateText: string;
  readonly subroutines: Type1Section<number>;
  readonly glyphs: Type1Section<string>;
  /** A synthetic or hybrid font holds several fonts, and PostScript decides between them. */
  readonly isComposite: boolean;
  /** The number of random bytes before each charstring. */
  readonly padding: number;
  private readonly privateBytes: Uint8Array;

  constructor(file: Uint8Array) {
    [this.clearText, this.privateBytes] = splitAtEexec(file);
    const text = fromBuffer(this.privateBytes);
    const closing = text.lastIndexOf("closefile");
    if (closing < 0) throw new DamagedFont("unexpected end of file");
    this.privateText = `${text.slice(0, closing)}closefile\n`;
    this.subroutines = this.readSection(/\/Subrs\s+\d+\s+array/g, 0, SUBROUTINE_HEAD, Number);
    const glyphsKeyword = /\/CharStrings\s+\d+\s+dict[^/]*?begin/g;
    this.glyphs = this.readSection(glyphsKeyword, this.subroutines.end, GLYPH_HEAD, String);
    if (this.glyphs.entries.size === 0) throw new DamagedFont("the font has no CharStrings");
    this.isComposite =
      /\/CharStrings\s+\d/.test(this.privateText.slice(this.glyphs.end)) ||
      /\/Subrs\s+\d/.test(this.privateText.slice(this.subroutines.end || this.glyphs.start, this.glyphs.start));
    this.padding = this.numbers("lenIV")?.[0] ?? 4;
  }

  private readSection<Key>(
    keyword: RegExp,
    from: number,
    head: RegExp,
    keyOf: (text: string) => Key,
  ): Type1Section<Key> {
    const text = this.privateText;
    const entries = new Map<Key, Type1Entry>();
    keyword.lastIndex = from;
    const start = keyword.exec(text)?.index ?? 0;
    const entriesStart = keyword.lastIndex;
    let end = entriesStart;
    while (end > 0) {
      head.lastIndex = end;
      const match = head.exec(text);
      if (!match) break;
      const dataEnd = head.lastIndex + Number(match[2]);
      ENTRY_TAIL.lastIndex = dataEnd;
      if (!ENTRY_TAIL.test(text)) throw new DamagedFont("unexpected end of file");
      entries.set(keyOf(match[1]), { start: end, dataStart: head.lastIndex, dataEnd, end: ENTRY_TAIL.lastIndex });
      end = ENTRY_TAIL.lastIndex;
    }
    return { start, entriesStart, end, entries };
  }

  /** The text after `/key`, in the clear part or at the head of the private part. */
  private valueOf(key: string, pattern: string): string | undefined {
    const search = new RegExp(`/${key}\\b\\s*${pattern}`);
    const privateHead = this.privateText.slice(0, this.subroutines.start || this.glyphs.start);
    return (search.exec(this.clearText) ?? search.exec(privateHead))?.[1];
  }

  /** A number, or an array of them. */
  numbers(key: string): number[] | undefined {
    const value = this.valueOf(key, "([[{][-+.\\deE\\s]*|[-+.\\d][-+.\\deE]*)");
    return value?.match(/[-+.\d][-+.\deE]*/g)?.map(Number);
  }

  string(key: string): string | undefined {
    return this.valueOf(key, "\\(((?:\\\\[^]|[^\\\\()]|\\([^()]*\\))*)\\)");
  }

  get name(): string | undefined {
    return this.valueOf("FontName", "/([^\\s/]+)");
  }

  /** The definition of `/Encoding` in the clear text. */
  get encodingSource(): string {
    return /\/Encoding\b[\s\S]*?[\s\]]def\b/.exec(this.clearText)?.[0] ?? "";
  }

  get encoding(): readonly string[] {
    const source = this.encodingSource;
    if (/^\/Encoding\s+StandardEncoding\s+def/.test(source)) return standardEncoding();
    if (!/^\/Encoding\s*\[/.test(source)) return runEncodingProgram(source);
    return Object.assign(emptyEncoding(), namesOfArray(source).slice(1, 257));
  }

  charstring(entry: Type1Entry): Uint8Array {
    if (this.padding < 0) return this.privateBytes.subarray(entry.dataStart, entry.dataEnd);
    return decrypt(this.privateBytes, CHARSTRING_KEY, entry.dataStart, entry.dataEnd).subarray(this.padding);
  }
}
