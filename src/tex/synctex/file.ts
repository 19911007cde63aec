/** The SyncTeX file: its inputs, its sheets, and its life under a provisional name. */
import { closeSync, openSync, renameSync, unlinkSync, writeFileSync } from "node:fs";
import { type ByteString, fromText, toPath } from "../../core/bytes.js";
import { hooks } from "../../core/hooks.js";
import { loadPackage } from "../../core/load-on-demand.js";
import { Int, values } from "../../core/parameters.js";
import { printer } from "../../core/print.js";
import { outputPath } from "../../files/index.js";
import { pen } from "../../stages/shipout/frame.js";
import { SynctexRecords } from "../../stages/shipout/synctex-records.js";
import { onParameterAssignment } from "../assign/parameters.js";
import { assignWord } from "../assign/slots.js";
import type { Source } from "../input/sources.js";
import { inputObservers } from "../io/input-files.js";
import { job } from "../job.js";
import { stamping, startStamping } from "./stamps.js";

/** The bits of `--synctex`. */
const enum Option {
  PlainName = 2,
  AbbreviatesY = 8,
}

const DVI_OFFSET = 4736287;

export const synctex = {
  options: 0,
  isCompressed: true,
  /** By `--synctex=0`, or after a failure. */
  isOff: false,
  hasWarned: false,
  /** Set by Lua, which then names the inputs itself. */
  ignoresFiles: false,
  lastTag: 0,
  firstInput: undefined as ByteString | undefined,
  hasContent: false,
  file: undefined as { readonly path: ByteString; readonly descriptor: number; records: SynctexRecords } | undefined,
};

/** Takes `--synctex`'s number, once the format is in place. */
export function configureSynctex(option: number | undefined): void {
  synctex.options = Math.abs(option ?? 0);
  synctex.isCompressed = (option ?? 0) >= 0;
  synctex.isOff = option === 0;
  values[Int.Synctex] = option ? option | 1 : 0;
  if (option) startStamping();
}

/** Each block is a gzip member of its own. The fastest level makes a file that is a fifth larger than the default's. */
function writeBlock(descriptor: number, bytes: Uint8Array): void {
  const zlib = synctex.isCompressed ? loadPackage<typeof import("node:zlib")>("node:zlib") : undefined;
  writeFileSync(descriptor, zlib?.gzipSync(bytes, { level: 1, chunkSize: 1 << 20 }) ?? bytes);
}

function openRecords(): SynctexRecords | undefined {
  if (synctex.file !== undefined || synctex.isOff || values[Int.Synctex] === 0) return synctex.file?.records;
  const path = outputPath(`${job.name}.synctex(busy)`);
  let descriptor: number;
  try {
    descriptor = openSync(toPath(path), "w");
  } catch {
    synctex.isOff = true;
    return undefined;
  }
  const abbreviatesY = (synctex.options & Option.AbbreviatesY) !== 0;
  const records = new SynctexRecords(startStamping(), abbreviatesY, (bytes) => writeBlock(descriptor, bytes));
  synctex.file = { path, descriptor, records };
  records.writeLine(`SyncTeX Version:${Math.max(synctex.options, 1)}`);
  if (synctex.firstInput !== undefined) records.writeLine(`Input:1:${synctex.firstInput}`);
  return records;
}

function tagInput(source: Source): void {
  if (synctex.isOff || synctex.ignoresFiles) return;
  source.synctexTag = ++synctex.lastTag;
  const fullPath = (): ByteString => (source.name[0] === "/" ? "" : `${fromText(process.cwd())}/`) + source.name;
  // The first file is named even if it asks for SyncTeX itself, later.
  if (source.synctexTag === 1) synctex.firstInput = fullPath();
  else openRecords()?.writeLine(`Input:${source.synctexTag}:${fullPath()}`);
}

function warnThatItIsOff(): void {
  if (synctex.hasWarned) return;
  synctex.hasWarned = true;
  printer.terminal.write(
    "\nSyncTeX warning: Synchronization was disabled from\nthe command line with -synctex=0\nChanging the value of \\synctex has no effect.",
  );
}

function writeSheetMark(records: SynctexRecords, mark: string): void {
  records.writeAnchor();
  records.writeLine(mark);
  records.count++;
}

/** Comes before a page or a form is drawn. `pageCount` counts the pages before it. */
export function beginSynctexSheet(isPdf: boolean, pageCount: number): void {
  pen.observer = undefined;
  if (values[Int.Synctex] === 0) return;
  if (synctex.isOff) warnThatItIsOff();
  const records = openRecords();
  if (records === undefined) return;
  if (!synctex.hasContent) {
    synctex.hasContent = true;
    records.offset = isPdf ? 0 : DVI_OFFSET;
    const magnification = isPdf || pageCount > 0 || values[Int.Mag] <= 0 ? 1000 : values[Int.Mag];
    records.writeLine(`Output:${isPdf ? "pdf" : "dvi"}\nMagnification:${magnification}\nUnit:1`);
    records.writeLine(`X Offset:${records.offset}\nY Offset:${records.offset}\nContent:`);
  }
  writeSheetMark(records, `{${pageCount + 1}`);
  pen.observer = records;
}

export function endSynctexSheet(pageCount: number): void {
  if (values[Int.Synctex] !== 0 && synctex.file !== undefined) writeSheetMark(synctex.file.records, `}${pageCount}`);
}

function remove(path: ByteString): void {
  try {
    unlinkSync(toPath(path));
  } catch {
    // Usually there is none.
  }
}

function writePostamble(records: SynctexRecords): void {
  records.writeAnchor();
  records.writeLine(`Postamble:\nCount:${records.count}`);
  records.writeAnchor();
  records.writeLine("Post scriptum:");
  records.flush();
}

function closeFile(name: ByteString): void {
  const { file } = synctex;
  if (file === undefined) return;
  synctex.file = undefined;
  try {
    if (!file.records.hasBoxes) return;
    writePostamble(file.records);
    renameSync(toPath(file.path), toPath(outputPath(name)));
    printer.terminal.write(
      job.spelling.startsWith('"') ? `SyncTeX written on "${name}"\n` : `SyncTeX written on ${name}.\n`,
    );
  } finally {
    closeSync(file.descriptor);
    remove(file.path);
  }
}

/** An earlier run's file goes in any case: it would describe pages that no longer exist. */
export function finishSynctex(): void {
  synctex.isOff = true;
  if (job.name !== undefined) {
    const name = `${job.logName.replace(/\.[^./]*$/, "")}.synctex`;
    for (const old of [name, `${name}.gz`]) remove(outputPath(old));
    closeFile(synctex.isCompressed && (synctex.options & Option.PlainName) === 0 ? `${name}.gz` : name);
  }
  if (stamping.mode > 0 && hooks.finishSynctex) hooks.finishSynctex();
}

inputObservers.push(tagInput);

onParameterAssignment(Int.Synctex, (value, isGlobal, slot) => {
  if (value !== 0) startStamping();
  assignWord(slot, value, isGlobal);
});
