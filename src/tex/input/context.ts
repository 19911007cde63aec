/** The lines after an error message that show where TeX was reading (§311). */

import type { ByteString } from "../../core/bytes.js";
import { Int, values } from "../../core/parameters.js";
import { endLine, print, printOnNewLine, printText } from "../../core/print.js";
import { limits } from "../limits.js";
import { memory, Region } from "../tokens/memory.js";
import { describeCsInList, Rendering, takeText, text, writeTokens } from "../tokens/text.js";
import { Token } from "../tokens/token.js";
import { lineBuffer, lineText, type Source, SourceKind, sources } from "./sources.js";
import { Frame, input, ListOrigin, line } from "./stack.js";

interface Excerpt {
  readonly label: ByteString;
  readonly read: ByteString;
  readonly unread: ByteString;
  readonly isMacro: boolean;
}

interface Level {
  readonly excerpt: () => Excerpt;
  /** A backed-up token that has been read again is shown only on top. */
  readonly isSpent: boolean;
  /** Nothing below the innermost real file is shown. */
  readonly isBottom: boolean;
}

const LABELS = [
  "",
  "template",
  "template",
  "argument",
  "",
  "inserted text",
  "",
  "output",
  "everypar",
  "everymath",
  "everydisplay",
  "everyhbox",
  "everyvbox",
  "everyjob",
  "everycr",
  "mark",
  "everyeof",
  "write",
  "local",
];

function listLevel(origin: ListOrigin, start: number, position: number, end: number, macro: number): Level {
  const isSpent = origin === ListOrigin.BackedUp && position === end;
  const excerpt = (): Excerpt => {
    const isMacro = origin === ListOrigin.Macro;
    const backedUp = isSpent ? "recently read" : "to be read again";
    const label = isMacro ? describeCsInList(macro) : `<${LABELS[origin] || backedUp}> `;
    writeTokens(memory, start, end, Rendering.Plain, 100000, position);
    const split = text.markedAt < 0 ? text.length : text.markedAt;
    const whole = takeText();
    return { label, read: whole.slice(0, split), unread: whole.slice(split), isMacro };
  };
  return { excerpt, isSpent, isBottom: false };
}

function sourceLevel(source: Source, state: typeof line, isOutermost: boolean): Level {
  const excerpt = (): Excerpt => {
    let label = `l.${state.number} `;
    if (source.kind === SourceKind.Terminal) label = isOutermost ? "<*> " : "<insert>  ";
    if (source.kind === SourceKind.Read) label = `<read ${source.name}> `;
    const hasLineEnd = state.end > state.start && lineBuffer[state.end - 1] === values[Int.EndLineChar];
    const end = state.end - (hasLineEnd ? 1 : 0);
    const split = Math.min(state.position, end);
    return { label, read: lineText(state.start, split), unread: lineText(split, end), isMacro: false };
  };
  return { excerpt, isSpent: false, isBottom: isOutermost || source.kind === SourceKind.File };
}

/** The levels of input, innermost first, with each step back in a list as the level that TeX would have. */
function* inputLevels(): Generator<Level> {
  let sourceIndex = sources.open.length - 1;
  let state = line;
  for (let frame = input.frame; frame >= Region.Frames; frame -= Frame.Size) {
    const origin: ListOrigin = memory[frame + Frame.Origin];
    if (origin === ListOrigin.Lines) {
      const source = sources.open[sourceIndex];
      if (source === undefined) return;
      yield sourceLevel(source, state, sourceIndex-- === 0);
      state = source.interrupted;
      continue;
    }
    const position = frame === input.frame ? input.position : memory[frame + Frame.Position];
    const steppedBackAt = memory[frame + Frame.SteppedBackAt];
    // An argument has ended once the token after it has been read, even if that was put back.
    const isInArgument = position === memory[frame + Frame.ArgumentReadAt] && position !== steppedBackAt;
    if (origin === ListOrigin.Macro && isInArgument) {
      const bounds = frame + Frame.Data + 2 * (memory[position - 1] - Token.Argument - 1);
      yield listLevel(ListOrigin.Argument, memory[bounds], memory[bounds + 1], memory[bounds + 1], 0);
    }
    const hasSteppedBack = position === steppedBackAt || position === steppedBackAt + 1;
    if (hasSteppedBack) yield listLevel(ListOrigin.BackedUp, steppedBackAt, position, steppedBackAt + 1, 0);
    const ownPosition = hasSteppedBack ? steppedBackAt + 1 : position;
    yield listLevel(
      origin,
      memory[frame + Frame.Start],
      ownPosition,
      memory[frame + Frame.End],
      memory[frame + Frame.MacroName],
    );
  }
}

/** TeX's `trick_buf` (§315). An incomplete character shows what earlier contexts left in it. */
const ring = new Uint8Array(256);

// A character that straddles the cut is dropped at the start and completed at the end.
function wholeCharacters(start: number, end: number): ByteString {
  let shown = "";
  for (let i = start; i < end; i++) {
    const lead = ring[i % limits.error_line];
    const length = lead < 0x80 ? 1 : lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (let j = i; j < i + length; j++) shown += String.fromCharCode(ring[j % limits.error_line]);
  }
  return shown;
}

function printExcerpt({ label, read, unread, isMacro }: Excerpt): void {
  if (isMacro) endLine();
  else printOnNewLine("");
  printText(label);
  // LuaTeX does not count its own wording towards the indentation.
  const labelWidth = isMacro ? label.length : countedWidth(label);
  const isCut = labelWidth + read.length > limits.half_error_line;
  const indent = isCut ? limits.half_error_line : labelWidth + read.length;
  // TeX keeps only this much of the unread text (§316), so after an uncounted label it can be cut without dots.
  const kept = Math.min(unread.length, limits.error_line - Math.min(read.length, limits.half_error_line - 1));
  const bytes = read + unread.slice(0, kept);
  for (let i = 0; i < bytes.length; i++) ring[i % limits.error_line] = bytes.charCodeAt(i);
  if (isCut) print("...");
  printText(wholeCharacters(isCut ? labelWidth + read.length - limits.half_error_line + 3 : 0, read.length));
  endLine();
  printText(" ".repeat(indent));
  const fits = indent + kept <= limits.error_line;
  printText(wholeCharacters(read.length, read.length + (fits ? kept : limits.error_line - indent - 3)));
  if (!fits) print("...");
}

function countedWidth(label: ByteString): number {
  if (label.startsWith("l.")) return label.length - "l.".length;
  if (label.startsWith("<read ")) return label.length - "<read ".length;
  return label === "<*> " || label === "<insert>  " ? 1 : 0;
}

export function showContext(): void {
  let shownBelowTop = -1;
  let isTop = true;
  for (const level of inputLevels()) {
    const allowed = values[Int.ErrorContextLines];
    if (isTop || level.isBottom || shownBelowTop < allowed) {
      if (isTop || !level.isSpent) {
        printExcerpt(level.excerpt());
        shownBelowTop++;
      }
    } else if (shownBelowTop === allowed) {
      printOnNewLine("...");
      shownBelowTop++;
    }
    if (level.isBottom) return;
    isTop = false;
  }
}
