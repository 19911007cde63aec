// @kernel
/**
 * The points where Lua can step in: LuaTeX's callbacks, typed, under their names in camel case.
 *
 * A hook is `undefined` (the built-in behaviour), a function, or `false` (switched off). The Lua layer installs
 * adapters that deal with Lua's values and errors. A node filter returns the list to go on with, null for none.
 * Hooks exist on the front end's thread only.
 */
import type { ByteString } from "./bytes.js";
import type { Direction, NodeId } from "./nodes/index.js";
import type { Scaled } from "./scaled.js";

export interface LineReader {
  readLine(): ByteString | undefined;
  close(): void;
}

export type PackMode = "exactly" | "additional";
type Finder = (name: ByteString) => ByteString | undefined;
/** The file's bytes, or `undefined` where it cannot be opened. */
type Reader = (path: ByteString) => Uint8Array | undefined;
type ListStage = (head: NodeId, tail: NodeId) => void;

export interface HookSignatures {
  findReadFile(stream: number, name: ByteString): ByteString | undefined;
  findWriteFile(stream: number, name: ByteString): ByteString | undefined;
  openReadFile(path: ByteString): LineReader | undefined;
  findFormatFile: Finder;
  findOutputFile: Finder;
  findFontFile: Finder;
  findVfFile: Finder;
  findMapFile: Finder;
  findEncFile: Finder;
  findPkFile(name: ByteString, resolution: number): ByteString | undefined;
  findDataFile: Finder;
  findOpentypeFile: Finder;
  findTruetypeFile: Finder;
  findType1File: Finder;
  findImageFile: Finder;
  findCidmapFile: Finder;
  readFontFile: Reader;
  readVfFile: Reader;
  readMapFile: Reader;
  readEncFile: Reader;
  readPkFile: Reader;
  readDataFile: Reader;
  readOpentypeFile: Reader;
  readTruetypeFile: Reader;
  readType1File: Reader;
  readCidmapFile: Reader;

  processInputBuffer(line: ByteString): ByteString | undefined;
  processOutputBuffer(line: ByteString): ByteString | undefined;
  processJobname(name: ByteString): ByteString | undefined;

  contributeFilter(reason: string): void;
  buildpageFilter(reason: string): void;
  buildPageInsert(insertClass: number, ordinal: number): number;
  preLinebreakFilter(head: NodeId, group: string): NodeId;
  /** The lines, or null to let the built-in breaker run. */
  linebreakFilter(head: NodeId, isBeforeDisplay: boolean): NodeId;
  postLinebreakFilter(head: NodeId, group: string): NodeId;
  /** `undefined` leaves the box to the built-in rule. */
  appendToVlistFilter(
    box: NodeId,
    location: string,
    prevDepth: Scaled,
    isMirrored: boolean,
  ): { list: NodeId; prevDepth: Scaled | undefined } | undefined;
  hpackFilter(
    head: NodeId,
    group: string,
    size: Scaled,
    mode: PackMode,
    direction: Direction,
    attributes: NodeId,
  ): NodeId;
  vpackFilter(
    head: NodeId,
    group: string,
    size: Scaled,
    mode: PackMode,
    maxDepth: Scaled,
    direction: Direction,
    attributes: NodeId,
  ): NodeId;
  preOutputFilter: HookSignatures["vpackFilter"];
  /** May return a rule to append to the box. */
  hpackQuality(incident: string, detail: number, box: NodeId, firstLine: number, lastLine: number): NodeId;
  vpackQuality(incident: string, detail: number, box: NodeId, firstLine: number, lastLine: number): void;
  processRule(rule: NodeId, width: Scaled, height: Scaled): void;
  hyphenate: ListStage;
  ligaturing: ListStage;
  kerning: ListStage;
  insertLocalPar(node: NodeId, location: string): void;
  mlistToHlist(head: NodeId, style: string, needsPenalties: boolean): NodeId;
  makeExtensible(
    font: number,
    char: number,
    size: Scaled,
    overlap: Scaled,
    isHorizontal: boolean,
    attributes: NodeId,
  ): NodeId;
  /** Returns whether the paragraph is indented. */
  newGraf(mode: number, isIndented: boolean): boolean;
  glyphNotFound(font: number, char: number): void;
  glyphInfo(glyph: NodeId): ByteString | undefined;

  preDump(): void;
  startRun(): void;
  stopRun(): void;
  wrapupRun(): void;
  startPageNumber(): void;
  stopPageNumber(): void;
  showErrorHook(): void;
  showErrorMessage(): void;
  showLuaErrorHook(): void;
  showWarningMessage(): void;
  startFile(category: number, name: ByteString): void;
  stopFile(category: number): void;
  callEdit(file: ByteString, line: number): void;
  finishSynctex(): void;
  inputLevelString(level: number): ByteString | undefined;

  finishPdffile(): void;
  finishPdfpage(isPage: boolean): void;
  pageOrderIndex(page: number): number;
  processPdfImageContent(content: ByteString): ByteString;
  fontDescriptorObjnumProvider(fontName: ByteString): number;
  glyphStreamProvider(font: number, index: number, mode: number): ByteString | undefined;
  provideCharprocData(mode: number, font: number, char?: number): readonly (number | ByteString | undefined)[];

  /** Fills font `id` or names another font. Returns the font to use, or `undefined` where there is none. */
  defineFont(name: ByteString, size: Scaled, id: number): number | undefined;
}

export type Hooks = { [Name in keyof HookSignatures]?: HookSignatures[Name] | false };

export const hooks: Hooks = {};

/** The category that `startFile` and `stopFile` get. */
export const enum FileCategory {
  Input = 1,
  Map,
  Image,
  SubsetFont,
  WholeFont,
}
