import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { decodeStream } from "../reader/filters.js";
import {
  PdfDictionary,
  PdfName,
  PdfReal,
  PdfReference,
  PdfStream,
  PdfString,
  type PdfValue,
  resolve,
} from "../reader/values.js";
import { pdfName, real, reference } from "../syntax.js";
import { Packing, type PdfWriter } from "../writer.js";

const REVERSIBLE_FILTER = /^(ASCIIHex|ASCII85|RunLength|Flate|LZW)Decode$/;

/** Copies objects from one source file. Each is written once, however many pages use it. */
export class ObjectCopier {
  private readonly numbers = new Map<number, number>();
  private readonly pending: [from: PdfReference, to: number][] = [];

  constructor(private readonly writer: PdfWriter) {}

  /** The source text of a value. What it refers to is queued for `flush`. */
  serialize(value: PdfValue): ByteString {
    if (value instanceof PdfReference) return reference(this.numberFor(value));
    if (value instanceof PdfName) return pdfName(value.text);
    if (value instanceof PdfReal) return real(value.value);
    if (value instanceof PdfString) return value.isHex ? `<${value.source}>` : `(${value.source})`;
    if (value instanceof PdfDictionary) return `<< ${this.entries(value, () => true)} >>`;
    if (Array.isArray(value)) return `[ ${value.map((item) => this.serialize(item)).join(" ")} ]`;
    return value instanceof PdfStream ? "null" : `${value}`;
  }

  entries({ keys, values }: PdfDictionary, isWanted: (key: ByteString) => boolean): ByteString {
    return keys.flatMap((key, i) => (isWanted(key) ? `${pdfName(key)} ${this.serialize(values[i])}` : [])).join(" ");
  }

  numberFor(source: PdfReference): number {
    let number = this.numbers.get(source.number);
    if (number === undefined) {
      number = this.writer.reserve();
      this.numbers.set(source.number, number);
      this.pending.push([source, number]);
    }
    return number;
  }

  /** Writes the queued objects, and those that they refer to. */
  flush(recodesStreams: boolean): void {
    for (const [source, number] of this.pending) {
      const value = resolve(source);
      if (value instanceof PdfStream) this.writeStream(number, value, recodesStreams);
      else if (value !== undefined) this.writer.writeObject(number, this.serialize(value), Packing.Copied);
      else warn("pdf inclusion", `ignoring missing object ${source.number}, case 1\n`);
    }
    this.pending.length = 0;
  }

  private writeStream(number: number, stream: PdfStream, recodes: boolean): void {
    const { dictionary } = stream;
    if (recodes && REVERSIBLE_FILTER.test(dictionary.name("Filter") ?? "")) {
      const entries = this.entries(dictionary, (key) => !["Filter", "DecodeParms", "Length", "DL"].includes(key));
      this.writer.writeStream(number, entries, decodeStream(stream));
      return;
    }
    // LuaTeX copies an indirect length too, and documents can see object numbers.
    this.serialize(dictionary.raw("Length") ?? null);
    const entries = this.entries(dictionary, (key) => key !== "Length");
    this.writer.writeEncodedStream(number, entries, stream.encoded());
  }
}
