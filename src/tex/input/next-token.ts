// @kernel
/** Reads one token without expansion (§341). */
import { withheldName } from "../../core/rewinding.js";
import { Cmd, Modifier } from "../commands.js";
import { current } from "../current.js";
import { commandOf, Frozen, modifierOf } from "../tokens/control-sequences.js";
import { memory } from "../tokens/memory.js";
import { CHARACTER_MASK, COMMAND_SHIFT, Token } from "../tokens/token.js";
import { feedLine } from "./line-feed.js";
import { checkInterruption, Scanning, scanner } from "./runaway.js";
import { Frame, input, ListOrigin, line, popFrame, pushFrame } from "./stack.js";
import { NO_TOKEN, tokenFromLine } from "./tokenizer.js";

export const alignmentHooks = {
  /** Called for `&`, `\span` or `\cr` (in `current`) that ends an entry. It pushes the rest of the template. */
  endEntry: (): void => {},
};

/** Sets `current` and returns its command. At the end of a line for `\read`, the token is 0. */
export function getToken(): Cmd {
  const { position } = input;
  if (position >= input.end) return getTokenWithCare();
  const token = memory[position];
  let cmd: Cmd;
  if (token >= Token.FirstCs) {
    const cs = token - Token.FirstCs;
    cmd = commandOf[cs];
    if (cmd >= Cmd.OuterCall || (cmd | 1) === Cmd.CarRet) return getTokenWithCare();
    current.cs = cs;
    current.chr = modifierOf[cs];
  } else {
    if (token < Token.FirstInert) return getTokenWithCare();
    cmd = token >> COMMAND_SHIFT;
    current.cs = 0;
    current.chr = token & CHARACTER_MASK;
  }
  input.position = position + 1;
  current.token = token;
  current.cmd = cmd;
  return cmd;
}

/** Where the start and end of an argument lie, for a token of the current macro's body that stands for one. */
export function argumentBounds(token: number): number {
  return input.frame + Frame.Data + 2 * (token - Token.Argument - 1);
}

export function isArgumentToken(token: number): boolean {
  return token >> COMMAND_SHIFT === Token.Argument >> COMMAND_SHIFT;
}

/** Returns the argument if it is a single token. A longer one gets a frame. */
function enterArgument(token: number): number {
  const bounds = argumentBounds(token);
  const start = memory[bounds];
  const length = memory[bounds + 1] - start;
  if (length > 1) pushFrame(ListOrigin.Argument, start, start + length);
  if (length !== 1) return NO_TOKEN;
  memory[input.frame + Frame.ArgumentReadAt] = input.position;
  return memory[start];
}

function getTokenWithCare(): Cmd {
  for (;;) {
    let token: number;
    if (input.position < input.end) {
      token = memory[input.position++];
      if (isArgumentToken(token)) token = enterArgument(token);
    } else if (memory[input.frame + Frame.Origin] !== ListOrigin.Lines) {
      popFrame();
      continue;
    } else token = nextTokenOfSource();
    if (token === NO_TOKEN) continue;
    const cmd = token >= Token.FirstCs ? takeControlSequence(token) : takeCharacter(token);
    if ((cmd | 1) !== Cmd.CarRet || input.alignState !== 0) return cmd;
    alignmentHooks.endEntry();
  }
}

function nextTokenOfSource(): number {
  if (line.position < line.end) return tokenFromLine();
  current.cs = 0;
  return feedLine() ? NO_TOKEN : 0;
}

function takeCharacter(token: number): Cmd {
  const cmd: Cmd = token >> COMMAND_SHIFT;
  if (cmd === Cmd.LeftBrace) input.alignState++;
  else if (cmd === Cmd.RightBrace) input.alignState--;
  current.token = token;
  current.cs = 0;
  current.chr = token & CHARACTER_MASK;
  current.cmd = cmd;
  return cmd;
}

/** Makes a control sequence current, as if it had just been read. */
export function takeControlSequence(token: number): Cmd {
  const cs = token - Token.FirstCs;
  const cmd: Cmd = commandOf[cs];
  current.token = token;
  current.cs = cs;
  current.chr = modifierOf[cs];
  current.cmd = cmd;
  return cmd < Cmd.OuterCall ? cmd : takeSpecialControlSequence(cmd);
}

function takeSpecialControlSequence(cmd: Cmd): Cmd {
  if (current.cs === Frozen.WithheldCharacter)
    return scanner.isCopying ? Cmd.Other : takeCharacter(withheldName.reveal());
  if (cmd === Cmd.DontExpand) {
    current.token = memory[input.position++];
    current.cs = current.token - Token.FirstCs;
    const isExpandable = commandOf[current.cs] > Cmd.LastUnexpandable;
    current.chr = isExpandable ? Modifier.NotExpanded : modifierOf[current.cs];
    current.cmd = isExpandable ? Cmd.Relax : commandOf[current.cs];
  } else if (checkInterruption(current.cs)) return takeCharacter(Token.Space);
  return current.cmd;
}

/** Reads a token that may be an outer macro, as `\ifx` and `\string` do. */
export function getTokenEvenIfOuter(): Cmd {
  const { status } = scanner;
  scanner.status = Scanning.Nothing;
  const cmd = getToken();
  scanner.status = status;
  return cmd;
}

/** Reads a token that is only going to be copied, so that a withheld name can stay so. */
export function getTokenToCopy(): Cmd {
  scanner.isCopying = true;
  const cmd = getToken();
  scanner.isCopying = false;
  return cmd;
}
