// @kernel
/** A token is a 32-bit integer: a command times 2^21 plus a character, or `Token.FirstCs` plus a control sequence. */
import { Cmd } from "../commands.js";

export const COMMAND_SHIFT = 21;
export const CHARACTER_MASK = 0x1fffff;

export const enum Token {
  LeftBrace = 1 << 21,
  RightBrace = 2 << 21,
  MathShift = 3 << 21,
  TabMark = 4 << 21,
  /** In a macro's body: plus the number of an argument. */
  Argument = 5 << 21,
  /** Character tokens from here on need no attention when they are read or copied. */
  FirstInert = 6 << 21,
  Space = (10 << 21) + 32,
  Letter = 11 << 21,
  Other = 12 << 21,
  Zero = Other + 48,
  /** In a macro's parameter text: plus the parameter character. */
  Match = 13 << 21,
  /** Between a macro's parameter text and its body. */
  EndMatch = 14 << 21,
  FirstCs = 1 << 29,
}

export const characterToken = (cmd: Cmd, code: number): number => (cmd << COMMAND_SHIFT) + code;
export const csToken = (cs: number): number => Token.FirstCs + cs;
export const otherToken = (character: string): number => Token.Other + character.charCodeAt(0);

export const OPEN_BRACE_TOKEN = characterToken(Cmd.LeftBrace, 0x7b);
export const CLOSE_BRACE_TOKEN = characterToken(Cmd.RightBrace, 0x7d);
export const DOLLAR_TOKEN = characterToken(Cmd.MathShift, 0x24);

/** +1 for an explicit left brace, -1 for an explicit right brace, else 0. */
export function braceBalance(token: number): number {
  return token >= Token.MathShift || token < Token.LeftBrace ? 0 : token < Token.RightBrace ? 1 : -1;
}
