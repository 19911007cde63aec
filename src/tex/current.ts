// @kernel
import type { Cmd } from "./commands.js";

/** The token that was read last. */
export const current = {
  cmd: 0 as Cmd,
  /** The modifier: a character code, a slot, a macro's handle, … */
  chr: 0,
  /** The control sequence, or 0 for a character. */
  cs: 0,
  token: 0,
};
