/** Reads an alignment's rows and entries, and leaves them as unset boxes (§785-§799). */
import { reportError } from "../../core/errors.js";
import {
  Box,
  Direction,
  GlueKind,
  type NodeId,
  NodeType,
  NULL,
  newGlue,
  next,
  nodeType,
  subtype,
  Unset,
} from "../../core/nodes/index.js";
import { Dim, Toks, values } from "../../core/parameters.js";
import { escapeText } from "../../core/print.js";
import { IGNORE_DEPTH, type Scaled } from "../../core/scaled.js";
import { filteredHpack, filteredVpack } from "../../stages/packing/filtered.js";
import {
  beginMigration,
  endMigration,
  highestOrder,
  migration,
  PackMode,
  totalShrink,
  totalStretch,
} from "../../stages/packing/index.js";
import { appendToVerticalList } from "../boxes/index.js";
import { Cmd, Modifier } from "../commands.js";
import { current } from "../current.js";
import { closeGroup, Group, type GroupHandler, openGroup } from "../groups.js";
import { Scanning, scanner } from "../input/runaway.js";
import { input, ListOrigin, pushToken, pushTokens } from "../input/stack.js";
import { pushTokenParameter } from "../input/traced-lists.js";
import { appendList } from "../lists/editing.js";
import { appendNode, Mode, nest, popNest, pushNest } from "../nest.js";
import { endParagraph, insertParBeforeBrace, resetParagraphShape } from "../paragraphs/index.js";
import { backInput, getXTokenUnlessProtected, insertToken, scanLeftBrace } from "../scanning/index.js";
import { Frozen } from "../tokens/control-sequences.js";
import { csToken } from "../tokens/token.js";
import { finishAlignment } from "./finish.js";
import { stopAtInterwovenPreambles } from "./preamble.js";
import { type Alignment, alignments, newColumn, widenColumns } from "./state.js";

/** The brace balance outside an entry's own text. */
const OUTSIDE_ENTRY = 1000000;

/** A right brace inside an entry, or in the preamble's group. */
export function insertMissingCr(): void {
  backInput();
  insertToken(csToken(Frozen.Cr));
  reportError("Missing \\cr inserted", "I'm guessing that you meant to end an alignment here.");
}

function entryGroup(alignment: Alignment): GroupHandler {
  return {
    onRightBrace: insertMissingCr,
    describe: () => (alignment.isInNoAlign ? `${escapeText()}cr` : "align entry"),
  };
}

function peekPastSpaces(): Cmd {
  input.alignState = OUTSIDE_ENTRY;
  while (getXTokenUnlessProtected() === Cmd.Space);
  return current.cmd;
}

export function beginRows(alignment: Alignment): void {
  openGroup(Group.Align, entryGroup(alignment));
  pushTokenParameter(Toks.EveryCr, ListOrigin.EveryCr);
  continueBetweenRows(alignment);
}

/** Looks ahead for `\noalign`, the alignment's end, or another row (§785). */
function continueBetweenRows(alignment: Alignment): void {
  let cmd: Cmd;
  do cmd = peekPastSpaces();
  while (cmd === Cmd.CarRet && current.chr === Modifier.CrCr);
  if (cmd === Cmd.NoAlign) beginNoAlign(alignment);
  else if (cmd === Cmd.RightBrace) finishAlignment(alignment);
  else beginRow(alignment);
}

function beginNoAlign(alignment: Alignment): void {
  const finish = (): void => {
    if (insertParBeforeBrace(2)) return;
    endParagraph(Group.NoAlign);
    closeGroup();
    alignment.isInNoAlign = false;
    continueBetweenRows(alignment);
  };
  scanLeftBrace();
  openGroup(Group.NoAlign, { onRightBrace: finish, describe: () => `${escapeText()}noalign{` });
  alignment.isInNoAlign = true;
  if (alignment.isHorizontal) resetParagraphShape();
}

function beginRow(alignment: Alignment): void {
  if (alignment.isHorizontal) pushNest(Mode.RestrictedHorizontal).spaceFactor = 0;
  else pushNest(Mode.InternalVertical).prevDepth = 0;
  appendNode(newGlue(alignment.firstTabSkip, GlueKind.TabSkip));
  beginEntry(alignment, 0);
  beginColumn(alignment, 0);
}

function beginEntry(alignment: Alignment, column: number): void {
  alignment.spanStart = column;
  if (alignment.isHorizontal) pushNest(Mode.RestrictedHorizontal).spaceFactor = 1000;
  else {
    pushNest(Mode.InternalVertical).prevDepth = IGNORE_DEPTH;
    resetParagraphShape();
  }
}

