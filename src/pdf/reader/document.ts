/** A PDF file, read lazily: opening it reads the cross-references, and an object is parsed when first fetched. */
import { type ByteString, toBuffer } from "../../core/bytes.js";
import { escapeString, hexString } from "../syntax.js";
import { Encryption } from "./encryption.js";
import { decodeStream, filterNames } from "./filters.js";
import { Parser } from "./parser.js";
import {
  asList,
  asNumber,
  asString,
  type ObjectSource,
  PdfDictionary,
  PdfReadError,
  PdfStream,
  PdfString,
  type PdfValue,
} from "./values.js";

/** The numbers are those that `pdfe.getstatus` gives. */
export const enum Access {
  Unsupported = -1,
  NeedsPassword = -2,
  Plain = 0,
  Unlocked = 1,
}

interface Entry {
  /** A file offset, or for a packed object the number of its object stream. */
  position: number;
  isPacked: boolean;
  value: PdfValue | undefined;
  isLoaded: boolean;
}

interface ObjectStream {
  data: Buffer;
  offsets: Map<number, number>;
}

/** Loading an object may need another (a length, an object stream), but never a long chain of them. */
const MAX_LOAD_DEPTH = 16;

export class PdfDocument implements ObjectSource {
  readonly majorVersion: number;
  readonly minorVersion: number;
  readonly trailer: PdfDictionary;
  /** The entries in use, counted over all revisions of the file. */
  entryCount = 0;
  access = Access.Plain;
  encryption: Encryption | undefined;

  private readonly entries = new Map<number, Entry>();
  private readonly objectStreams = new Map<number, ObjectStream>();
  private loadDepth = 0;

  /** Throws a `PdfReadError` if `data` is no PDF file. A damaged object goes to `report` and reads as missing. */
  constructor(
    readonly data: Buffer,
    private readonly report: (message: string) => void = () => {},
  ) {
    const header = /^%PDF-(\d)\.(\d)/.exec(data.toString("latin1", 0, 8));
    if (header === null) throw new PdfReadError("the file has no PDF header");
    this.majorVersion = Number(header[1]);
    this.minorVersion = Number(header[2]);
    this.trailer = this.readRevisions();
    const settings = this.trailer.dictionary("Encrypt");
    if (settings === undefined) return;
    this.encryption = new Encryption(settings, asString(this.trailer.array("ID")?.[0]) ?? "");
    this.access = this.encryption.isSupported ? Access.NeedsPassword : Access.Unsupported;
    this.unlock("", undefined);
  }

  get catalog(): PdfDictionary | undefined {
    return this.trailer.dictionary("Root");
  }

  get info(): PdfDictionary | undefined {
    return this.trailer.dictionary("Info");
  }

  /** One more than the highest object number. */
  get size(): number {
    let highest = 0;
    for (const number of this.entries.keys()) highest = Math.max(highest, number);
    return highest + 1;
  }

  unlock(userPassword: ByteString | undefined, ownerPassword: ByteString | undefined): Access {
    if (this.access !== Access.NeedsPassword) return this.access;
    const opens = (password: ByteString | undefined, role: "user" | "owner"): boolean =>
      password !== undefined && this.encryption?.unlock(password, role) === true;
    if (opens(userPassword, "user") || opens(ownerPassword, "owner")) this.access = Access.Unlocked;
    return this.access;
  }

  fetch(number: number): PdfValue | undefined {
    const entry = this.entries.get(number);
    if (entry === undefined || entry.isLoaded || this.access < 0 || this.loadDepth > MAX_LOAD_DEPTH)
      return entry?.value;
    // Set first, so that an object which depends on itself finds nothing.
    entry.isLoaded = true;
    this.loadDepth++;
    try {
      entry.value = entry.isPacked ? this.readPacked(number, entry.position) : this.readAt(entry.position, number);
    } catch (error) {
      if (!(error instanceof PdfReadError)) throw error;
      this.report(`invalid object ${number}: ${error.message}`);
    } finally {
      this.loadDepth--;
    }
    return entry.value;
  }

  private readRevisions(): PdfDictionary {
    const marker = this.data.lastIndexOf("startxref");
    let offset = marker < 0 ? undefined : new Parser(this.data, marker + "startxref".length, this).unsigned();
    if (offset === undefined) throw new PdfReadError("the file has no startxref, so it may be truncated");
    const trailers = new Map<number, PdfDictionary>();
    while (offset !== undefined) {
      if (trailers.has(offset)) throw new PdfReadError("the cross-reference sections form a cycle");
      const parser: Parser = new Parser(this.data, offset, this);
      const trailer: PdfDictionary = parser.skipKeyword("xref")
        ? this.readTable(parser)
        : this.readStreamSection(offset);
      trailers.set(offset, trailer);
      offset = trailer.integer("Prev");
    }
    return [...trailers.values()][0];
  }

  private addEntry(number: number, position: number, isPacked: boolean): void {
    this.entryCount++;
    if (!this.entries.has(number)) this.entries.set(number, { position, isPacked, value: undefined, isLoaded: false });
  }

