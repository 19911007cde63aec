/** The slow way to a PNG's pixels, for files that are interlaced, have a transparent colour or need gamma applied. */
import { checkDecodedSize } from "../../core/decoded-size.js";
import { getSample, setSample, undoPngFilters } from "../reader/predictors.js";
import { ColorType, filteredRows, type PngFile, rowSize } from "./png-file.js";

/** Unfiltered rows of packed samples. */
export interface Raster {
  data: Uint8Array;
  channels: number;
  depth: number;
}

export interface Conversion {
  keepsAlpha: boolean;
  keeps16Bits: boolean;
  /** The power that colour samples are raised to. */
  exponent: number;
}

export interface Pixels {
  colors: Raster;
  alpha: Raster | undefined;
  palette: Uint8Array | undefined;
}

/** For each pass: its first column and row, and the steps between them. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function unfilteredRows(png: PngFile): Uint8Array {
  const { xSize, ySize, channels, depth } = png;
  // A palette or a transparent colour is expanded, at most to four channels of whole bytes.
  checkDecodedSize(png.colorType & ColorType.Palette ? 4 * xSize * ySize : xSize * ySize * channels);
  const passes = (png.isInterlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, xStep, yStep]) => {
    const columns = Math.ceil((xSize - left) / xStep);
    const rows = columns > 0 ? Math.max(0, Math.ceil((ySize - top) / yStep)) : 0;
    return { left, top, xStep, yStep, columns, rows, rowBytes: rowSize(columns, channels, depth) };
  });
  const totalSize = passes.reduce((sum, pass) => sum + pass.rows * (pass.rowBytes + 1), 0);
  const filtered = filteredRows(png, totalSize);
  const [pixelBytes, fullRowBytes] = [rowSize(1, channels, depth), rowSize(xSize, channels, depth)];
  if (!png.isInterlaced) return undoPngFilters(filtered, fullRowBytes, pixelBytes);
  const result = Buffer.alloc(ySize * fullRowBytes);
  let start = 0;
  for (const { left, top, xStep, yStep, columns, rows, rowBytes } of passes) {
    const pass = undoPngFilters(filtered.subarray(start, (start += rows * (rowBytes + 1))), rowBytes, pixelBytes);
    for (let y = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++) {
        for (let i = 0; i < channels; i++) {
          const sample = getSample(pass, y * rowBytes, x * channels + i, depth);
          setSample(result, (top + y * yStep) * fullRowBytes, (left + x * xStep) * channels + i, depth, sample);
        }
      }
    }
  }
  return result;
}

/** What each sample of `fromDepth` bits becomes. */
function sampleTable(fromDepth: number, toDepth: number, exponent: number): Uint16Array {
  const [fromTop, toTop] = [2 ** fromDepth - 1, 2 ** toDepth - 1];
  return new Uint16Array(fromTop + 1).map((_, sample) =>
    exponent === 1 && fromDepth > toDepth ? sample >> 8 : Math.round(toTop * (sample / fromTop) ** exponent),
  );
}

function expandPalette(png: PngFile, source: Uint8Array, palette: Uint8Array, opacities: Uint8Array): Raster[] {
  const { xSize, ySize, depth } = png;
  const colors = Buffer.alloc(3 * xSize * ySize);
  const alpha = Buffer.alloc(xSize * ySize);
  const rowBytes = rowSize(xSize, 1, depth);
  for (let y = 0, pixel = 0; y < ySize; y++) {
    for (let x = 0; x < xSize; x++, pixel++) {
      const index = getSample(source, y * rowBytes, x, depth);
      for (let i = 0; i < 3; i++) colors[3 * pixel + i] = palette[3 * index + i];
      alpha[pixel] = index < opacities.length ? opacities[index] : 255;
    }
  }
  return [
    { data: colors, channels: 3, depth: 8 },
    { data: alpha, channels: 1, depth: 8 },
  ];
}

function convertSamples(png: PngFile, source: Uint8Array, { keeps16Bits, exponent }: Conversion): Raster[] {
  const { xSize, ySize, channels, depth } = png;
  const key = png.chunks.get("tRNS");
  const hasAlpha = (png.colorType & ColorType.Alpha) !== 0;
  const colorCount = hasAlpha ? channels - 1 : channels;
  const newDepth = depth === 16 ? (keeps16Bits ? 16 : 8) : key ? 8 : depth;
  const table = sampleTable(depth, newDepth, exponent);
  const [rowBytes, newRowBytes] = [rowSize(xSize, channels, depth), rowSize(xSize, colorCount, newDepth)];
  const colors = Buffer.alloc(ySize * newRowBytes);
  const alpha = Buffer.alloc(hasAlpha || key ? xSize * ySize : 0);
  for (let y = 0; y < ySize; y++) {
    for (let x = 0; x < xSize; x++) {
      let opacity = 0;
      for (let i = 0; i < colorCount; i++) {
        const sample = getSample(source, y * rowBytes, x * channels + i, depth);
        setSample(colors, y * newRowBytes, x * colorCount + i, newDepth, table[sample]);
        if (key && sample !== getSample(key, 0, i, 16)) opacity = 255;
      }
      if (hasAlpha) opacity = getSample(source, y * rowBytes, x * channels + colorCount, depth) >> (depth - 8);
      if (alpha.length > 0) alpha[y * xSize + x] = opacity;
    }
  }
  const rasters = [{ data: colors, channels: colorCount, depth: newDepth }];
  return alpha.length > 0 ? [...rasters, { data: alpha, channels: 1, depth: 8 }] : rasters;
}

export function decodePixels(png: PngFile, conversion: Conversion): Pixels {
  const source = unfilteredRows(png);
  let rasters: Raster[];
  if (png.colorType & ColorType.Palette) {
    const table = sampleTable(8, 8, conversion.exponent);
    const palette = Uint8Array.from(png.chunks.get("PLTE") ?? [], (sample) => table[sample]);
    const opacities = png.chunks.get("tRNS");
    if (!opacities) return { colors: { data: source, channels: 1, depth: png.depth }, alpha: undefined, palette };
    rasters = expandPalette(png, source, palette, opacities);
  } else rasters = convertSamples(png, source, conversion);
  return { colors: rasters[0], alpha: conversion.keepsAlpha ? rasters[1] : undefined, palette: undefined };
}