/** The current token is the first of the column's text. */
function beginColumn(alignment: Alignment, column: number): void {
  alignment.column = column;
  alignment.isTemplateOmitted = current.cmd === Cmd.Omit;
  if (alignment.isTemplateOmitted) input.alignState = 0;
  else {
    backInput();
    pushTokens(alignment.columns[column].before, ListOrigin.TemplateStart);
  }
}

/** The current token has ended a column's text: the rest of the template comes first (§789). */
export function insertTemplateEnd(): void {
  const alignment = alignments.innermost;
  if (scanner.status === Scanning.Preamble || alignment === undefined || alignment.column < 0)
    stopAtInterwovenPreambles();
  alignment.delimiter = current.chr;
  if (alignment.isTemplateOmitted) pushToken(csToken(Frozen.EndTemplate), ListOrigin.TemplateEnd);
  else pushTokens(alignment.columns[alignment.column].after, ListOrigin.TemplateEnd);
  input.alignState = OUTSIDE_ENTRY;
}

/** The row goes on past the last column (§792). */
function extendPreamble(alignment: Alignment): void {
  if (alignment.nextToRepeat >= 0) {
    const { before, after, tabSkip } = alignment.columns[alignment.nextToRepeat++];
    alignment.columns.push(newColumn(before, after, tabSkip, true));
    return;
  }
  alignment.delimiter = Modifier.Cr;
  reportError(
    "Extra alignment tab has been changed to \\cr",
    "You have given more \\span or & marks than there were",
    "in the preamble to the \\halign or \\valign now in progress.",
    "So I'll assume that you meant to type \\cr instead.",
  );
}

/** The template has been read to its end (§791). */
export function finishColumn(group: GroupHandler): void {
  const alignment = alignments.innermost;
  if (alignment === undefined || input.alignState < OUTSIDE_ENTRY / 2) stopAtInterwovenPreambles();
  const following = alignment.column + 1;
  if (following === alignment.columns.length && alignment.delimiter < Modifier.Cr) extendPreamble(alignment);
  if (alignment.delimiter !== Modifier.Span) {
    closeGroup();
    openGroup(Group.Align, group);
    finishEntry(alignment);
    if (alignment.delimiter >= Modifier.Cr) {
      finishRow(alignment);
      return;
    }
    beginEntry(alignment, following);
  }
  peekPastSpaces();
  beginColumn(alignment, following);
}

function packNaturally(alignment: Alignment, occasion: string, maxDepth: Scaled): NodeId {
  const { head, tail } = nest.list;
  return alignment.isHorizontal
    ? filteredHpack(head, tail, 0, PackMode.Additional, occasion, Direction.Unset)
    : filteredVpack(next[head], 0, PackMode.Additional, maxDepth, occasion, Direction.Unset);
}

function finishEntry(alignment: Alignment): void {
  const { columns, column, spanStart } = alignment;
  beginMigration();
  const entry = packNaturally(alignment, "align_set", 0);
  endMigration();
  if (migration.preHead !== NULL) alignment.migratedBefore.push(migration.preHead);
  if (migration.head !== NULL) alignment.migratedAfter.push(migration.head);
  widenColumns(columns[spanStart], column - spanStart, alignment.isHorizontal ? Box.width[entry] : Box.height[entry]);
  nodeType[entry] = NodeType.Unset;
  subtype[entry] = column - spanStart;
  Box.glueOrder[entry] = highestOrder(totalStretch);
  Unset.stretch[entry] = totalStretch[Box.glueOrder[entry]];
  Box.glueSign[entry] = highestOrder(totalShrink);
  Unset.shrink[entry] = totalShrink[Box.glueSign[entry]];
  popNest();
  appendNode(entry);
  appendNode(newGlue(columns[column].tabSkip, GlueKind.TabSkip));
}

function appendAll(lists: NodeId[]): void {
  for (const list of lists) appendList(list);
  lists.length = 0;
}

function finishRow(alignment: Alignment): void {
  const row = packNaturally(alignment, "fin_row", values[Dim.MaxDepth]);
  popNest();
  if (alignment.isHorizontal) {
    appendAll(alignment.migratedBefore);
    appendToVerticalList(row, "alignment");
    appendAll(alignment.migratedAfter);
  } else {
    appendNode(row);
    nest.list.spaceFactor = 1000;
  }
  // A filter that was given the row may have freed it.
  if (nodeType[row] <= NodeType.VList) nodeType[row] = NodeType.Unset;
  Unset.stretch[row] = 0;
  pushTokenParameter(Toks.EveryCr, ListOrigin.EveryCr);
  continueBetweenRows(alignment);
}
