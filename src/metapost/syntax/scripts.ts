/** Where text becomes program: `scantokens`, and the host's `runscript`, `maketext` and `btex`. */
import type { ByteString } from "../../core/bytes.js";
import { fatalError, replace, reportError } from "../errors.js";
import { roundToInteger } from "../numbers/arithmetic.js";
import { mp } from "../state.js";
import { advance } from "./expansion.js";
import { backUp, pushLine, Source } from "./input.js";
import { classAt, moveToNextLine } from "./lexer.js";
import { scanPrimary } from "./primaries.js";
import { CharacterClass } from "./tokens.js";

/** Reads a string, and goes on with the program that `translate` makes of it. */
export function expandString(name: string, translate: (text: ByteString) => ByteString | undefined): void {
  advance();
  const text = scanPrimary();
  if (typeof text !== "string")
    return replace(
      text,
      undefined,
      "Not a string",
      `I'm going to flush this expression, since\n${name} should be followed by a known string.`,
    );
  backUp();
  const program = text === "" ? undefined : translate(text);
  if (program !== undefined) pushLine(program);
}

/** The column of the `etex` that ends TeX material which starts at `start`, or -1. */
function findEtex(line: ByteString, start: number): number {
  if (!mp.options.hasExtensions) return line.slice(start).search(/\betex\b/) < 0 ? -1 : line.indexOf("etex", start);
  for (let found = line.indexOf("etex", start); found >= 0; found = line.indexOf("etex", found + 1)) {
    const standsAlone = found === start || classAt(line, found - 1) === CharacterClass.Space;
    // LuaTeX's mplib overlooks one at the very end of a line.
    if (standsAlone && found + 4 < line.length && classAt(line, found + 4) !== CharacterClass.Letter) return found;
  }
  return -1;
}

function gatherTex(isVerbatim: boolean): ByteString | undefined {
  const { frame } = mp;
  const mode = roundToInteger(mp.internals.texscriptmode.value);
  const lineEnd = mode >= (isVerbatim ? 1 : 2) ? "\n" : " ";
  if (classAt(frame.line, frame.column) === CharacterClass.Space) frame.column++;
  let text = "";
  for (;;) {
    const { line, column } = frame;
    const end = findEtex(line, column);
    if (end >= 0) {
      frame.column = end + 4;
      text += line.slice(column, Math.max(column, end - 1));
      return mode >= (isVerbatim ? 3 : 4)
        ? text
        : text.replace(/(?<=.)[ \t\f\n]+$/s, "").replace(/^[ \t\f\n]+(?=.)/s, "");
    }
    text += line.slice(column) + lineEnd;
    frame.column = line.length;
    if (!moveToNextLine(frame)) return undefined;
  }
}

export function readTexMaterial(marker: ByteString): void {
  if (marker === "etex")
    return reportError("Extra etex will be ignored", "There is no btex or verbatimtex for this to match");
  if (marker === "mpxbreak")
    return reportError("Misplaced mpxbreak", "I'll ignore this preprocessor command because it\ndoesn't belong here");
  const { hasExtensions } = mp.options;
  if (hasExtensions ? mp.frame.source > Source.Text : mp.frame.source !== Source.File)
    return reportError(
      "You can only use `btex' or `verbatimtex' in a file",
      `I'll have to ignore this preprocessor command because it
only works when there is a file to preprocess.  You might
want to delete everything up to the next \`etex\`.`,
    );
  const isVerbatim = marker === "verbatimtex";
  if (!hasExtensions && !isVerbatim)
    fatalError("A btex...etex block needs the options `extensions' and `make_text'.", "! Unable to read mpx file");
  const text = gatherTex(isVerbatim);
  if (text === undefined)
    return reportError(
      `No matching 'etex' for '${marker}'.`,
      "An 'etex' is missing at this input level, nothing gets done.",
    );
  const program = hasExtensions ? mp.host.makeText(text, isVerbatim) : undefined;
  if (program !== undefined) pushLine(program);
}
