import type { ByteString } from "../../core/bytes.js";
import { checkDecodedSize, decodeWithinLimit } from "../../core/decoded-size.js";
import { loadPackage } from "../../core/load-on-demand.js";
import { undoPngFilters, undoTiffPredictor } from "./predictors.js";
import { asDictionary, asList, asName, decodeHex, type PdfDictionary, PdfReadError, type PdfStream } from "./values.js";

/** Inflates zlib data. As in PDF viewers, a missing end or a wrong checksum is forgiven. */
export function inflate(data: Uint8Array): Buffer {
  const zlib = loadPackage<typeof import("node:zlib")>("node:zlib");
  const options = { finishFlush: zlib.constants.Z_SYNC_FLUSH };
  try {
    return decodeWithinLimit((limit) => zlib.inflateRawSync(data.subarray(2), { ...options, ...limit }));
  } catch (error) {
    if (!(error instanceof Error && "errno" in error)) throw error;
    throw new PdfReadError(`compressed data is damaged (${error.message})`);
  }
}

function decodeAscii85(data: Buffer): Buffer {
  const text = data
    .toString("latin1")
    .replace(/^<~|~.*|[^!-uz]/gs, "")
    .replaceAll("z", "!!!!!");
  const padding = (5 - (text.length % 5)) % 5;
  const digits = text + "u".repeat(padding);
  const result = Buffer.alloc((digits.length / 5) * 4);
  for (let group = 0; group < digits.length / 5; group++) {
    let value = 0;
    for (let i = 0; i < 5; i++) value = value * 85 + digits.charCodeAt(group * 5 + i) - 33;
    result.writeUInt32BE(value >>> 0, group * 4);
  }
  return result.subarray(0, result.length - padding);
}

function decodeRunLength(data: Buffer): Buffer {
  function forEachRun(visit: (at: number, length: number, start: number) => void): number {
    let size = 0;
    for (let at = 0; at + 1 < data.length && data[at] !== 128; at += data[at] < 128 ? data[at] + 2 : 2) {
      const length = data[at] < 128 ? Math.min(data[at] + 1, data.length - at - 1) : 257 - data[at];
      visit(at, length, size);
      size += length;
    }
    return size;
  }
  const size = forEachRun(() => {});
  checkDecodedSize(size);
  const result = Buffer.alloc(size);
  forEachRun((at, length, start) => {
    if (data[at] < 128) data.copy(result, start, at + 1, at + 1 + length);
    else result.fill(data[at + 1], start, start + length);
  });
  return result;
}

/** Every LZW code stands for a stretch of the output so far, so the table holds only starts and lengths. */
function decodeLzw(data: Buffer, earlyChange: number): Buffer {
  const [CLEAR, END, FIRST_CODE, MAX_CODES] = [256, 257, 258, 4096];
  const starts = new Int32Array(MAX_CODES);
  const lengths = new Int32Array(MAX_CODES);
  let result = Buffer.alloc(4 * data.length + MAX_CODES);
  let size = 0;
  let nextCode = FIRST_CODE;
  for (let bit = 0; ; ) {
    const width = Math.min(12, 32 - Math.clz32(nextCode - 1 + earlyChange));
    if (bit + width > 8 * data.length) break;
    const window = (data[bit >> 3] << 16) | (data[(bit >> 3) + 1] << 8) | data[(bit >> 3) + 2];
    const code = (window >> (24 - width - (bit & 7))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      nextCode = FIRST_CODE;
      continue;
    }
    if (code >= nextCode) throw new PdfReadError("LZW data is damaged");
    if (size + MAX_CODES > result.length) {
      checkDecodedSize(size);
      result = Buffer.concat([result], 2 * result.length);
    }
    const start = size;
    if (code < CLEAR) result[size++] = code;
    else for (let i = 0; i < lengths[code]; i++) result[size++] = result[starts[code] + i];
    if (nextCode < MAX_CODES) {
      starts[nextCode] = start;
      lengths[nextCode++] = size - start + 1;
    }
  }
  return result.subarray(0, size);
}

function undoPredictor(data: Buffer, parameters: PdfDictionary | undefined): Buffer {
  const predictor = parameters?.integer("Predictor") ?? 1;
  if (parameters === undefined || predictor < 2) return data;
  const columns = parameters.integer("Columns") ?? 1;
  const colors = parameters.integer("Colors") ?? 1;
  const bits = parameters.integer("BitsPerComponent") ?? 8;
  if (columns < 1 || colors < 1 || bits < 1) throw new PdfReadError("a stream's predictor has invalid parameters");
  if (predictor === 2) return undoTiffPredictor(data, columns, colors, bits);
  return undoPngFilters(data, Math.ceil((columns * colors * bits) / 8), Math.ceil((colors * bits) / 8));
}

function applyFilter(name: ByteString, data: Buffer, parameters: PdfDictionary | undefined): Buffer | undefined {
  switch (name) {
    case "FlateDecode":
      return undoPredictor(inflate(data), parameters);
    case "LZWDecode":
      return undoPredictor(decodeLzw(data, parameters?.integer("EarlyChange") ?? 1), parameters);
    case "ASCIIHexDecode":
      return decodeHex(data.toString("latin1").replace(/>.*/s, ""));
    case "ASCII85Decode":
      return decodeAscii85(data);
    case "RunLengthDecode":
      return decodeRunLength(data);
    case "Crypt":
      return data;
    default:
      return undefined;
  }
}

export function filterNames(stream: PdfStream): ByteString[] {
  return asList(stream.dictionary.raw("Filter")).map((filter) => asName(filter) ?? "");
}

/** The bytes of a stream with its filters undone, up to the first image filter (DCT, JPX, JBIG2, CCITT). */
export function decodeStream(stream: PdfStream): Buffer {
  const parameters = asList(stream.dictionary.raw("DecodeParms"));
  let data = stream.encoded();
  for (const [index, name] of filterNames(stream).entries()) {
    const decoded = applyFilter(name, data, asDictionary(parameters[index]));
    if (decoded === undefined) break;
    data = decoded;
  }
  return data;
}
