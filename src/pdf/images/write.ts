import type { ByteString } from "../../core/bytes.js";
import { fatalError, warn } from "../../core/errors.js";
import { reportFileEnd, reportFileStart } from "../../core/file-reports.js";
import { FileCategory } from "../../core/hooks.js";
import { PdfReference } from "../reader/values.js";
import type { PdfWriter } from "../writer.js";
import { toBigPoints } from "./geometry.js";
import { type Image, ImageState, readImageFile, type WriteSettings } from "./image.js";
import { writeJbig2 } from "./jbig2.js";
import { writeJpeg } from "./jpeg.js";
import { writeJpeg2000 } from "./jpeg2000.js";
import { ObjectCopier } from "./pdf-copier.js";
import { boundingBoxEntry, FORM_ENTRIES, writePdfPage } from "./pdf-page.js";
import { fileStamp, inclusionError, openSource } from "./pdf-source.js";
import { writePng } from "./png.js";
import { reportingDamage } from "./read.js";

/** Embeds images in one output file, and remembers what they share. */
export class ImageWriter {
  private readonly copiers = new Map<ByteString, { copier: ObjectCopier; stamp: string }>();
  private readonly jbig2Globals = new Map<ByteString, number>();

  constructor(private readonly writer: PdfWriter) {}

  /** Writes a measured image as its `objectNumber`, unless that has happened. */
  write(image: Image, settings: WriteSettings): void {
    if (image.state === ImageState.Written) return;
    reportFileStart(FileCategory.Image, image.path ?? "(null)");
    reportingDamage(image, () => this.writeByType(image, settings));
    reportFileEnd(FileCategory.Image);
    image.state = ImageState.Written;
  }

  /** Copies one object of a PDF image's file, with all that it refers to. Gives its new number, or 0. */
  copyObject(image: Image, number: number, settings: WriteSettings): number {
    if (image.type !== "pdf") inclusionError("unknown document");
    const document = openSource(image);
    if (document.fetch(number) === undefined) {
      warn("pdf inclusion", `ignoring missing image ${number}, case 1\n`);
      return 0;
    }
    const copier = this.copierFor(image);
    const copy = copier.numberFor(new PdfReference(document, number, 0));
    reportingDamage(image, () => copier.flush(this.writer.compressLevel === 0 || settings.recompress));
    return copy;
  }

  private writeByType(image: Image, settings: WriteSettings): void {
    const { type } = image;
    const { writer } = this;
    if (type === "png") writePng(image, readImageFile(image), writer, settings);
    else if (type === "jpg") writeJpeg(image, readImageFile(image), writer);
    else if (type === "jp2") writeJpeg2000(image, readImageFile(image), writer);
    else if (type === "jbig2") writeJbig2(image, readImageFile(image), writer, this.jbig2Globals);
    else if (type === "stream") this.writeStreamImage(image);
    else if (type === undefined) fatalError("pdf backend", "internal error: writing unknown image type");
    else writePdfPage(image, writer, this.copierFor(image), settings);
  }

  private writeStreamImage(image: Image): void {
    const box = image.omitBoundingBox ? undefined : image.boundingBox;
    // The writer always states the length itself.
    const attributes = image.omitLength ? image.attributes?.replace(/\/Length\s+\d+(\s+0\s+R)?/, "") : image.attributes;
    const entries = [
      !image.omitType && FORM_ENTRIES,
      box && boundingBoxEntry(box.map(toBigPoints)),
      attributes && `\n${attributes}\n`,
    ];
    const level = image.omitLength ? 0 : this.writer.compressLevel;
    this.writer.writeStream(image.objectNumber, entries.filter(Boolean).join(" "), image.content ?? "", level);
  }

  private copierFor(image: Image): ObjectCopier {
    const path = image.path ?? "";
    const stamp = fileStamp(image);
    const known = this.copiers.get(path) ?? { copier: new ObjectCopier(this.writer), stamp };
    if (known.stamp !== stamp) inclusionError(`file has changed '${path}'`);
    this.copiers.set(path, known);
    return known.copier;
  }
}
