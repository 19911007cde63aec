// @kernel
/** Token lists that TeX reads of its own accord, which `\tracingmacros` shows. */
import { type ByteString, encodeCharacter } from "../../core/bytes.js";
import { hooks } from "../../core/hooks.js";
import { Int, type Toks, values } from "../../core/parameters.js";
import {
  beginDiagnostic,
  endDiagnostic,
  endLine,
  escapeText,
  print,
  printOnNewLine,
  printText,
} from "../../core/print.js";
import { Cmd } from "../commands.js";
import { limits } from "../limits.js";
import { describeCommand } from "../meaning.js";
import { EMPTY_LIST } from "../tokens/memory.js";
import { listToString, tokensToString } from "../tokens/text.js";
import { inputDepth, ListOrigin, pushList, pushTokens } from "./stack.js";

/** Starts a line of a macro trace, with the depth of the input stack if that is asked for. */
export function startTraceLine(): void {
  const depth = inputDepth();
  const period = limits.level_max;
  const label = hooks.inputLevelString ? hooks.inputLevelString(depth) : undefined;
  if (label) printOnNewLine(label);
  else if (hooks.inputLevelString || period === 0) endLine();
  else {
    if (depth > period) printOnNewLine(`[${depth - (depth % period)}]`);
    else endLine();
    printText(encodeCharacter(limits.level_chr).repeat(depth > period ? depth % period : depth));
  }
}

function traceList(name: ByteString, contents: ByteString): void {
  beginDiagnostic();
  startTraceLine();
  printText(name);
  print("->");
  printText(contents);
  endDiagnostic(false);
}

/** Begins to read `\everypar`, `\output` or the like, unless it is empty. */
export function pushTokenParameter(slot: Toks, origin: ListOrigin): void {
  const list = values[slot];
  if (list === EMPTY_LIST) return;
  pushList(list, origin);
  if (values[Int.TracingMacros] > 1) traceList(describeCommand(Cmd.AssignToks, slot), listToString(list));
}

/** Begins to read the text of a mark or a `\write`. */
export function pushNodeText(tokens: Int32Array, origin: ListOrigin.Mark | ListOrigin.Write): void {
  pushTokens(tokens, origin);
  if (values[Int.TracingMacros] <= 1) return;
  traceList(escapeText() + (origin === ListOrigin.Mark ? "mark" : "write"), tokensToString(tokens));
}
