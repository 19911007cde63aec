/** Where a job's files go, and the `-recorder` log of what it read and wrote. */
import { closeSync, openSync, renameSync, writeSync } from "node:fs";
import { type ByteString, fromText, toBuffer, toPath } from "../core/bytes.js";
import { isReadableFile } from "./disk.js";
import type { FileFormat } from "./formats.js";
import { fileObservers } from "./observers.js";
import { findFile, programName, variableValue } from "./program.js";

export interface OutputFile {
  readonly descriptor: number;
  readonly path: ByteString;
}

const job = {
  outputDirectory: undefined as ByteString | undefined,
  recording: false,
  record: undefined as OutputFile | undefined,
};

export function setOutputDirectory(folder: ByteString | undefined): void {
  job.outputDirectory = folder;
}

export function outputDirectory(): ByteString | undefined {
  return job.outputDirectory;
}

/** Where a file that the job writes as `name` belongs. */
export function outputPath(name: ByteString): ByteString {
  return job.outputDirectory === undefined || name.startsWith("/") ? name : `${job.outputDirectory}/${name}`;
}

/** Like `findFile`, but a file in the output directory comes first. It neither checks `openin_any` nor records. */
export function findInputFile(name: ByteString, format: FileFormat = "tex", mustExist = false): ByteString | undefined {
  const written = outputPath(name);
  return written !== name && isReadableFile(written) ? written : findFile(name, format, mustExist);
}

function create(path: ByteString): OutputFile | undefined {
  try {
    return { descriptor: openSync(toPath(path), "w"), path };
  } catch {
    return undefined;
  }
}

/** Creates and records a file in the output directory, or failing that in TEXMFOUTPUT. It does not check `openout_any`. */
export function openOutputFile(name: ByteString): OutputFile | undefined {
  let file = create(fileObservers.place?.(outputPath(name)) ?? outputPath(name));
  const fallback = file || name.startsWith("/") ? undefined : variableValue("TEXMFOUTPUT");
  if (fallback) file = create(`${fallback}/${name}`);
  if (file) recordOutput(file.path);
  return file;
}

/** Turns `-recorder` on or off. The log is `PROGRAMPID.fls` until `nameRecorderFile` gives it the job's name. */
export function setRecorder(enabled: boolean): void {
  if (job.record) closeSync(job.record.descriptor);
  job.record = undefined;
  job.recording = enabled;
}

export function isRecording(): boolean {
  return job.recording;
}

/** Renames the log to `name`, such as `book.fls`, inside the output directory. */
export function nameRecorderFile(name: ByteString): void {
  if (!job.record) return;
  const path = outputPath(name);
  try {
    renameSync(toPath(job.record.path), toPath(path));
    job.record = { descriptor: job.record.descriptor, path };
  } catch {
    // The log keeps its first name. The job's own log, which goes to the same folder, reports the cause.
  }
}

function record(kind: string, path: ByteString): void {
  if (!job.recording) return;
  const heading = job.record ? "" : `PWD ${fromText(process.cwd())}\n`;
  job.record ??= create(outputPath(`${programName()}${process.pid}.fls`));
  if (job.record) writeSync(job.record.descriptor, toBuffer(`${heading}${kind} ${path}\n`));
}

export function recordInput(path: ByteString): void {
  fileObservers.read?.(path);
  record("INPUT", path);
}

export function recordOutput(path: ByteString): void {
  fileObservers.written?.(path);
  record("OUTPUT", path);
}
