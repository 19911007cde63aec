/** The objects of a PDF file that is being read. A plain number is an integer. */
import type { ByteString } from "../../core/bytes.js";

export type PdfValue =
  null | boolean | number | PdfReal | PdfName | PdfString | PdfValue[] | PdfDictionary | PdfStream | PdfReference;

/** A file that cannot be read. The message names the cause. */
export class PdfReadError extends Error {}

export class PdfReal {
  constructor(readonly value: number) {}
}

export class PdfName {
  /** Without the slash, and with `#xx` decoded. */
  constructor(readonly text: ByteString) {}
}

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

export function decodeHex(source: ByteString): Buffer {
  const digits = source.replace(/[^0-9A-Fa-f]/g, "");
  return Buffer.from(digits.length % 2 === 0 ? digits : `${digits}0`, "hex");
}

/** Decodes the inside of a literal string. A backslash and the line end after it become `continuation`. */
export function decodeLiteral(source: ByteString, continuation = ""): ByteString {
  return source.replace(/\\([0-7]{1,3}|\r\n|.)/gs, (_, code: string) => {
    if (code[0] >= "0" && code[0] <= "7") return String.fromCharCode(Number.parseInt(code, 8) & 0xff);
    return code[0] === "\r" || code[0] === "\n" ? continuation : (ESCAPES[code] ?? code);
  });
}

export function decodeName(source: ByteString): ByteString {
  if (!source.includes("#")) return source;
  return source.replace(/#([0-9A-Fa-f]{2})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

export class PdfString {
  /** `source` is what stands between the delimiters. */
  constructor(
    readonly source: ByteString,
    readonly isHex: boolean,
  ) {}

  get bytes(): ByteString {
    return this.isHex ? decodeHex(this.source).toString("latin1") : decodeLiteral(this.source);
  }
}

export interface ObjectSource {
  /** An indirect object, or `undefined` if the file has none with this number. */
  fetch(number: number): PdfValue | undefined;
}

export class PdfReference {
  constructor(
    readonly source: ObjectSource,
    readonly number: number,
    readonly generation: number,
  ) {}
}

/** Entries keep the file's order. Of two with the same key, the first counts. */
export class PdfDictionary {
  readonly keys: ByteString[] = [];
  readonly values: PdfValue[] = [];

  add(key: ByteString, value: PdfValue): void {
    this.keys.push(key);
    this.values.push(value);
  }

  /** The entry as it stands, which may be a reference. */
  raw(key: ByteString): PdfValue | undefined {
    return this.values[this.keys.indexOf(key)];
  }

  get(key: ByteString): PdfValue | undefined {
    return resolve(this.raw(key));
  }

  dictionary(key: ByteString): PdfDictionary | undefined {
    return asDictionary(this.raw(key));
  }

  array(key: ByteString): PdfValue[] | undefined {
    const value = this.get(key);
    return Array.isArray(value) ? value : undefined;
  }

  stream(key: ByteString): PdfStream | undefined {
    const value = this.get(key);
    return value instanceof PdfStream ? value : undefined;
  }

  name(key: ByteString): ByteString | undefined {
    return asName(this.raw(key));
  }

  string(key: ByteString): ByteString | undefined {
    return asString(this.raw(key));
  }

  integer(key: ByteString): number | undefined {
    const value = this.get(key);
    return typeof value === "number" ? value : undefined;
  }
}

export class PdfStream {
  /** `encoded` gives the bytes of the file, decrypted but still filtered. */
  constructor(
    readonly dictionary: PdfDictionary,
    readonly encoded: () => Buffer,
  ) {}
}

const MAX_REFERENCE_CHAIN = 32;

/** Follows references. A missing object, or a cycle of references, gives `undefined`. */
export function resolve(value: PdfValue | undefined): PdfValue | undefined {
  let current = value;
  for (let steps = 0; current instanceof PdfReference; steps++) {
    if (steps === MAX_REFERENCE_CHAIN) return undefined;
    current = current.source.fetch(current.number);
  }
  return current;
}

export function asDictionary(value: PdfValue | undefined): PdfDictionary | undefined {
  const target = resolve(value);
  return target instanceof PdfDictionary ? target : undefined;
}

export function asNumber(value: PdfValue | undefined): number | undefined {
  const target = resolve(value);
  return target instanceof PdfReal ? target.value : typeof target === "number" ? target : undefined;
}

export function asName(value: PdfValue | undefined): ByteString | undefined {
  const target = resolve(value);
  return target instanceof PdfName ? target.text : undefined;
}

export function asString(value: PdfValue | undefined): ByteString | undefined {
  const target = resolve(value);
  return target instanceof PdfString ? target.bytes : undefined;
}

/** Many entries hold either one thing or an array of them. The items are not resolved. */
export function asList(value: PdfValue | undefined): PdfValue[] {
  const target = resolve(value);
  if (Array.isArray(target)) return target;
  return value === undefined || target === undefined || target === null ? [] : [value];
}
