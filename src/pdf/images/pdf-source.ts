/** The PDF files that pages are taken from, kept open between uses. */
import { statSync } from "node:fs";
import { type ByteString, toPath } from "../../core/bytes.js";
import { fatalError, warn } from "../../core/errors.js";
import { Access, PdfDocument } from "../reader/document.js";
import { PdfReadError } from "../reader/values.js";
import { type Image, readImageFile } from "./image.js";

export const MEMORY_PREFIX = "data:application/pdf,";
const MAX_OPEN_BYTES = 1 << 25;

const sources = {
  /** The most recently used comes last. */
  open: new Map<ByteString, { document: PdfDocument; stamp: string }>(),
  inMemory: new Map<ByteString, Uint8Array>(),
};

export function inclusionError(message: ByteString): never {
  return fatalError("pdf inclusion", message);
}

/** Keeps a PDF file in memory, and gives the name under which it can be used as an image. */
export function addMemoryPdf(content: Uint8Array, id: ByteString): ByteString {
  // The name ends in a 64-bit djb2 hash of signed bytes, computed in two halves.
  let [high, low] = [0, 5381];
  for (const byte of content) {
    const sum = low * 33 + ((byte << 24) >> 24);
    high = (high * 33 + Math.floor(sum / 2 ** 32)) >>> 0;
    low = sum >>> 0;
  }
  const name = `${MEMORY_PREFIX}${id}${((BigInt(high) << 32n) | BigInt(low)).toString(16)}`;
  sources.inMemory.set(name, content);
  return name;
}

export function memoryPdf(name: ByteString): Uint8Array {
  return sources.inMemory.get(name) ?? inclusionError("memstream not initialized");
}

/** Differs once the file has been changed. */
export function fileStamp(image: Image): string {
  if (image.type === "memstream") return "";
  const status = statSync(toPath(image.path ?? ""), { throwIfNoEntry: false });
  return status ? `${status.size} ${status.mtimeMs}` : inclusionError(`could not stat() file '${image.path}'`);
}

function load(image: Image, bytes: Buffer | undefined): PdfDocument {
  try {
    const data = image.content ? Buffer.from(image.content) : (bytes ?? readImageFile(image));
    return new PdfDocument(data, (message) => warn("pdfe", message));
  } catch (error) {
    if (!(error instanceof PdfReadError)) throw error;
    return inclusionError(`reading image failed (${error.message})`);
  }
}

export function isOpenSource(path: ByteString): boolean {
  return sources.open.has(path);
}

/** `bytes` spares reading the file, if the caller has done so. */
export function openSource(image: Image, bytes?: Buffer): PdfDocument {
  const path = image.path ?? "";
  const stamp = fileStamp(image);
  const known = sources.open.get(path);
  const document = known?.stamp === stamp ? known.document : load(image, bytes);
  if (document.unlock(image.userPassword, image.ownerPassword) < Access.Plain) {
    const advice = image.userPassword === undefined ? "passwords wrong" : "provide proper passwords";
    inclusionError(`the pdf file '${path}' is encrypted, ${advice}`);
  }
  sources.open.delete(path);
  let openBytes = 0;
  for (const [otherPath, other] of [...sources.open].reverse()) {
    // Parsed objects take room too, which matters for many small files.
    openBytes += other.document.data.length + 2 ** 18;
    if (openBytes > MAX_OPEN_BYTES) sources.open.delete(otherPath);
  }
  sources.open.set(path, { document, stamp });
  return document;
}
