/** What a build and an engine process tell each other: one JSON value a line, on this descriptor. */
import type { ByteString } from "../../core/bytes.js";

export const CHANNEL_DESCRIPTOR = 3;
/** Under `QUOIN_EXPLAIN_REWINDS`, the build's standard error. */
export const EXPLANATION_DESCRIPTOR = 4;

export interface PassRequest {
  readonly command: "quointex" | "quoinlatex";
  /** The flags, apart from the job's name. */
  readonly args: readonly string[];
  readonly jobName: string;
  readonly folder: string;
  readonly source: string;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly logPath: string;
  /** The PDF as the engine names it, and the file that is written in its place. */
  readonly pdfPath: string;
  readonly draftPath: string;
  readonly inputEncoding: string | undefined;
  readonly memoryMegabytes: number;
  /** Whether the pass may start from a checkpoint of an earlier one of this document. */
  readonly mayResume: boolean;
  /** It may start from a checkpoint of any document whose run began at this time or later. */
  readonly sharesSince: number;
  /** Whether to take checkpoints in the body too, for the edits to come. */
  readonly expectsEdits: boolean;
}

/** From this byte of the log on, this line of one of the document's own files was being read. */
export type LogPlace = readonly [offset: number, file: ByteString, line: number];

export interface PassReport {
  readonly status: number;
  readonly pages: number;
  /** By absolute path, the stamp of each file when it was first read or looked for, unless the pass had written it. */
  readonly inputs: Record<string, string>;
  readonly outputs: readonly string[];
  readonly places: readonly LogPlace[];
  /** Whether the process can take another pass. */
  readonly isReusable: boolean;
}

/** `reading` says that the format is in place, and the document itself has begun. */
export type PassEvent = { readonly type: "reading" } | { readonly type: "page"; readonly page: number };

export type EngineMessage =
  PassEvent | { readonly type: "out-of-memory" } | { readonly type: "done"; readonly report: PassReport };
