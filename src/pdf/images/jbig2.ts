/** JBIG2 files (ITU-T T.88, annex D) are cut into segments, which PDF embeds page by page. */
import type { ByteString } from "../../core/bytes.js";
import { fatalError } from "../../core/errors.js";
import { reference } from "../syntax.js";
import type { PdfWriter } from "../writer.js";
import { bitmapEntries, dotsPerInch, type Image } from "./image.js";

const enum SegmentType {
  PageInformation = 48,
  EndOfPage = 49,
  EndOfStripe = 50,
  EndOfFile = 51,
}

interface Segment {
  type: number;
  /** 0 for segments that all pages share. */
  page: number;
  /** As PDF wants it: every page is page 1. */
  header: Buffer;
  length: number;
  data: Buffer;
}

const KNOWN_TYPES = [0, 4, 6, 7, 16, 20, 22, 23, 36, 38, 39, 40, 42, 43, 48, 49, 50, 51, 52, 53, 62];

function fail(message: string): never {
  return fatalError("readjbig2", message);
}

function readSegmentHeader(file: Buffer, start: number): Segment {
  const number = file.readUInt32BE(start);
  const flags = file.readUInt8(start + 4);
  if (!KNOWN_TYPES.includes(flags & 63)) fail("unknown segment type file");
  const hasLongCount = file.readUInt8(start + 5) >> 5 === 7;
  const referred = hasLongCount ? file.readUInt32BE(start + 5) & 0x1fffffff : file[start + 5] >> 5;
  const countSize = hasLongCount ? 4 + Math.ceil((referred + 1) / 8) : 1;
  const pageOffset = 5 + countSize + referred * (number <= 256 ? 1 : number <= 65536 ? 2 : 4);
  const pageSize = flags & 64 ? 4 : 1;
  const page = file.readUIntBE(start + pageOffset, pageSize);
  const length = file.readUInt32BE(start + pageOffset + pageSize);
  const header = Buffer.from(file.subarray(start, start + pageOffset + pageSize + 4));
  header.writeUIntBE(Math.min(page, 1), pageOffset, pageSize);
  return { type: flags & 63, page, header, length, data: Buffer.alloc(0) };
}

function readSegments(file: Buffer): Segment[] {
  if (file.toString("latin1", 0, 8) !== "\x97JB2\r\n\x1a\n") fail("ID string missing");
  const isSequential = (file[8] & 1) !== 0;
  let position = file[8] & 2 ? 9 : 13;
  const takeData = (segment: Segment): void => {
    if (position + segment.length > file.length) fail("premature end file");
    segment.data = file.subarray(position, (position += segment.length));
  };
  const segments: Segment[] = [];
  while (position < file.length) {
    const segment = readSegmentHeader(file, position);
    position += segment.header.length;
    if (segment.type === SegmentType.EndOfFile) break;
    if (isSequential) takeData(segment);
    segments.push(segment);
  }
  if (!isSequential) segments.forEach(takeData);
  return segments.filter((segment) => segment.type !== SegmentType.EndOfPage);
}

export function measureJbig2(image: Image, file: Buffer): void {
  if (image.page < 1) fail("page must be > 0");
  const segments = readSegments(file).filter((segment) => segment.page === image.page);
  const information = segments.find((segment) => segment.type === SegmentType.PageInformation)?.data;
  if (information === undefined) fail(`page ${image.page} not found in image file`);
  const lastStripe = segments.findLast((segment) => segment.type === SegmentType.EndOfStripe)?.data;
  const isStriped = information.readInt16BE(17) < 0;
  image.pageCount = file[8] < 2 ? file.readInt32BE(9) : 0;
  image.xSize = information.readInt32BE(0);
  image.ySize = isStriped ? (lastStripe?.readInt32BE(0) ?? 0) : information.readInt32BE(4);
  image.xResolution = dotsPerInch(information.readUInt32BE(8));
  image.yResolution = dotsPerInch(information.readUInt32BE(12));
  image.colorDepth = 1;
}

/** `globals` holds the object of each file's shared segments, once written. */
export function writeJbig2(image: Image, file: Buffer, writer: PdfWriter, globals: Map<ByteString, number>): void {
  const segments = readSegments(file);
  const bytesOfPage = (page: number): Buffer =>
    Buffer.concat(segments.flatMap((segment) => (segment.page === page ? [segment.header, segment.data] : [])));
  let entries = `${bitmapEntries(image)} /ColorSpace /DeviceGray /BitsPerComponent 1 /Filter [ /JBIG2Decode ]`;
  if (segments.some((segment) => segment.page === 0)) {
    const path = image.path ?? "";
    const shared = globals.get(path) ?? writer.addStream("", bytesOfPage(0), 0);
    globals.set(path, shared);
    entries += ` /DecodeParms [ << /JBIG2Globals ${reference(shared)} >> ]`;
  }
  writer.writeEncodedStream(image.objectNumber, entries, bytesOfPage(image.page));
}
