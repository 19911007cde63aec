/** Writes a PNG by the cheapest route that gives LuaTeX's pixels. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { reference } from "../syntax.js";
import type { PdfWriter } from "../writer.js";
import { bitmapEntries, givenColorSpace, type Image, isAtLeast, requireSameSize, type WriteSettings } from "./image.js";
import { ColorType, damagedPng, fileGamma, filteredRows, type PngFile, parsePng, rowSize } from "./png-file.js";
import { type Conversion, decodePixels, type Pixels, type Raster } from "./png-pixels.js";

/** How far a raster's data is from being unfiltered rows. */
const enum Encoding {
  None,
  Filtered,
  FilteredAndDeflated,
}

/** On pixels, higher levels take several times as long and save about one percent. */
const MAX_COMPRESS_LEVEL = 6;

/** Why LuaTeX would decode the file rather than copy it. */
function copyObstacles(png: PngFile, conversion: Conversion, settings: WriteSettings): string[] {
  const isConverted = !conversion.keepsAlpha || (png.depth === 16 && !conversion.keeps16Bits);
  const reasons = [
    png.isInterlaced && "interlacing",
    png.colorType & (ColorType.Palette | ColorType.Alpha) && "colortype",
    settings.applyGamma && "gamma (1)",
    (fileGamma(png) ?? 1) !== 1 && "gamma (2)",
    (png.chunks.has("cHRM") || png.chunks.has("sRGB")) && "cHRM",
    ...["iCCP", "sBIT", "sRGB", "bKGD", "hIST", "tRNS", "sPLT"].filter((type) => png.chunks.has(type)),
  ].flatMap((reason) => (reason ? `skipped because of ${reason}` : []));
  return isConverted || settings.applyGamma || png.chunks.has("tRNS") ? ["failed", ...reasons] : reasons;
}

function gammaExponent(png: PngFile, settings: WriteSettings): number {
  if (!settings.applyGamma || settings.gamma <= 0 || settings.imageGamma <= 0) return 1;
  const exponent = 1000 / (settings.gamma * (fileGamma(png) ?? 1000 / settings.imageGamma));
  return Math.abs(exponent - 1) <= 0.05 ? 1 : exponent;
}

function checkedRows(png: PngFile): Buffer {
  const stride = rowSize(png.xSize, png.channels, png.depth) + 1;
  const rows = filteredRows(png, png.ySize * stride);
  for (let at = 0; at < rows.length; at += stride) if (rows[at] > 4) damagedPng("bad adaptive filter value");
  return rows;
}

/**
 * Takes some channels out of filtered rows. A filter predicts each byte from the same byte of neighbouring pixels,
 * so the result is validly filtered too, and nothing needs unfiltering.
 */
function selectChannels(png: PngFile, rows: Buffer, first: number, channels: number, depth: number): Raster {
  const { xSize, ySize } = png;
  const pixelBytes = (png.channels * png.depth) / 8;
  const [start, end, step] = [(first * png.depth) / 8, ((first + channels) * png.depth) / 8, png.depth / depth];
  const data = Buffer.allocUnsafe(ySize * (rowSize(xSize, channels, depth) + 1));
  for (let y = 0, from = 0, to = 0; y < ySize; y++) {
    data[to++] = rows[from++];
    for (let x = 0; x < xSize; x++, from += pixelBytes) {
      for (let i = start; i < end; i += step) data[to++] = rows[from + i];
    }
  }
  return { data, channels, depth };
}

function choosePixels(png: PngFile, conversion: Conversion, isPlain: boolean, level: number): [Pixels, Encoding] {
  const needsDecoding = png.isInterlaced || png.chunks.has("tRNS") || conversion.exponent !== 1;
  if (!isPlain && (needsDecoding || level <= 0)) return [decodePixels(png, conversion), Encoding.None];
  const hasAlpha = (png.colorType & ColorType.Alpha) !== 0;
  const depth = png.depth === 16 && !conversion.keeps16Bits ? 8 : png.depth;
  if (hasAlpha || depth !== png.depth) {
    const rows = checkedRows(png);
    const colors = selectChannels(png, rows, 0, png.channels - (hasAlpha ? 1 : 0), depth);
    const alpha = hasAlpha && conversion.keepsAlpha ? selectChannels(png, rows, colors.channels, 1, 8) : undefined;
    return [{ colors, alpha, palette: undefined }, Encoding.Filtered];
  }
  if (!isPlain || !png.isComplete) checkedRows(png);
  const colors = { data: Buffer.concat(png.compressedParts), channels: png.channels, depth };
  const palette = png.colorType & ColorType.Palette ? png.chunks.get("PLTE") : undefined;
  return [{ colors, alpha: undefined, palette }, Encoding.FilteredAndDeflated];
}

export function writePng(image: Image, data: Buffer, writer: PdfWriter, settings: WriteSettings): void {
  const png = parsePng(data);
  requireSameSize(image, png, "writepng");
  const conversion: Conversion = {
    keepsAlpha: isAtLeast(writer, 4),
    keeps16Bits: settings.hiColor && isAtLeast(writer, 5),
    exponent: gammaExponent(png, settings),
  };
  const obstacles = copyObstacles(png, conversion, settings);
  if (settings.inclusionErrorLevel > 1) for (const obstacle of obstacles) warn("pngcopy", obstacle);
  const level = Math.min(writer.compressLevel, MAX_COMPRESS_LEVEL);
  const [{ colors, alpha, palette }, encoding] = choosePixels(png, conversion, obstacles.length === 0, level);

  const writeRaster = (number: number, { data, channels, depth }: Raster, more: ByteString): void => {
    let entries = `${bitmapEntries(image)} /BitsPerComponent ${depth} ${more}`;
    if (encoding !== Encoding.None) {
      entries += ` /DecodeParms << /Colors ${channels} /Columns ${png.xSize} /BitsPerComponent ${depth} /Predictor 10 >>`;
    }
    if (encoding !== Encoding.FilteredAndDeflated) writer.writeStream(number, entries, data, level);
    else writer.writeEncodedStream(number, `${entries} /Filter /FlateDecode`, data);
  };
  let colorSpace = givenColorSpace(image);
  if (colorSpace === undefined && palette !== undefined) {
    const highest = Math.floor(palette.length / 3) - 1;
    colorSpace = `[ /Indexed /DeviceRGB ${highest} ${reference(writer.addStream("", palette))} ]`;
  }
  colorSpace ??= colors.channels === 3 ? "/DeviceRGB" : "/DeviceGray";
  const mask = alpha ? writer.reserve() : 0;
  writeRaster(image.objectNumber, colors, `/ColorSpace ${colorSpace}${alpha ? ` /SMask ${reference(mask)}` : ""}`);
  if (alpha) writeRaster(mask, alpha, "/ColorSpace /DeviceGray");
}
