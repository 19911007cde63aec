import { checkDecodedSize } from "../../core/decoded-size.js";
import { fatalError } from "../../core/errors.js";
import { inflate } from "../reader/filters.js";
import { dotsPerInch, type Image, ProcSet } from "./image.js";

/** The bits of a PNG colour type. */
export const enum ColorType {
  Palette = 1,
  Color = 2,
  Alpha = 4,
}

export interface PngFile {
  xSize: number;
  ySize: number;
  depth: number;
  colorType: number;
  /** Samples in a pixel as stored, alpha included. */
  channels: number;
  isInterlaced: boolean;
  /** The chunks before the pixel data, by type. */
  chunks: Map<string, Buffer>;
  compressedParts: Buffer[];
  isComplete: boolean;
}

const DEPTHS: Record<number, number[]> = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };

/** LuaTeX says only "internal error", whatever is wrong with the file. */
export function damagedPng(cause: string): never {
  return fatalError("readpng", `internal error (${cause})`);
}

function checksum(data: Buffer): number {
  let crc = -1;
  for (const byte of data) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

export function parsePng(data: Buffer): PngFile {
  if (data.toString("latin1", 0, 8) !== "\x89PNG\r\n\x1a\n") damagedPng("not a PNG file");
  const chunks = new Map<string, Buffer>();
  const compressedParts: Buffer[] = [];
  let type = "";
  for (let at = 8, end = 0; type !== "IEND" && at + 8 <= data.length; at = end + 4) {
    type = data.toString("latin1", at + 4, at + 8);
    end = at + 8 + data.readUInt32BE(at);
    const content = data.subarray(at + 8, end);
    if (type === "IDAT") compressedParts.push(content);
    else if (compressedParts.length > 0 || end + 4 > data.length) continue;
    else if (content.length > 768 || checksum(data.subarray(at + 4, end)) === data.readInt32BE(end)) {
      if (!chunks.has(type)) chunks.set(type, content);
    } else if (type === "IHDR" || type === "PLTE") damagedPng(`${type}: CRC error`);
  }
  const header = chunks.get("IHDR");
  if (compressedParts.length === 0) damagedPng("the file ends before its pixel data");
  if (header?.length !== 13) damagedPng("missing IHDR");
  const [xSize, ySize, depth, colorType] = [header.readInt32BE(0), header.readInt32BE(4), header[8], header[9]];
  if (xSize <= 0 || ySize <= 0 || !DEPTHS[colorType]?.includes(depth) || header[12] > 1)
    damagedPng("invalid IHDR data");
  const hasPalette = (colorType & ColorType.Palette) !== 0;
  if (hasPalette && (chunks.get("PLTE")?.length ?? 0) < 3) damagedPng("missing PLTE before IDAT");
  const channels = (!hasPalette && colorType & ColorType.Color ? 3 : 1) + (colorType & ColorType.Alpha ? 1 : 0);
  const keySize = chunks.get("tRNS")?.length ?? 0;
  if (colorType & ColorType.Alpha || (hasPalette ? keySize === 0 : keySize !== 2 * channels)) chunks.delete("tRNS");
  const [isInterlaced, isComplete] = [header[12] === 1, type === "IEND"];
  return { xSize, ySize, depth, colorType, channels, isInterlaced, chunks, compressedParts, isComplete };
}

export function measurePng(image: Image, data: Buffer): void {
  const { xSize, ySize, depth, colorType, chunks } = parsePng(data);
  Object.assign(image, { xSize, ySize, colorDepth: depth });
  image.procSets = colorType & ColorType.Color ? ProcSet.ImageC : ProcSet.ImageB;
  if (colorType & ColorType.Palette) image.procSets |= ProcSet.ImageI;
  const density = chunks.get("pHYs");
  if (density?.length !== 9 || density[8] !== 1) return;
  image.xResolution = dotsPerInch(density.readUInt32BE(0));
  image.yResolution = dotsPerInch(density.readUInt32BE(4));
}

/** The gamma that the file was made for, if it says. */
export function fileGamma({ chunks }: PngFile): number | undefined {
  if (chunks.has("sRGB")) return 0.45455;
  const gamma = chunks.get("gAMA");
  return (gamma?.length === 4 && gamma.readUInt32BE(0) / 100000) || undefined;
}

export function rowSize(pixels: number, channels: number, depth: number): number {
  return Math.ceil((pixels * channels * depth) / 8);
}

/** The first `size` bytes of the pixel data, in which each row starts with its filter. */
export function filteredRows(png: PngFile, size: number): Buffer {
  checkDecodedSize(size);
  const rows = inflate(Buffer.concat(png.compressedParts));
  if (rows.length < size) damagedPng("not enough image data");
  return rows.subarray(0, size);
}
