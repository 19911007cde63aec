/** File names (§511). */
import { type ByteString, encodeCharacter } from "../../core/bytes.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { getXToken } from "../expansion/expand.js";
import { backInput } from "../input/stack.js";
import { Rendering } from "../tokens/text.js";
import { getNonBlankNonRelax } from "./syntax.js";
import { scanString } from "./token-lists.js";

/** While a name is scanned, `\input` ends it instead of expanding. */
export const fileNameScan = { isInProgress: false };

export interface FileNameParts {
  readonly area: ByteString;
  readonly name: ByteString;
  readonly extension: ByteString;
}

export function splitFileName(path: ByteString): FileNameParts {
  const nameStart = path.lastIndexOf("/") + 1;
  const dot = path.lastIndexOf(".");
  const nameEnd = dot >= nameStart ? dot : path.length;
  return { area: path.slice(0, nameStart), name: path.slice(nameStart, nameEnd), extension: path.slice(nameEnd) };
}

/** A name up to the first space outside quotes, which are dropped. */
export function scanUnbracedFileName(): ByteString {
  let name = "";
  let isQuoted = false;
  fileNameScan.isInProgress = true;
  for (let cmd = getNonBlankNonRelax(); ; cmd = getXToken()) {
    const code = current.chr;
    if (cmd > Cmd.Other || code > 0x10ffff) {
      backInput();
      break;
    }
    if (code === 0x20 && !isQuoted) break;
    if (code === 0x22) isQuoted = !isQuoted;
    else name += encodeCharacter(code);
  }
  fileNameScan.isInProgress = false;
  return name;
}

/** Whether a left brace comes next, after spaces and `\relax`. */
export function isBraceNext(): boolean {
  const cmd = getNonBlankNonRelax();
  backInput();
  return cmd === Cmd.LeftBrace;
}

/** A name in braces or up to a space. */
export function scanFileName(): ByteString {
  return isBraceNext() ? scanString(Rendering.WithoutPar).replaceAll('"', "") : scanUnbracedFileName();
}
