import type { ByteString } from "../../core/bytes.js";
import { fatalError } from "../../core/errors.js";
import { readBytes } from "../../files/index.js";
import { reference } from "../syntax.js";

export type ImageType = "pdf" | "png" | "jpg" | "jp2" | "jbig2" | "stream" | "memstream";
export type PageBox = "none" | "media" | "crop" | "bleed" | "trim" | "art";

export const enum ImageState {
  New,
  Measured,
  Written,
}

export const enum ProcSet {
  ImageB = 1,
  ImageC = 2,
  ImageI = 4,
}

/** Plain data, so that it can be sent to another thread. Lengths are scaled points, bitmap sizes pixels. */
export interface Image {
  fileName?: ByteString;
  page: number;
  pageName?: ByteString;
  pageBox: PageBox;
  /** Left, bottom, right, top: replaces the page box. */
  boundingBox?: number[];
  /** More entries for the XObject's dictionary. */
  attributes?: ByteString;
  /** The object number of a colour space, or 0. */
  colorSpace: number;
  userPassword?: ByteString;
  ownerPassword?: ByteString;
  visibleFileName?: ByteString;
  /** The bytes of a stream image, or of a PDF file held in memory. */
  content?: Uint8Array;
  /** What a stream image leaves to its `attributes`. */
  omitType: boolean;
  omitBoundingBox: boolean;
  omitLength: boolean;

  /** Given by the document; 0 until then. The resource name is `/Im` and the index. */
  objectNumber: number;
  index: number;

  state: ImageState;
  type?: ImageType;
  path?: ByteString;
  pageCount: number;
  xSize: number;
  ySize: number;
  xOrigin: number;
  yOrigin: number;
  /** Dots per inch, or 0 if the file does not say. */
  xResolution: number;
  yResolution: number;
  /** Quarter turns, anticlockwise. */
  rotation: number;
  /** Exif's value. It is only reported, never applied. */
  orientation: number;
  colorDepth: number;
  procSets: number;
}

export interface ReadSettings {
  majorVersion: number;
  minorVersion: number;
  inclusionErrorLevel: number;
  ignoreUnknownImages: boolean;
}

/** The `\pdfvariable` values that writing depends on. */
export interface WriteSettings {
  hiColor: boolean;
  applyGamma: boolean;
  gamma: number;
  imageGamma: number;
  addFileName: boolean;
  suppressOptionalInfo: number;
  recompress: boolean;
  inclusionErrorLevel: number;
}

export function newImage(fields: Partial<Image> = {}): Image {
  return {
    page: 1,
    pageBox: "media",
    colorSpace: 0,
    omitType: false,
    omitBoundingBox: false,
    omitLength: false,
    objectNumber: 0,
    index: 0,
    state: ImageState.New,
    pageCount: 0,
    xSize: 0,
    ySize: 0,
    xOrigin: 0,
    yOrigin: 0,
    xResolution: 0,
    yResolution: 0,
    rotation: 0,
    orientation: 0,
    colorDepth: 0,
    procSets: 0,
    ...fields,
  };
}

/** Whether the image becomes a form XObject, measured in scaled points. */
export function isForm(image: Image): boolean {
  return image.type === "pdf" || image.type === "memstream" || image.type === "stream";
}

export function isAtLeast(version: { majorVersion: number; minorVersion: number }, minorVersion: number): boolean {
  return version.majorVersion > 1 || version.minorVersion >= minorVersion;
}

export function readImageFile(image: Image): Buffer {
  return readBytes(image.path ?? "") ?? fatalError("pdf backend", `reading image file '${image.path}' failed`);
}

export function dotsPerInch(dotsPerMeter: number): number {
  return Math.round(dotsPerMeter * 0.0254) | 0;
}

/** The entries that every bitmap's dictionary starts with. */
export function bitmapEntries(image: Image): ByteString {
  const attributes = image.attributes ? `\n${image.attributes}\n` : " ";
  return `/Type /XObject /Subtype /Image${attributes}/Width ${image.xSize} /Height ${image.ySize}`;
}

/** The document's colour space for the image, if it gave one. */
export function givenColorSpace(image: Image): ByteString | undefined {
  return image.colorSpace === 0 ? undefined : reference(image.colorSpace);
}

/** Files are read again when they are written, and something may have replaced them in between. */
export function requireSameSize(measured: Image, current: { xSize: number; ySize: number }, category: string): void {
  if (measured.xSize !== current.xSize || measured.ySize !== current.ySize) {
    fatalError(category, "image dimensions have changed");
  }
}
