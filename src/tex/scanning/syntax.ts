// @kernel
/** Spaces, braces, equals signs and keywords (§402). */
import { reportError } from "../../core/errors.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { getXToken } from "../expansion/expand.js";
import { getToken } from "../input/next-token.js";
import { backError, backInput, input, insertToken, ListOrigin, pushBuilt } from "../input/stack.js";
import { Frozen } from "../tokens/control-sequences.js";
import { addToken, builder } from "../tokens/memory.js";
import { csToken, OPEN_BRACE_TOKEN, Token } from "../tokens/token.js";

const EQUALS = Token.Other + 0x3d;

/** Expands up to the next token that is not a space. */
export function getNonBlank(): Cmd {
  let cmd: Cmd;
  do cmd = getXToken();
  while (cmd === Cmd.Space);
  return cmd;
}

/** Expands up to the next token that is neither a space nor `\relax`. */
export function getNonBlankNonRelax(): Cmd {
  let cmd: Cmd;
  do cmd = getXToken();
  while (cmd === Cmd.Space || cmd === Cmd.Relax);
  return cmd;
}

export function scanOptionalSpace(): void {
  if (getXToken() !== Cmd.Space) backInput();
}

export function scanOptionalEquals(): void {
  getNonBlank();
  if (current.token !== EQUALS) backInput();
}

export function scanLeftBrace(): void {
  if (getNonBlankNonRelax() === Cmd.LeftBrace) return;
  backError(
    "Missing { inserted",
    "A left brace was mandatory here, so I've put one in.",
    "You might want to delete and/or insert some corrections",
    "so that I will find a matching right brace soon.",
    "If you're confused by all this, try typing `I}' now.",
  );
  current.token = OPEN_BRACE_TOKEN;
  current.cmd = Cmd.LeftBrace;
  current.chr = 0x7b;
  input.alignState++;
}

/** Reads `keyword`, given in lower case, or puts back all that it read but leading spaces (§407). */
export function scanKeyword(keyword: string, isCaseSensitive = false): boolean {
  const { cs } = current;
  const start = builder.top;
  let matched = 0;
  while (matched < keyword.length) {
    const cmd = getXToken();
    const wanted = keyword.charCodeAt(matched);
    if (current.cs === 0 && (current.chr === wanted || (current.chr === wanted - 0x20 && !isCaseSensitive))) {
      addToken(current.token);
      matched++;
    } else if (cmd !== Cmd.Space || matched > 0) {
      backInput();
      if (matched > 0) pushBuilt(start, ListOrigin.BackedUp);
      break;
    }
  }
  builder.top = start;
  current.cs = cs;
  return matched === keyword.length && matched > 0;
}

/** Reads the control sequence that an assignment defines (§1215). */
export function scanDefinableCs(): number {
  for (;;) {
    do getToken();
    while (current.token === Token.Space);
    const { cs } = current;
    if (cs >= Frozen.FirstNamed || (cs !== 0 && cs <= Frozen.Inaccessible)) return cs;
    if (cs === 0) backInput();
    insertToken(csToken(Frozen.Inaccessible));
    reportError(
      "Missing control sequence inserted",
      "Please don't say `\\def cs{...}', say `\\def\\cs{...}'.",
      "I've inserted an inaccessible control sequence so that your",
      "definition will be completed without mixing me up too badly.",
      "You can recover graciously from this error, if you're",
      "careful; see exercise 27.2 in The TeXbook.",
    );
  }
}
