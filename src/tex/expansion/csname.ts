// @kernel
/** `\csname` and its kin (§372). */

import { reportError } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { reserveUint8 } from "../../core/reserve.js";
import { defineMeaning } from "../assign/slots.js";
import { Cmd, Modifier } from "../commands.js";
import { current } from "../current.js";
import { backError, input } from "../input/stack.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { commandOf, Frozen, findName, internName, symbols } from "../tokens/control-sequences.js";
import { memory, tokenMemoryExceeded } from "../tokens/memory.js";
import { text } from "../tokens/text.js";
import { CHARACTER_MASK, csToken, Token } from "../tokens/token.js";
import { encodeAt } from "../tokens/utf8.js";
import { getXToken } from "./expand.js";

const enum Variant {
  CsName,
  LastNamedCs,
  BeginCsName,
}

definePrimitives("tex", Cmd.CsName, { csname: Variant.CsName });
definePrimitives("luatex", Cmd.CsName, { lastnamedcs: Variant.LastNamedCs, begincsname: Variant.BeginCsName });
definePrimitives("tex", Cmd.EndCsName, { endcsname: 0 });

const NAME_STACK_SIZE = 1 << 24;
/** The names being collected, innermost last. */
const nameBytes = reserveUint8(NAME_STACK_SIZE);
const names = { top: 0 };

function copyCharactersAtHand(): void {
  let { position } = input;
  let { top } = names;
  for (const end = Math.min(input.end, position + NAME_STACK_SIZE - top); position < end; position++) {
    const token = memory[position];
    if (token < Token.FirstInert || token >= Token.Match || (token & CHARACTER_MASK) >= 0x80) break;
    nameBytes[top++] = token;
  }
  input.position = position;
  names.top = top;
}

/** Collects characters up to a control sequence, and returns whether that is `\endcsname`. */
function collectName(): boolean {
  for (;;) {
    copyCharactersAtHand();
    const cmd = getXToken();
    if (current.cs !== 0) return cmd === Cmd.EndCsName;
    if (names.top >= NAME_STACK_SIZE) tokenMemoryExceeded(NAME_STACK_SIZE);
    names.top = encodeAt(nameBytes, names.top, current.chr);
  }
}

function reportMissingEnd(): void {
  backError(
    "Missing \\endcsname inserted",
    "The control sequence marked <to be read again> should",
    "not appear between \\csname and \\endcsname.",
  );
}

function finishName(start: number, mayCreate: boolean): number {
  const end = names.top;
  names.top = start;
  text.csnameDepth--;
  const cs = mayCreate ? internName(nameBytes, start, end) : findName(nameBytes, start, end);
  symbols.lastNamed = cs === 0 ? Frozen.Undefined : cs;
  return symbols.lastNamed;
}

function scanName(mayCreate: boolean): number {
  const start = names.top;
  text.csnameDepth++;
  if (!collectName()) reportMissingEnd();
  return finishName(start, mayCreate);
}

export function isCsnameDefined(): boolean {
  if (values[Int.SuppressIfCsnameError] === 0) return commandOf[scanName(false)] !== Cmd.Undefined;
  const start = names.top;
  text.csnameDepth++;
  if (collectName()) return commandOf[finishName(start, false)] !== Cmd.Undefined;
  while (getXToken() !== Cmd.EndCsName);
  names.top = start;
  text.csnameDepth--;
  return false;
}

/** Returns the token to read next, or 0. */
export function expandCsname(variant: Variant): number {
  const cs = variant === Variant.LastNamedCs ? symbols.lastNamed : scanName(variant === Variant.CsName);
  if (variant === Variant.CsName) {
    if (commandOf[cs] === Cmd.Undefined) defineMeaning(cs, Cmd.Relax, Modifier.Relax, false);
  } else if (cs === Frozen.Empty || (variant === Variant.BeginCsName && commandOf[cs] === Cmd.Undefined)) return 0;
  return csToken(cs);
}

onExecute(Cmd.EndCsName, Modes.Any, () =>
  reportError("Extra \\endcsname", "I'm ignoring this, since I wasn't doing a \\csname."),
);