  private readTable(parser: Parser): PdfDictionary {
    const expectNumber = (): number => parser.unsigned() ?? parser.fail("the cross-reference table is damaged");
    while (!parser.skipKeyword("trailer")) {
      const first = expectNumber();
      for (let i = 0, count = expectNumber(); i < count; i++) {
        const offset = expectNumber();
        expectNumber();
        if (parser.skipKeyword("n")) this.addEntry(first + i, offset, false);
        else parser.skipKeyword("f");
      }
    }
    const trailer = parser.value();
    if (!(trailer instanceof PdfDictionary)) return parser.fail("the trailer is no dictionary");
    const hybridSection = trailer.integer("XRefStm");
    if (hybridSection !== undefined) {
      const { entryCount } = this;
      this.readStreamSection(hybridSection);
      this.entryCount = entryCount;
    }
    return trailer;
  }

  private readStreamSection(offset: number): PdfDictionary {
    const stream = this.readAt(offset, undefined);
    const widths = stream instanceof PdfStream ? integers(stream.dictionary.raw("W")) : [];
    if (!(stream instanceof PdfStream) || widths.length !== 3 || widths[1] < 1 || widths.some((width) => width < 0)) {
      throw new PdfReadError(`there are no cross-references at offset ${offset}`);
    }
    const rows = decodeStream(stream);
    const ranges = integers(stream.dictionary.raw("Index") ?? [0, stream.dictionary.integer("Size") ?? 0]);
    let position = 0;
    const field = (width: number): number => {
      if (position + width > rows.length) throw new PdfReadError("the cross-reference stream ends early");
      let value = 0;
      for (let i = 0; i < width; i++) value = value * 256 + rows[position++];
      return value;
    };
    for (let range = 0; range + 1 < ranges.length; range += 2) {
      for (let i = 0; i < ranges[range + 1]; i++) {
        const type = widths[0] === 0 ? 1 : field(widths[0]);
        const place = field(widths[1]);
        field(widths[2]);
        if (type === 1 || type === 2) this.addEntry(ranges[range] + i, place, type === 2);
      }
    }
    return stream.dictionary;
  }

  private readAt(offset: number, expected: number | undefined): PdfValue {
    const parser: Parser = new Parser(this.data, offset, this);
    const number = parser.unsigned();
    const generation = parser.unsigned() ?? 0;
    if (number === undefined || number !== (expected ?? number) || !parser.skipKeyword("obj")) {
      throw new PdfReadError(`offset ${offset} is not the start of the object`);
    }
    const { encryption } = this;
    if (encryption !== undefined) {
      parser.decryptString = ({ bytes, isHex }) => {
        const plain = encryption.decrypt(toBuffer(bytes), "StrF", number, generation).toString("latin1");
        return new PdfString(isHex ? hexString(plain).slice(1, -1) : escapeString(plain), isHex);
      };
    }
    const value = parser.value();
    if (!(value instanceof PdfDictionary) || !parser.skipKeyword("stream")) return value;
    const stream: PdfStream = new PdfStream(value, () => {
      const bytes = this.streamBytes(parser.position, value.integer("Length"));
      if (encryption === undefined || !isEncrypted(stream, encryption)) return bytes;
      return encryption.decrypt(bytes, "StmF", number, generation);
    });
    return stream;
  }

  /** Trusts the length only if `endstream` follows. */
  private streamBytes(afterKeyword: number, length: number | undefined): Buffer {
    const { data } = this;
    let start = afterKeyword;
    if (data[start] === 13) start++;
    if (data[start] === 10) start++;
    if (length !== undefined && length >= 0 && new Parser(data, start + length, this).skipKeyword("endstream")) {
      return data.subarray(start, start + length);
    }
    let end = data.indexOf("endstream", start);
    if (end < 0) throw new PdfReadError(`the stream at offset ${start} has no end`);
    if (data[end - 1] === 10) end--;
    if (data[end - 1] === 13) end--;
    return data.subarray(start, end);
  }

  private readPacked(number: number, container: number): PdfValue {
    const { data, offsets } = this.objectStreams.get(container) ?? this.openObjectStream(container);
    const offset = offsets.get(number);
    if (offset === undefined) throw new PdfReadError(`it is missing from object stream ${container}`);
    return new Parser(data, offset, this).value();
  }

  private openObjectStream(number: number): ObjectStream {
    const stream = this.fetch(number);
    if (!(stream instanceof PdfStream)) throw new PdfReadError(`object ${number} is no object stream`);
    const opened: ObjectStream = { data: Buffer.alloc(0), offsets: new Map() };
    this.objectStreams.set(number, opened);
    opened.data = decodeStream(stream);
    const first = stream.dictionary.integer("First") ?? 0;
    const index = new Parser(opened.data, 0, this);
    for (let count = stream.dictionary.integer("N") ?? 0; count > 0; count--) {
      const member = index.unsigned();
      const offset = index.unsigned();
      if (member === undefined || offset === undefined) break;
      opened.offsets.set(member, first + offset);
    }
    return opened;
  }
}

function integers(value: PdfValue | undefined): number[] {
  return asList(value).map((item) => Math.trunc(asNumber(item) ?? 0));
}

function isEncrypted(stream: PdfStream, encryption: Encryption): boolean {
  const type = stream.dictionary.name("Type");
  if (type === "XRef" || (type === "Metadata" && !encryption.encryptsMetadata)) return false;
  return filterNames(stream)[0] !== "Crypt";
}
