import { fatalError, warn } from "../../core/errors.js";
import type { PdfWriter } from "../writer.js";
import { bitmapEntries, dotsPerInch, givenColorSpace, type Image, ProcSet, requireSameSize } from "./image.js";

const enum Marker {
  Baseline = 0xc0,
  Progressive = 0xc2,
  Jfif = 0xe0,
  Exif = 0xe1,
}

const enum ExifTag {
  Orientation = 274,
  XResolution = 282,
  YResolution = 283,
  ResolutionUnit = 296,
  PixelUnit = 0x5110,
  XPixelsPerUnit = 0x5111,
  YPixelsPerUnit = 0x5112,
}

const UNSUPPORTED_FRAMES = [3, 5, 6, 7, 9, 10, 11, 13, 14, 15];
const COLOR_SPACES: Record<number, string> = {
  1: "/DeviceGray",
  3: "/DeviceRGB",
  4: "/DeviceCMYK /Decode [ 1 0 1 0 1 0 1 0 ]",
};

function fail(message: string): never {
  return fatalError("readjpg", message);
}

/** The numeric fields of the first directory, with fractions cut to whole numbers as LuaTeX does. */
function exifFields(segment: Buffer): Map<number, number> | undefined {
  const tiff = segment.subarray(
    Math.max(
      0,
      segment.findIndex((byte) => byte !== 0),
    ),
  );
  const signature = tiff.toString("latin1", 0, 4);
  if (signature !== "MM\0*" && signature !== "II*\0") return undefined;
  const read = (at: number, size: number): number => {
    if (at + size > tiff.length) return 0;
    return signature[0] === "M" ? tiff.readUIntBE(at, size) : tiff.readUIntLE(at, size);
  };
  const fields = new Map<number, number>();
  const directory = read(4, 4);
  for (let count = read(directory, 2), at = directory + 2; count > 0; count--, at += 12) {
    const type = read(at + 2, 2);
    let value = read(at + 8, type === 1 || type === 7 ? 1 : type === 3 || type === 8 ? 2 : 4);
    if (type === 5 || type === 10) value = Math.trunc(read(value, 4) / read(value + 4, 4));
    const isResolution = read(at, 2) === ExifTag.XResolution || read(at, 2) === ExifTag.YResolution;
    if (Number.isFinite(value) && (!isResolution || type === 5 || type === 10)) fields.set(read(at, 2), value);
  }
  return fields;
}

function exifResolution(fields: Map<number, number>): number[] | undefined {
  const pair = (xTag: ExifTag, yTag: ExifTag): number[] => [xTag, yTag].flatMap((tag) => fields.get(tag) ?? []);
  const unit = fields.get(ExifTag.ResolutionUnit) ?? 2;
  const perUnit = pair(ExifTag.XResolution, ExifTag.YResolution);
  if (perUnit.length === 2 && (unit === 2 || unit === 3)) {
    return perUnit.map((dots) => Math.round(unit === 3 ? dots * 2.54 : dots) | 0);
  }
  const perMeter = pair(ExifTag.XPixelsPerUnit, ExifTag.YPixelsPerUnit);
  return perMeter.length === 2 && fields.get(ExifTag.PixelUnit) === 1 ? perMeter.map(dotsPerInch) : undefined;
}

function readExif(image: Image, segment: Buffer): void {
  const fields = exifFields(segment);
  if (fields === undefined) return;
  image.orientation = fields.get(ExifTag.Orientation) ?? 1;
  const [x, y] = exifResolution(fields) ?? [];
  if (x === undefined) return;
  const found = `Exif resolution ${x}dpi x ${y}dpi`;
  if (x <= 0 || y <= 0) {
    warn("readjpg", `Bad ${found} (zero or negative value of a signed integer)`);
    return;
  }
  const { xResolution, yResolution } = image;
  if (xResolution !== 0 && yResolution !== 0 && (x !== xResolution || y !== yResolution)) {
    warn("readjpg", `${found} differs from the input resolution ${xResolution}dpi x ${yResolution}dpi`);
  }
  if (x === 1 || y === 1) warn("readjpg", `${found} looks weird`);
  image.xResolution = x;
  image.yResolution = y;
}

function readJfif(image: Image, segment: Buffer): void {
  const unit = segment[2];
  const [x, y] = [3, 5].map((at) => Math.trunc(segment.readUInt16BE(at) * (unit === 1 ? 1 : unit === 2 ? 2.54 : 0)));
  if (unit === 1 && (x === 1 || y === 1)) warn("readjpg", `unusual resolution of ${x}dpi by ${y}dpi`);
  image.xResolution = x;
  image.yResolution = y;
}

/** Gives the number of colour components. */
export function measureJpeg(image: Image, data: Buffer, allowsProgressive: boolean): number {
  if (data.readUInt16BE(0) !== 0xffd8) fail("no header found");
  image.xResolution = image.yResolution = 0;
  let components = 0;
  for (let at = 0; data[at] === 0xff && at + 4 <= data.length; ) {
    const marker = data[at + 1];
    if (marker === 0xff || marker === 1 || (marker >= 0xd0 && marker <= 0xd9)) {
      at += marker === 0xff ? 1 : 2;
      continue;
    }
    const segment = data.subarray(at + 4, at + 2 + data.readUInt16BE(at + 2));
    const signature = segment.toString("latin1", 0, 5);
    const frameType = marker - Marker.Baseline;
    if (UNSUPPORTED_FRAMES.includes(frameType)) fail(`unsupported compression SOF_${frameType}`);
    if (marker === Marker.Progressive && !allowsProgressive) fail("progressive DCT with PDF-1.2 is not permitted");
    if (marker >= Marker.Baseline && marker <= Marker.Progressive) {
      image.colorDepth = segment[0];
      image.ySize = segment.readUInt16BE(1);
      image.xSize = segment.readUInt16BE(3);
      components = segment.readUInt8(5);
      if (COLOR_SPACES[components] === undefined) fail(`unsupported color space ${components}`);
    } else if (marker === Marker.Jfif && signature === "JFIF\0") readJfif(image, segment.subarray(5));
    else if (marker === Marker.Exif && signature === "Exif\0") readExif(image, segment.subarray(5));
    at += 4 + segment.length;
  }
  if (components === 0) fail("no marker found");
  image.procSets = components === 1 ? ProcSet.ImageB : ProcSet.ImageC;
  image.xResolution ||= image.yResolution;
  image.yResolution ||= image.xResolution;
  return components;
}

export function writeJpeg(image: Image, data: Buffer, writer: PdfWriter): void {
  const current = { ...image };
  const components = measureJpeg(current, data, true);
  requireSameSize(image, current, "writejpg");
  const colors = `/BitsPerComponent ${image.colorDepth} /ColorSpace ${givenColorSpace(image) ?? COLOR_SPACES[components]}`;
  writer.writeEncodedStream(image.objectNumber, `${bitmapEntries(image)} ${colors} /Filter /DCTDecode`, data);
}
