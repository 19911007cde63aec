// @kernel
/** Balanced texts and macro definitions (§473). They are collected in the builder of token memory. */

import type { ByteString } from "../../core/bytes.js";
import { beginError, finishError, reportError } from "../../core/errors.js";
import { printText } from "../../core/print.js";
import { withheldName } from "../../core/rewinding.js";
import { Cmd, Conversion } from "../commands.js";
import { current } from "../current.js";
import { expand, getXToken } from "../expansion/expand.js";
import { collectThe } from "../expansion/the.js";
import { getToken, getTokenToCopy } from "../input/next-token.js";
import { Scanning, scanner } from "../input/runaway.js";
import { backError, backInput, input } from "../input/stack.js";
import { commandOf } from "../tokens/control-sequences.js";
import {
  addToken,
  builder,
  isProtectedMacro,
  macroLayout,
  memory,
  Region,
  storeBuilt,
  takeBuilt,
} from "../tokens/memory.js";
import { describeCs, Rendering, takeText, writeStoredTokens } from "../tokens/text.js";
import { Token } from "../tokens/token.js";
import { scanLeftBrace } from "./syntax.js";

const NOT_A_MACRO = -1;

/** Copies the tokens at hand that need no thought, straight from the current list. */
function copyInertTokens(firstActiveCommand: Cmd): void {
  const end = Math.min(input.end, input.position + Region.Scratch - builder.top);
  let { position } = input;
  let { top } = builder;
  for (; position < end; position++) {
    const token = memory[position];
    if (token >= Token.FirstCs) {
      const cmd = commandOf[token - Token.FirstCs];
      if (cmd >= firstActiveCommand || (cmd >= Cmd.TabMark && cmd <= Cmd.MacParam)) break;
    } else if (token < Token.FirstInert + Token.LeftBrace || token >= Token.Match) break;
    memory[top++] = token;
  }
  input.position = position;
  builder.top = top;
}

/** Expands up to a token that belongs in the text. What `\the` yields goes into it unexamined. */
function getExpandedTextToken(): Cmd {
  for (;;) {
    copyInertTokens(Cmd.Undefined);
    const cmd = getTokenToCopy();
    if (cmd <= Cmd.LastUnexpandable || (cmd >= Cmd.Call && isProtectedMacro(current.chr))) return cmd;
    if (cmd === Cmd.The) collectThe(current.chr);
    else if (cmd !== Cmd.Convert || current.chr !== Conversion.JobName || !withheldName.store()) expand(cmd);
  }
}

function collectUpToRightBrace(isExpanded: boolean, parameterCount: number): void {
  let depth = 1;
  for (;;) {
    if (!isExpanded) copyInertTokens(Cmd.OuterCall);
    const cmd = isExpanded ? getExpandedTextToken() : getTokenToCopy();
    let { token } = current;
    if (token < Token.RightBrace) depth++;
    else if (token < Token.MathShift) {
      if (--depth === 0) return;
    } else if (cmd === Cmd.MacParam && parameterCount !== NOT_A_MACRO)
      token = scanParameterUse(isExpanded, parameterCount);
    addToken(token);
  }
}

function scanParameterUse(isExpanded: boolean, parameterCount: number): number {
  const hash = current.token;
  if ((isExpanded ? getXToken() : getToken()) === Cmd.MacParam) return current.token;
  const index = current.token - Token.Zero;
  if (index >= 1 && index <= parameterCount) return Token.Argument + index;
  backInput();
  beginError("Illegal parameter number in definition of ");
  printText(describeCs(scanner.owner));
  finishError(
    "You meant to type ## instead of #, right?",
    "Or maybe a } was forgotten somewhere earlier, and things",
    "are all screwed up? I'm going to assume that you meant ##.",
  );
  return hash;
}

/** Like `collectBalancedText`, for a caller that passes the tokens on without looking at them. */
export function collectUnseenText(isExpanded: boolean, owner = current.cs): number {
  const { status, owner: outerOwner, textStart } = scanner;
  const start = builder.top;
  scanner.status = Scanning.Text;
  scanner.owner = owner;
  scanner.textStart = start;
  scanLeftBrace();
  collectUpToRightBrace(isExpanded, NOT_A_MACRO);
  scanner.status = status;
  scanner.owner = outerOwner;
  scanner.textStart = textStart;
  return start;
}

/** Reads `{…}` into the builder, without the braces, and returns where it starts. The caller ends the text. */
export function collectBalancedText(isExpanded: boolean, owner = current.cs): number {
  const start = collectUnseenText(isExpanded, owner);
  if (withheldName.isStored) withheldName.examine(start, builder.top);
  return start;
}

/** Reads `{…}` as tokens that can be kept. `owner` is named if the text runs away. */
export function scanTokens(isExpanded: boolean, owner = current.cs): Int32Array {
  return takeBuilt(collectBalancedText(isExpanded, owner));
}

/** Reads and expands `{…}` and returns it as text. */
export function scanString(rendering = Rendering.Plain): ByteString {
  const start = collectBalancedText(true);
  writeStoredTokens(start, builder.top, rendering);
  builder.top = start;
  return takeText();
}

/** Returns the number of parameters, and leaves the brace that ended them current. */
function collectParameterText(): number {
  let count = 0;
  for (;;) {
    const cmd = getToken();
    if (current.token < Token.MathShift) return count;
    if (cmd !== Cmd.MacParam) {
      addToken(current.token);
      continue;
    }
    const match = Token.Match + current.chr;
    getToken();
    if (current.token < Token.RightBrace) {
      addToken(current.token);
      return count;
    }
    if (count === 9) {
      reportError(
        "You already have nine parameters",
        "I'm going to ignore the # sign you just used,",
        "as well as the token that followed it.",
      );
      addToken(current.token);
      continue;
    }
    if (current.token !== Token.Zero + ++count) {
      backError(
        "Parameters must be numbered consecutively",
        "I've inserted the digit you should have used after the #.",
        "Type `1' to delete what you did use.",
      );
    }
    addToken(match);
  }
}

/** Reads a macro's parameters and body, and stores them. */
export function scanMacroDefinition(name: number, isExpanded: boolean, isProtected: boolean): number {
  const { status, owner, textStart } = scanner;
  const start = builder.top;
  scanner.status = Scanning.Definition;
  scanner.owner = name;
  scanner.textStart = start;
  const parameterCount = collectParameterText();
  // After `#{` the brace both delimits the last argument and follows the body.
  const closingBrace = builder.top > start && memory[builder.top - 1] < Token.RightBrace ? current.token : 0;
  addToken(Token.EndMatch);
  const bodyOffset = builder.top - start;
  if (current.cmd === Cmd.RightBrace) {
    input.alignState++;
    reportError(
      "Missing { inserted",
      "Where was the left brace? You said something like `\\def\\a}',",
      "which I'm going to interpret as `\\def\\a{}'.",
    );
  } else collectUpToRightBrace(isExpanded, parameterCount);
  if (closingBrace !== 0) addToken(closingBrace);
  scanner.status = status;
  scanner.owner = owner;
  scanner.textStart = textStart;
  return storeBuilt(start, macroLayout(bodyOffset, isProtected));
}
