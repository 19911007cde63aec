/** Finds paragraphs of plain text in a file, and makes their lists without the tokenizer. */

import {
  Box,
  freeList,
  ListKind,
  LocalParKind,
  link,
  type NodeId,
  NodeType,
  newTempHead,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { Int, Slot, values } from "../../core/parameters.js";
import { appendPlainBytes, appendSpace, newCharacter, spaceFactorAfter } from "../characters.js";
import { catcodeOf } from "../codes/catcodes.js";
import { Catcode } from "../commands.js";
import { skipLineEnd } from "../input/file-lines.js";
import { lineBuffer, reserveLine } from "../input/sources.js";
import { line } from "../input/stack.js";
import { ListState } from "../nest.js";
import { newIndentation } from "../paragraphs/lifecycle.js";
import { newLocalPar } from "../paragraphs/local-par.js";
import { encodedLength, tryDecodeAt } from "../tokens/utf8.js";

/** Lines of letters, other characters and spaces, between two empty lines. */
export interface PlainParagraph {
  /** The offsets of its first line, of the empty line that ends it, and of the line after that. */
  readonly start: number;
  readonly emptyLine: number;
  readonly end: number;
  /** With the empty line. */
  readonly lineCount: number;
  readonly head: NodeId;
  readonly tail: NodeId;
}

// Longer ones would tie up a worker, and too many nodes, for work that may be thrown away.
const LONGEST_PARAGRAPH = 1 << 15;

const list = new ListState();

const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13;

function endOfLine(bytes: Uint8Array, start: number): number {
  let end = start;
  while (end < bytes.length && !isLineEnd(bytes[end])) end++;
  return end;
}

/** The offset of the first line that is not empty, from `offset` on. */
export function skipEmptyLines(bytes: Uint8Array, offset: number): number {
  let start = offset;
  while (start < bytes.length && isLineEnd(bytes[start])) start++;
  return start;
}

/** The offset of the next empty line, or the file's length. */
export function skipToEmptyLine(bytes: Uint8Array, offset: number): number {
  let start = offset;
  while (start < bytes.length && !isLineEnd(bytes[start])) start = skipLineEnd(bytes, endOfLine(bytes, start));
  return Math.min(start, bytes.length);
}

const isCharacter = (catcode: Catcode): boolean => catcode === Catcode.Letter || catcode === Catcode.Other;

/** Appends one line and the space at its end. Returns where the line ends, or -1 if it is not plain. */
function appendLine(bytes: Uint8Array, start: number, limit: number): number {
  const before = list.tail;
  const lineEnd = endOfLine(bytes, start);
  if (lineEnd >= limit) return -1;
  // The line goes where a further source's would.
  reserveLine(line.end - line.start + lineEnd - start);
  lineBuffer.set(bytes.subarray(start, lineEnd + 1), line.end);
  const end = line.end + lineEnd - start;
  let position = line.end;
  while (lineBuffer[position] === 0x20) position++;
  if (lineBuffer[position] < 0x80 && catcodeOf(lineBuffer[position]) === Catcode.Space) return -1;
  for (;;) {
    position = appendPlainBytes(list, position, end);
    if (position === end) break;
    const code = tryDecodeAt(lineBuffer, position);
    if (code < 0x80 || code > 0x10ffff || !isCharacter(catcodeOf(code))) return -1;
    list.spaceFactor = spaceFactorAfter(code, list.spaceFactor);
    link(list.tail, newCharacter(values[Slot.CurrentFont], code));
    list.tail = next[list.tail];
    position += encodedLength(code);
    if (position > end) return -1;
  }
  if (list.tail === before) return -1;
  if (nodeType[list.tail] === NodeType.Glyph) appendSpace(list, list.spaceFactor);
  return lineEnd;
}

function beginList(): void {
  const indentation = newIndentation();
  Box.direction[indentation] = values[Int.ParDirection];
  subtype[indentation] = ListKind.Indent;
  list.head = newTempHead();
  link(list.head, newLocalPar(LocalParKind.NewParagraph));
  link(next[list.head], indentation);
  list.tail = indentation;
  list.spaceFactor = 1000;
}

/** Whether the current catcodes let `readPlainParagraph` see lines and spaces as the tokenizer would. */
export function areCatcodesOrdinary(): boolean {
  return values[Int.EndLineChar] === 13 && catcodeOf(13) === Catcode.EndOfLine && catcodeOf(0x20) === Catcode.Space;
}

/** The indented paragraph that begins with a character at `start`, if it is plain. */
export function readPlainParagraph(bytes: Uint8Array, start: number): PlainParagraph | undefined {
  if (bytes[start] < 0x80 && !isCharacter(catcodeOf(bytes[start]))) return undefined;
  const limit = Math.min(bytes.length, start + LONGEST_PARAGRAPH);
  beginList();
  for (let position = start, lineCount = 2; ; lineCount++) {
    const lineEnd = appendLine(bytes, position, limit);
    position = lineEnd < 0 ? limit : skipLineEnd(bytes, lineEnd);
    if (position >= limit) break;
    if (!isLineEnd(bytes[position])) continue;
    return {
      start,
      emptyLine: position,
      end: skipLineEnd(bytes, position),
      lineCount,
      head: list.head,
      tail: list.tail,
    };
  }
  freeList(list.head);
  return undefined;
}
