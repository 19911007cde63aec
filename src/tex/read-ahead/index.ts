/**
 * Lets workers typeset the plain paragraphs that lie ahead in the input file.
 *
 * The front end never runs ahead itself. When it begins a paragraph at the very place where one was read ahead, and
 * everything that reading and typesetting depend on is as it was then, it takes the finished lines and skips the text.
 * Otherwise the work is thrown away. So whatever a document or its output routine looks at or changes in between, it
 * meets the state of a sequential TeX.
 */
import { hooks } from "../../core/hooks.js";
import {
  attributes,
  Box,
  freeList,
  LocalPar,
  LocalParKind,
  type NodeId,
  NodeType,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { nodeObservers } from "../../core/nodes/observers.js";
import { Dim, Int, Shape, Skip, Slot, values } from "../../core/parameters.js";
import { noteBarrier } from "../../core/profile.js";
import { revision } from "../../core/revision.js";
import {
  drainPages,
  dropParagraph,
  freezeParameters,
  hasWorkersFor,
  haveParametersChanged,
  isWorthWorkers,
  MAX_PARAGRAPHS_IN_FLIGHT,
  pageBuilderWait,
  pool,
  Role,
  startWorkers,
  submitParagraph,
  takeParagraph,
} from "../../pipeline/index.js";
import { textHooks } from "../characters.js";
import { catcodeChanges, lowCatcodes, PAGE_SIZE } from "../codes/catcodes.js";
import { Cmd } from "../commands.js";
import { FileLines } from "../input/file-lines.js";
import { innermostSource, lineBuffer, sources } from "../input/sources.js";
import { input, LineState, ListOrigin, line, popFinishedFrames, topOrigin } from "../input/stack.js";
import { dialogue } from "../input/stop.js";
import { inputObservers } from "../io/input-files.js";
import { Mode, nest, popNest } from "../nest.js";
import { buildPage } from "../page/index.js";
import { appendDetachedLines, resetParagraphShape } from "../paragraphs/index.js";
import { commandOf, symbols } from "../tokens/control-sequences.js";
import { Token } from "../tokens/token.js";
import { encodedLength, tryDecodeAt } from "../tokens/utf8.js";
import {
  areCatcodesOrdinary,
  type PlainParagraph,
  readPlainParagraph,
  skipEmptyLines,
  skipToEmptyLine,
} from "./plain-text.js";

// Below this, the text is typeset before a worker could start.
const FILE_SIZE_WORTH_WORKERS = 1_000_000;
const MAX_SKIPPED_BYTES = 1 << 14;
const PATIENCE = 32;
// Each line of another width multiplies the breaks that a worker must have room for.
const MOST_SPECIAL_LINES = 3;

const ahead = {
  /** A file, or the current piece of a long one. */
  bytes: undefined as Uint8Array | undefined,
  /** Where reading ahead goes on in it. */
  offset: 0,
  /** In the order of the pipeline's queue. */
  paragraphs: [] as PlainParagraph[],
  catcodes: new Uint8Array(0x80),
  catcodeChanges: 0,
  /** How many paragraphs to keep in flight. It falls where the work is wasted; at 0 or less, it counts up to a retry. */
  allowance: 2,
};

function dropOldest(): void {
  ahead.paragraphs.shift();
  dropParagraph();
}

function dropAll(cause: string): void {
  ahead.bytes = undefined;
  if (ahead.paragraphs.length === 0) return;
  noteBarrier(cause);
  ahead.allowance = ahead.allowance > 2 ? ahead.allowance >> 2 : pool.insistsOnWorkers ? 2 : -PATIENCE;
  while (ahead.paragraphs.length > 0) dropOldest();
}

function haveCatcodesChanged(): boolean {
  const table = values[Int.CatcodeTable] * PAGE_SIZE;
  for (let code = 0; code < 0x80; code++) if (lowCatcodes[table + code] !== ahead.catcodes[code]) return true;
  return catcodeChanges.beyondAscii !== ahead.catcodeChanges;
}

const MUST_BE_ZERO = [
  Int.TracingCommands,
  Int.TracingParagraphs,
  Int.TracingAssigns,
  Int.Pausing,
  Int.NoSpaces,
  Int.Synctex,
  Int.Looseness,
  Shape.ParShape,
  Shape.InterLinePenalties,
  Shape.ClubPenalties,
  Shape.WidowPenalties,
  Slot.LocalLeftBox,
  Slot.LocalRightBox,
  // Infinite shrinkability is an error, which the stages would have to discuss with the user.
  ...[Skip.LeftSkip, Skip.RightSkip, Skip.ParFillSkip, Skip.SpaceSkip, Skip.XSpaceSkip].map((slot) => slot + 4),
];

function isLuaWatching(): boolean {
  const {
    processInputBuffer,
    preLinebreakFilter,
    linebreakFilter,
    postLinebreakFilter,
    appendToVlistFilter,
    contributeFilter,
  } = hooks;
  if (
    processInputBuffer ||
    preLinebreakFilter ||
    linebreakFilter ||
    postLinebreakFilter ||
    appendToVlistFilter ||
    contributeFilter
  )
    return true;
  if (hooks.hyphenate !== undefined || hooks.ligaturing !== undefined || hooks.kerning !== undefined) return true;
  return Boolean(
    hooks.insertLocalPar ||
      hooks.hpackQuality ||
      hooks.hpackFilter ||
      hooks.glyphNotFound ||
      nodeObservers.fates ||
      nodeObservers.created,
  );
}

function canStagesWorkAlone(): boolean {
  return (
    MUST_BE_ZERO.every((slot) => values[slot] === 0) &&
    (values[Dim.HangIndent] === 0 || Math.abs(values[Int.HangAfter]) <= MOST_SPECIAL_LINES) &&
    commandOf[symbols.parToken - Token.FirstCs] === Cmd.ParEnd &&
    areCatcodesOrdinary()
  );
}

/** Whether the list is as `readPlainParagraph` begins one. */
function isListFresh(indentation: NodeId): boolean {
  const localPar = prev[indentation];
  const current = values[Slot.CurrentAttributes];
  return (
    localPar === next[nest.list.head] &&
    nodeType[localPar] === NodeType.LocalPar &&
    subtype[localPar] === LocalParKind.NewParagraph &&
    LocalPar.direction[localPar] === values[Int.ParDirection] &&
    LocalPar.interLinePenalty[localPar] === values[Int.LocalInterLinePenalty] &&
    LocalPar.brokenPenalty[localPar] === values[Int.LocalBrokenPenalty] &&
    (LocalPar.leftBox[localPar] |
      LocalPar.rightBox[localPar] |
      Box.list[indentation] |
      Box.height[indentation] |
      Box.depth[indentation] |
      Box.shift[indentation]) ===
      0 &&
    Box.width[indentation] === values[Dim.ParIndent] &&
    attributes[localPar] === current &&
    attributes[indentation] === current &&
    nest.list.mode === Mode.Horizontal &&
    nest.list.spaceFactor === 1000 &&
    nest.list.directions === 0 &&
    nest.levels[nest.depth - 1].prevGraf === 0
  );
}

/** The file, if the character that was just read is the first of its current line, with nothing else before the rest. */
function fileAtParagraphStart(code: number): FileLines | undefined {
  const { provider } = innermostSource();
  if (!(provider instanceof FileLines) || sources.mustEndFile || input.alignState <= 0) return undefined;
  const isFirst = line.position === line.start + encodedLength(code) && tryDecodeAt(lineBuffer, line.start) === code;
  if (!isFirst || line.state !== LineState.MidLine || lineBuffer[line.end - 1] !== 13) return undefined;
  popFinishedFrames();
  return topOrigin() === ListOrigin.Lines ? provider : undefined;
}

function readOn(): void {
  const { bytes } = ahead;
  const limit = ahead.offset + MAX_SKIPPED_BYTES;
  while (
    bytes !== undefined &&
    ahead.paragraphs.length < ahead.allowance &&
    ahead.offset < Math.min(limit, bytes.length)
  ) {
    const start = skipEmptyLines(bytes, ahead.offset);
    const paragraph = start < bytes.length ? readPlainParagraph(bytes, start) : undefined;
    ahead.offset = paragraph?.end ?? skipToEmptyLine(bytes, start);
    if (paragraph === undefined) continue;
    ahead.paragraphs.push(paragraph);
    submitParagraph(paragraph.head, paragraph.tail);
  }
}

function restart(file: FileLines): void {
  const table = values[Int.CatcodeTable] * PAGE_SIZE;
  ahead.bytes = file.bytes;
  ahead.offset = file.lineOffset;
  ahead.catcodes.set(lowCatcodes.subarray(table, table + 0x80));
  ahead.catcodeChanges = catcodeChanges.beyondAscii;
  freezeParameters();
}

/** Brings the paragraphs in flight up to date, and returns whether any may be used. */
function synchronize(file: FileLines): boolean {
  if (isLuaWatching() || !canStagesWorkAlone()) {
    dropAll("a callback or trace needs the text");
    return false;
  }
  if (ahead.bytes !== file.bytes) dropAll("another file is read");
  else if (haveParametersChanged()) dropAll("parameters have changed");
  else if (haveCatcodesChanged()) dropAll("catcodes have changed");
  if (ahead.allowance <= 0 && ++ahead.allowance <= 0) return false;
  if (ahead.bytes === undefined) restart(file);
  while (ahead.paragraphs.length > 0 && ahead.paragraphs[0].start < file.lineOffset) dropOldest();
  ahead.offset = Math.max(ahead.offset, file.lineOffset);
  if (ahead.paragraphs.length === 0) readOn();
  return true;
}

function skipText(file: FileLines, { emptyLine, end, lineCount }: PlainParagraph): void {
  file.lineOffset = emptyLine;
  file.offset = end;
  line.number += lineCount - 1;
  lineBuffer[line.start] = 13;
  line.position = line.end = line.start + 1;
  line.state = LineState.NewLine;
}

/** If `code` begins a paragraph that was typeset ahead, does all up to and including its `\par`. */
function takeParagraphAhead(code: number): boolean {
  if (!hasWorkersFor(Role.Text | Role.Linebreak) || !isListFresh(nest.list.tail)) return false;
  const file = fileAtParagraphStart(code);
  if (file === undefined || !synchronize(file)) return false;
  if (ahead.paragraphs[0]?.start !== file.lineOffset) {
    noteBarrier("paragraph is not plain text");
    readOn();
    return false;
  }
  const lines = takeParagraph();
  const paragraph = ahead.paragraphs.shift() as PlainParagraph;
  if (lines === undefined) {
    noteBarrier("paragraph has a diagnostic");
    ahead.allowance = ahead.allowance > 1 ? ahead.allowance - 1 : -PATIENCE;
    return false;
  }
  ahead.allowance = Math.min(ahead.allowance + 1, MAX_PARAGRAPHS_IN_FLIGHT);
  skipText(file, paragraph);
  freeList(next[nest.list.head]);
  popNest();
  appendDetachedLines(lines);
  const isMainList = nest.list.mode === Mode.Vertical && !hooks.buildpageFilter && !hasParagraphShape();
  if (isMainList) pageBuilderWait.meanwhile = readOn;
  else readOn();
  resetParagraphShape();
  dialogue.errorCount = 0;
  if (nest.list.mode === Mode.Vertical) buildPage("hmode_par");
  pageBuilderWait.meanwhile = undefined;
  return true;
}

/** Whether the end of the paragraph changes parameters, after which reading on would use other ones. */
function hasParagraphShape(): boolean {
  return values[Dim.HangIndent] !== 0 || values[Int.HangAfter] !== 1 || values[Int.ShapeMode] > 0;
}

export function enableReadAhead(): void {
  textHooks.takeParagraph = takeParagraphAhead;
  revision.beforeChange = () => {
    dropAll("fonts or codes have changed");
    drainPages("fonts or codes have changed");
  };
  inputObservers.push(({ provider }) => {
    if (provider instanceof FileLines && isWorthWorkers(provider.size / FILE_SIZE_WORTH_WORKERS) && !isLuaWatching())
      startWorkers(true);
  });
}
