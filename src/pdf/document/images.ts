/** The document's images. Each is written after the first page that shows it. */
import { values } from "../../core/parameters.js";
import { clamp, RUNNING } from "../../core/scaled.js";
import { type Image, ImageWriter, placeImage, readImage, scaleImage, type WriteSettings } from "../images/index.js";
import { roundAway } from "../syntax.js";
import type { Extent } from "./areas.js";
import { drawExternalObject } from "./graphics.js";
import { checkObjectType, newObject } from "./objects.js";
import { fixedSetting } from "./start.js";
import { backendError, currentSheet, documentHost, pdfDocument } from "./state.js";
import { PdfInt } from "./variables.js";

export interface ImageTable {
  /** An image's index is one more than its place here. */
  readonly list: Image[];
  readonly byObject: Map<number, Image>;
  readonly sizes: Map<Image, ImageSize>;
  readonly writer: ImageWriter;
}

export interface ImageSize {
  readonly extent: Extent;
  readonly transform: number;
}

const NATURAL_SIZE: ImageSize = { extent: { width: RUNNING, height: RUNNING, depth: RUNNING }, transform: 0 };

function imageTable(): ImageTable {
  pdfDocument.images ??= {
    list: [],
    byObject: new Map(),
    sizes: new Map(),
    writer: new ImageWriter(pdfDocument.writer),
  };
  return pdfDocument.images;
}

export function imageWriter(): ImageWriter {
  return imageTable().writer;
}

/** Gives an image its object number and its index. */
export function registerImage(image: Image): void {
  const { list, byObject } = imageTable();
  image.objectNumber = newObject("ximage");
  image.index = list.push(image);
  byObject.set(image.objectNumber, image);
}

export function imageAt(index: number): Image {
  return imageTable().list[index - 1] ?? backendError(`there is no image with index ${index}`);
}

export function imageOfObject(number: number): Image {
  checkObjectType(number, "ximage");
  return imageTable().byObject.get(number) as Image;
}

/** Records the size that an image has where none is asked for. */
export function saveImageSize(image: Image, size: ImageSize): void {
  imageTable().sizes.set(image, size);
}

/** The size with its running dimensions worked out. */
export function resolveImageSize(image: Image, { extent, transform }: ImageSize): ImageSize {
  return { extent: scaleImage(image, extent, transform, values[PdfInt.ImageResolution]), transform };
}

export function savedImageSize(image: Image): ImageSize {
  return resolveImageSize(image, imageTable().sizes.get(image) ?? NATURAL_SIZE);
}

/** Finds an image's file and measures it. */
export function scanImageFile(image: Image): void {
  readImage(image, {
    majorVersion: values[PdfInt.MajorVersion],
    minorVersion: values[PdfInt.MinorVersion],
    inclusionErrorLevel: values[PdfInt.InclusionErrorLevel],
    ignoreUnknownImages: values[PdfInt.IgnoreUnknownImages] > 0,
  });
}

function writeSettings(): WriteSettings {
  return {
    hiColor: fixedSetting(PdfInt.ImageHiColor) > 0,
    applyGamma: fixedSetting(PdfInt.ImageApplyGamma) > 0,
    gamma: clamp(fixedSetting(PdfInt.Gamma), 0, 1000000),
    imageGamma: clamp(fixedSetting(PdfInt.ImageGamma), 0, 1000000),
    recompress: fixedSetting(PdfInt.Recompress) > 0,
    addFileName: values[PdfInt.ImageAddFileName] > 0,
    suppressOptionalInfo: values[PdfInt.SuppressOptionalInfo],
    inclusionErrorLevel: values[PdfInt.InclusionErrorLevel],
  };
}

export function writeImageNow(image: Image): void {
  documentHost.startOutput();
  if (pdfDocument.isDraft || pdfDocument.writer.isWritten(image.objectNumber)) return;
  imageWriter().write(image, writeSettings());
}

/** Copies an object of a PDF image's file into the document, and gives its number there. */
export function copyImageObject(image: Image, number: number): number {
  documentHost.startOutput();
  return imageWriter().copyObject(image, number, writeSettings());
}

/** Draws an image with its bottom left corner at this place. */
export function drawImage(image: Image, extent: Extent, transform: number, x: number, y: number): void {
  const placement = placeImage(image, extent, transform);
  drawExternalObject(`Im${image.index}`, placement.matrix, roundAway(x + placement.x), roundAway(y + placement.y));
  const { images } = currentSheet();
  if (!images.includes(image.index)) images.push(image.index);
}
