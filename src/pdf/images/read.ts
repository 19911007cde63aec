import type { ByteString } from "../../core/bytes.js";
import { fatalError, warn } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { findFile, recordInput } from "../../files/index.js";
import { PdfReadError } from "../reader/values.js";
import { type Image, ImageState, type ImageType, isAtLeast, type ReadSettings, readImageFile } from "./image.js";
import { measureJbig2 } from "./jbig2.js";
import { measureJpeg } from "./jpeg.js";
import { measureJpeg2000 } from "./jpeg2000.js";
import { measurePdfPage } from "./pdf-page.js";
import { isOpenSource, MEMORY_PREFIX, memoryPdf } from "./pdf-source.js";
import { measurePng } from "./png-file.js";

const FORMATS: [type: ImageType, signature: RegExp, extension: RegExp][] = [
  ["jpg", /^\xff\xd8/, /\.jpe?g$/i],
  ["jp2", /^.{4}jP {2}/s, /\.jp2$/i],
  ["png", /^\x89PNG\r\n\x1a\n/, /\.png$/i],
  ["jbig2", /^\x97JB2\r\n\x1a\n/, /\.jb(ig)?2$/i],
  ["pdf", /^%PDF-/, /\.pdf$/i],
];

function findImage(name: ByteString): ByteString {
  const { findImageFile } = hooks;
  const isInMemory = name.includes(MEMORY_PREFIX);
  let path = findImageFile ? findImageFile(name) : undefined;
  if (!path && isInMemory) path = name;
  else if (!findImageFile) path = findFile(name, "tex", true);
  return path || fatalError("pdf backend", `cannot find image file '${name}'`);
}

function detectType(data: Buffer, name: ByteString): ImageType | undefined {
  if (data.length < 8) fatalError("pdf backend", "reading image file failed");
  const header = data.toString("latin1", 0, 8);
  const format = FORMATS.find(([, signature]) => signature.test(header));
  return (format ?? FORMATS.find(([, , extension]) => extension.test(name)))?.[0];
}

/** Runs `action`, and reports the damage that parsers signal by exceptions as an error of the run. */
export function reportingDamage(image: Image, action: () => void): void {
  try {
    action();
  } catch (error) {
    const area = image.type === "pdf" || image.type === "memstream" ? "pdf inclusion" : `read${image.type}`;
    if (error instanceof PdfReadError) fatalError(area, error.message);
    if (/^ERR_.*OUT_OF_/.test((error as NodeJS.ErrnoException).code ?? "")) fatalError(area, "premature file end");
    throw error;
  }
}

function measureBitmap(image: Image, data: Buffer, settings: ReadSettings): void {
  if (image.type === "jbig2") {
    if (!isAtLeast(settings, 4)) fatalError("readjbig2", "you need to generate at least PDF 1.4");
    measureJbig2(image, data);
    return;
  }
  image.page = image.pageCount = 1;
  if (image.type === "png") measurePng(image, data);
  else if (image.type === "jpg") measureJpeg(image, data, isAtLeast(settings, 3));
  else measureJpeg2000(image, data);
}

function readFile(image: Image, settings: ReadSettings): void {
  const name = image.fileName ?? fatalError("pdf backend", "image file name missing");
  const path = (image.path ??= findImage(name));
  recordInput(path);
  let data: Buffer | undefined;
  if (path.startsWith(MEMORY_PREFIX)) Object.assign(image, { type: "memstream", content: memoryPdf(path) });
  else image.type = isOpenSource(path) ? "pdf" : detectType((data = readImageFile(image)), name);
  if (image.type === undefined) {
    if (settings.ignoreUnknownImages) warn("pdf backend", "internal error: ignoring unknown image type");
    else fatalError("pdf backend", "internal error: unknown image type");
  } else if (data === undefined || image.type === "pdf") measurePdfPage(image, settings, data);
  else measureBitmap(image, data, settings);
}

/** Finds and measures an image. It stays `New` if its type is unknown and the settings say to ignore that. */
export function readImage(image: Image, settings: ReadSettings): void {
  if (image.type !== "stream") reportingDamage(image, () => readFile(image, settings));
  else if (!image.boundingBox && !image.omitBoundingBox) fatalError("pdf backend", "image.stream: no bbox given");
  if (image.type !== undefined && image.state === ImageState.New) image.state = ImageState.Measured;
}
