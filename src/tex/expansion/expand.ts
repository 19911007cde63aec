// @kernel
/** Expansion (§366). The commonest primitives are dispatched here by name, so that they stay inside the kernel. */

import { capacityExceeded, reportError } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { getToken, getTokenEvenIfOuter, takeControlSequence } from "../input/next-token.js";
import { backError, backInput, backUp, backUpAs, ListOrigin, prependToken } from "../input/stack.js";
import { limits } from "../limits.js";
import { describeCommand, traceCommand } from "../meaning.js";
import { definePrimitives, expanders } from "../primitives.js";
import { commandOf, Frozen } from "../tokens/control-sequences.js";
import { isProtectedMacro } from "../tokens/memory.js";
import { csToken, Token } from "../tokens/token.js";
import { Test } from "./condition-stack.js";
import { beginConditional, continueConditional } from "./conditionals.js";
import { convertTokens } from "./conversions.js";
import { expandCsname } from "./csname.js";
import { callMacro } from "./macro-call.js";
import { expandToPrimitive } from "./primitive-escape.js";
import { expandThe } from "./the.js";

definePrimitives("tex", Cmd.ExpandAfter, { expandafter: 0 });
definePrimitives("etex", Cmd.ExpandAfter, { unless: 1 });
definePrimitives("tex", Cmd.NoExpand, { noexpand: 0 });

const NONE = 0;

export const expansion = { depth: 0 };

/** Reads the next unexpandable token into `current`, and returns its command. */
export function getXToken(): Cmd {
  const cmd = getToken();
  return cmd <= Cmd.LastUnexpandable ? cmd : expandFully(cmd);
}

/** Expands from the current token on, which has the command `first`. */
export function expandFully(first: Cmd): Cmd {
  let cmd = first;
  while (cmd > Cmd.LastUnexpandable) {
    if (cmd < Cmd.Call) {
      const next = expandPrimitive(cmd);
      if (readsOnAtOnce(next)) {
        cmd = takeControlSequence(next);
        continue;
      }
      if (next !== NONE) backUp(next);
    } else if (cmd < Cmd.EndTemplate) callMacro();
    else {
      current.cs = Frozen.EndV;
      current.token = csToken(Frozen.EndV);
      current.cmd = Cmd.EndV;
      return Cmd.EndV;
    }
    cmd = getToken();
  }
  return cmd;
}

export function getXTokenUnlessProtected(): Cmd {
  for (;;) {
    const cmd = getToken();
    if (cmd <= Cmd.LastUnexpandable || (cmd >= Cmd.Call && isProtectedMacro(current.chr))) return cmd;
    expand(cmd);
  }
}

/** Expands the current token once. */
export function expand(cmd: Cmd): void {
  if (cmd < Cmd.Call) {
    const next = expandPrimitive(cmd);
    if (next !== NONE) backUp(next);
  } else if (cmd < Cmd.EndTemplate) callMacro();
  else backUp(csToken(Frozen.EndV));
}

/** Whether a token's expansion begins by reading input, so that nothing can see whether it was backed up first. */
function readsOnAtOnce(token: number): boolean {
  if (token < Token.FirstCs) return false;
  const cmd = commandOf[token - Token.FirstCs];
  return cmd === Cmd.Call || cmd === Cmd.LongCall || cmd === Cmd.ExpandAfter || cmd === Cmd.CsName;
}

/** Returns a token that is to be read next, or `NONE`. */
function expandPrimitive(cmd: Cmd): number {
  if (++expansion.depth >= limits.expand_depth) capacityExceeded("expansion depth", limits.expand_depth);
  if (values[Int.TracingCommands] > 1) traceCommand();
  const modifier = current.chr;
  let next = NONE;
  switch (cmd) {
    case Cmd.ExpandAfter:
      if (modifier === 0) next = expandAfter();
      else unless();
      break;
    case Cmd.CsName:
      next = expandCsname(modifier);
      break;
    case Cmd.FiOrElse:
      continueConditional(modifier);
      break;
    case Cmd.IfTest:
      beginConditional(modifier);
      break;
    case Cmd.NoExpand:
      if (modifier === 0) noExpand();
      else expandToPrimitive();
      break;
    case Cmd.The:
      expandThe(modifier);
      break;
    default:
      if (cmd !== Cmd.Convert || !convertTokens(modifier)) (expanders.get(cmd, modifier) ?? reportUndefined)(modifier);
  }
  expansion.depth--;
  return next;
}

function expandAfter(): number {
  getToken();
  const first = current.token;
  const cmd = getToken();
  if (cmd > Cmd.LastUnexpandable) expand(cmd);
  else backInput();
  return first;
}

function reportUndefined(): void {
  reportError(
    "Undefined control sequence",
    "The control sequence at the end of the top line",
    "of your error message was never \\def'ed. If you have",
    "misspelled it (e.g., `\\hobx'), type `I' and the correct",
    "spelling (e.g., `I\\hbox'). Otherwise just continue,",
    "and I'll forget about whatever was undefined.",
  );
}

function unless(): void {
  if (getToken() !== Cmd.IfTest || current.chr === Test.Case) {
    backError(
      `You can't use \`\\unless' before \`${describeCommand(current.cmd, current.chr)}'`,
      "Continue, and I'll forget that it ever happened.",
    );
    return;
  }
  current.chr += Test.Unless;
  if (values[Int.TracingCommands] > 1) traceCommand();
  beginConditional(current.chr);
}

function noExpand(): void {
  getTokenEvenIfOuter();
  if (current.token < Token.FirstCs) backInput();
  else {
    backUpAs(current.token, ListOrigin.BackedUp);
    prependToken(csToken(Frozen.DontExpand));
  }
}
