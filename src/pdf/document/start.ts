/** The settings that are fixed when the file is opened. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { Dim, Int, values } from "../../core/parameters.js";
import { clamp } from "../../core/scaled.js";
import { setPrecision } from "./content.js";
import { pdfDocument } from "./state.js";
import { PdfInt } from "./variables.js";

export function fixedSetting(slot: PdfInt): number {
  return pdfDocument.settings[slot];
}

function majorVersion(): number {
  const version = values[PdfInt.MajorVersion];
  if (version === 1 || version === 2) return version;
  warn("pdf backend", `${version === 0 ? "unset major version" : `illegal major version ${version}`}, using 1 instead`);
  return 1;
}

function minorVersion(): number {
  const version = values[PdfInt.MinorVersion];
  if (version >= 0 && version <= 9) return version;
  warn("pdf backend", `illegal minor version ${version}, using 4 instead`);
  return 4;
}

/** Six letters that depend on the job and its time. */
function uniqueSuffix(jobName: ByteString): ByteString {
  const job = `${[Int.Year, Int.Month, Int.Day, Int.Time].map((slot) => values[slot])} ${jobName}`;
  let hash = 0x811c9dc5;
  for (let i = 0; i < job.length; i++) hash = Math.imul(hash ^ job.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36).padStart(6, "0").slice(-6);
}

export function startDocument(descriptor: number | undefined, jobName: ByteString): void {
  const { writer } = pdfDocument;
  pdfDocument.descriptor = descriptor;
  pdfDocument.settings = values.slice(0, Dim.ParIndent);
  pdfDocument.isDraft = values[Int.DraftMode] > 0;
  pdfDocument.digits = clamp(values[PdfInt.DecimalDigits], 3, 5);
  if (values[PdfInt.UniqueResName] > 0) pdfDocument.nameSuffix = uniqueSuffix(jobName);
  setPrecision(pdfDocument.digits);
  writer.majorVersion = majorVersion();
  writer.minorVersion = minorVersion();
  const allowsObjectStreams = writer.majorVersion > 1 || writer.minorVersion >= 5;
  if (!allowsObjectStreams && values[PdfInt.ObjCompressLevel] > 0) {
    warn("pdf backend", "objcompresslevel > 0 requires minorversion > 4");
  }
  if (pdfDocument.isDraft) return;
  writer.compressLevel = clamp(values[PdfInt.CompressLevel], 0, 9);
  writer.objectCompressLevel = allowsObjectStreams ? clamp(values[PdfInt.ObjCompressLevel], 0, 3) : 0;
}
