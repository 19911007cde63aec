import { fatalError } from "../../core/errors.js";
import type { PdfWriter } from "../writer.js";
import { bitmapEntries, dotsPerInch, type Image, requireSameSize } from "./image.js";

/** The boxes inside `data` by type, up to the code stream. */
function readBoxes(data: Buffer | undefined): Map<string, Buffer> {
  const boxes = new Map<string, Buffer>();
  for (let at = 0; data !== undefined && at < data.length; ) {
    const type = data.toString("latin1", at + 4, at + 8);
    if (type === "jp2c") break;
    const isLong = data.readUInt32BE(at) === 1;
    const length = isLong ? Number(data.readBigUInt64BE(at + 8)) : data.readUInt32BE(at);
    if (length === 0) fatalError("readjp2", "LBox == 0");
    if (length < 8 || at + length > data.length) fatalError("readjp2", `${type.trim()} box size inconsistent`);
    boxes.set(type, data.subarray(at + (isLong ? 16 : 8), at + length));
    if (type === "jp2h") break;
    at += length;
  }
  return boxes;
}

export function measureJpeg2000(image: Image, data: Buffer): void {
  const file = readBoxes(data);
  if (!file.has("ftyp")) fatalError("readjp2", "missing ftyp box");
  const header = readBoxes(file.get("jp2h"));
  const size = header.get("ihdr") ?? fatalError("readjp2", "no ihdr box found");
  image.ySize = size.readInt32BE(0);
  image.xSize = size.readInt32BE(4);
  image.colorDepth = size.readUInt8(10) + 1;
  const resolutions = readBoxes(header.get("res "));
  const box = resolutions.get("resd") ?? resolutions.get("resc");
  if (box === undefined) return;
  [image.yResolution, image.xResolution] = [0, 1].map((axis) =>
    dotsPerInch((box.readUInt16BE(4 * axis) / box.readUInt16BE(4 * axis + 2)) * 10 ** box.readInt8(8 + axis)),
  );
}

export function writeJpeg2000(image: Image, data: Buffer, writer: PdfWriter): void {
  const current = { ...image };
  measureJpeg2000(current, data);
  requireSameSize(image, current, "writejp2");
  writer.writeEncodedStream(image.objectNumber, `${bitmapEntries(image)} /Filter /JPXDecode`, data);
}
