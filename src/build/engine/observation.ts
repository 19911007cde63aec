/** Inside an engine process: notes what one pass reads, looks for and writes, and where each line of its log arose. */

import { existsSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type ByteString, fromText, toText } from "../../core/bytes.js";
import { printer } from "../../core/print.js";
import { noteIndividuality, tieToFolder } from "../../core/rewinding.js";
import { cacheFolder, fileObservers, outputDirectory, outputPath } from "../../files/index.js";
import { pagesShipped } from "../../tex/backend/ship-out.js";
import { FileLines } from "../../tex/input/file-lines.js";
import { LongFileLines } from "../../tex/input/long-files.js";
import { SourceKind, sources } from "../../tex/input/sources.js";
import { line } from "../../tex/input/stack.js";
import { inputObservers } from "../../tex/io/input-files.js";
import { toUtf8 } from "../encodings.js";
import { isReadInPieces } from "../long-sources.js";
import { stampOf } from "../stamps.js";
import { mainFileName } from "./command-line.js";
import type { LogPlace, PassEvent, PassRequest } from "./protocol.js";

const PAGE_INTERVAL_MS = 100;

const isInFolder = (path: string, folder: string): boolean => `${path}/`.startsWith(`${folder}/`);

/** What the relative name that led one pass to this path leads the other to. */
export const relocated = (path: string, from: PassRequest, to: PassRequest): string =>
  isInFolder(path, from.folder) ? to.folder + path.slice(from.folder.length) : path;

export class Observation {
  inputs: Record<string, string> = {};
  readonly outputs = new Set<string>();
  readonly places: LogPlace[] = [];
  mainLines: FileLines | undefined;
  /** Whether anything but TeX's reading, line by line, has looked at the main file. */
  isMainReadTwice = false;
  /** For each input, the offset of the main file's line that first used it. */
  firstUses = new Map<string, number>();
  /** Whether a relative name has led out of the folder. */
  hasLeftFolder = false;
  private shownPage = 0;
  private shownAt = 0;

  constructor(
    public request: PassRequest,
    private readonly onEvent: (event: PassEvent) => void,
  ) {}

  get mainPath(): string {
    return this.request.source;
  }

  start(): void {
    fileObservers.searched = (name, found) => this.noteSearch(name, found);
    fileObservers.examined = (path) => this.noteInput(path);
    fileObservers.listed = (folder) => this.noteInput(folder, "/");
    fileObservers.read = (path) => this.noteInput(path);
    fileObservers.written = (path) => this.isCached(path) || this.outputs.add(resolve(toText(path)));
    fileObservers.place = (path) => this.place(path);
    fileObservers.decode = (bytes, path) => (this.isOwn(path) ? toUtf8(bytes, this.request.inputEncoding) : bytes);
    fileObservers.needsWhole = (path) => !isReadInPieces(toText(path), this.request);
    inputObservers.push(({ provider }) => {
      if (printer.log?.observer === undefined) this.onEvent({ type: "reading" });
      const isWhole = provider instanceof FileLines && !(provider instanceof LongFileLines);
      if (sources.open.length === 2 && isWhole) this.mainLines ??= provider;
      this.tapLog();
    });
  }

  /** Whether the run is still in the format's own start-up, before the first character of the main file. */
  get isStartingUp(): boolean {
    const { number, start, position } = sources.open[2]?.interrupted ?? line;
    return this.mainLines === undefined || (sources.open.length > 1 && number <= 1 && position === start);
  }

  /** Goes on as the observation of another document, whose log is `growth` bytes longer up to here. */
  transfer(request: PassRequest, growth: number): void {
    const [oldName, newName] = [this.request, request].map(mainFileName);
    delete this.inputs[this.mainPath];
    const move = <Value>([path, value]: [string, Value]): [string, Value] => [
      relocated(path, this.request, request),
      value,
    ];
    this.inputs = Object.fromEntries(Object.entries(this.inputs).map(move));
    this.firstUses = new Map([...this.firstUses].map(move));
    this.outputs.delete(this.request.logPath);
    this.outputs.add(request.logPath);
    this.request = request;
    if (outputDirectory() !== undefined) this.noteInput(outputPath(newName));
    for (const [i, [offset, file, number]] of this.places.entries())
      this.places[i] = [offset + growth, file === oldName ? newName : file, number];
  }

  /** Whether a file is the document's, and not part of a TeX installation. */
  private isOwn(path: ByteString): boolean {
    return (
      !path.startsWith("/") || toText(path).startsWith(`${this.request.folder}/`) || !/\/texmf|\/fonts\//.test(path)
    );
  }

  private isCached(path: ByteString): boolean {
    return path.startsWith(`${cacheFolder()}/`);
  }

  private noteInput(path: ByteString, suffix = ""): void {
    if (this.isCached(path) || /^\/(proc|dev)\//.test(path)) return;
    const absolute = resolve(toText(path)) + suffix;
    const isRoundabout = /^\/|(^|\/)\.\.(\/|$)/.test(path);
    if (isRoundabout && isInFolder(absolute, this.request.folder)) tieToFolder();
    this.hasLeftFolder ||= isRoundabout && !path.startsWith("/");
    if (absolute === this.mainPath) this.isMainReadTwice ||= this.mainLines !== undefined;
    if (absolute === this.request.logPath) noteIndividuality("its log");
    if (this.outputs.has(absolute) || absolute in this.inputs) return;
    this.inputs[absolute] = stampOf(absolute, this.isOwn(path));
    this.firstUses.set(absolute, this.mainLines?.lineOffset ?? 0);
  }

  /** A file that appears in the document's folder later would be found in place of this result. */
  private noteSearch(name: ByteString, found: ByteString | undefined): void {
    if (found !== undefined) this.noteInput(found);
    for (const candidate of /\.\w+$/.test(name) ? [name] : [name, `${name}.tex`]) {
      this.noteInput(candidate);
      if (outputDirectory() !== undefined) this.noteInput(outputPath(candidate));
    }
  }

  private place(path: ByteString): ByteString {
    const absolute = resolve(toText(path));
    if (absolute === this.request.pdfPath) {
      noteIndividuality("its PDF");
      return fromText(this.request.draftPath);
    }
    // `\include{part/one}` writes `part/one.aux`.
    if (
      absolute.startsWith(`${dirname(this.request.pdfPath)}/`) &&
      outputDirectory() !== undefined &&
      !existsSync(dirname(absolute))
    )
      mkdirSync(dirname(absolute), { recursive: true });
    return path;
  }

  private tapLog(): void {
    const { log } = printer;
    if (log === undefined) return;
    log.observer ??= (text) => {
      this.notePlace(log.length);
      if (text.includes("]")) this.notePage();
    };
  }

  private notePlace(offset: number): void {
    const { open } = sources;
    const index = open.findLastIndex(({ kind, name }) => kind === SourceKind.File && this.isOwn(name));
    const file = open[index]?.name ?? "";
    const { number } = open[index + 1]?.interrupted ?? line;
    const last = this.places.at(-1);
    if (last?.[1] !== file || last[2] !== number) this.places.push([offset, file, number]);
  }

  private notePage(): void {
    const page = pagesShipped();
    if (page === this.shownPage || performance.now() - this.shownAt < PAGE_INTERVAL_MS) return;
    this.shownPage = page;
    this.shownAt = performance.now();
    this.onEvent({ type: "page", page });
  }
}
