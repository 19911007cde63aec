import { describeCommand } from "../display.js";
import { trace } from "../printing.js";
import { mp } from "../state.js";
import { backUp, keepToken, pushTokens, readToken, Source } from "./input.js";
import { callMacro, type Macro } from "./macros.js";
import { type Action, Command } from "./tokens.js";

export function traceCommand(level: number): void {
  if (mp.internals.tracingcommands.value > level) trace(`{${describeCommand(mp.token)}}`);
}

function expand(): void {
  const { token } = mp;
  if (mp.command === Command.Macro) return callMacro(token.meaning as Macro, [], token);
  traceCommand(1);
  (token.meaning as Action).run();
}

/** Gets the next token that does not expand. */
export function advance(): void {
  readToken();
  while (mp.command <= Command.Macro) {
    expand();
    readToken();
  }
}

export function expandAfter(): void {
  readToken();
  const postponed = keepToken();
  readToken();
  if (mp.command <= Command.Macro) expand();
  else backUp();
  pushTokens(postponed.alone, Source.BackedUp);
}
