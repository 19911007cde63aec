/** Reads the templates of an alignment (§777-§784). */
import { reportError } from "../../core/errors.js";
import { glueAt, Int, Skip, values } from "../../core/parameters.js";
import { assignGlue } from "../assign/slots.js";
import { Cmd, Modifier } from "../commands.js";
import { current } from "../current.js";
import { Scanning, scanner } from "../input/runaway.js";
import { input } from "../input/stack.js";
import { emergencyStop } from "../input/stop.js";
import { backError, expand, getToken, scanGlue, scanOptionalEquals } from "../scanning/index.js";
import { Frozen } from "../tokens/control-sequences.js";
import { addToken, builder, takeBuilt } from "../tokens/memory.js";
import { csToken } from "../tokens/token.js";
import { newColumn, type Preamble } from "./state.js";

/** The brace balance at the preamble's own level. */
export const PREAMBLE_LEVEL = -1000000;

const ONE_PARAMETER_HELP = "There should be exactly one # between &'s, when an";
const SET_UP_HELP = "\\halign or \\valign is being set up. In this case you had";

export function stopAtInterwovenPreambles(): never {
  return emergencyStop("(interwoven alignment preambles are not allowed)");
}

/** The next token, after `\span` has expanded it and assignments to `\tabskip` have been made. */
function getPreambleToken(): Cmd {
  for (;;) {
    getToken();
    while (current.cmd === Cmd.TabMark && current.chr === Modifier.Span) {
      if (getToken() <= Cmd.LastUnexpandable) continue;
      expand(current.cmd);
      getToken();
    }
    if (current.cmd === Cmd.EndV) stopAtInterwovenPreambles();
    if (current.cmd !== Cmd.AssignGlue || current.chr !== Skip.TabSkip) return current.cmd;
    scanOptionalEquals();
    assignGlue(Skip.TabSkip, scanGlue(), values[Int.GlobalDefs] > 0);
  }
}

function endsTemplate(cmd: Cmd): boolean {
  return (cmd === Cmd.TabMark || cmd === Cmd.CarRet) && input.alignState === PREAMBLE_LEVEL;
}

function scanTextBeforeEntry(preamble: Preamble): Int32Array {
  const start = (scanner.textStart = builder.top);
  for (let cmd = getPreambleToken(); cmd !== Cmd.MacParam; cmd = getPreambleToken()) {
    const isEmpty = builder.top === start;
    if (!endsTemplate(cmd)) {
      if (cmd !== Cmd.Space || !isEmpty) addToken(current.token);
    } else if (isEmpty && preamble.nextToRepeat < 0 && cmd === Cmd.TabMark) {
      preamble.nextToRepeat = preamble.columns.length;
    } else {
      backError(
        "Missing # inserted in alignment preamble",
        ONE_PARAMETER_HELP,
        SET_UP_HELP,
        "none, so I've put one in; maybe that will work.",
      );
      break;
    }
  }
  return takeBuilt(start);
}

function scanTextAfterEntry(): Int32Array {
  const start = (scanner.textStart = builder.top);
  for (let cmd = getPreambleToken(); !endsTemplate(cmd); cmd = getPreambleToken()) {
    if (cmd !== Cmd.MacParam) addToken(current.token);
    else
      reportError(
        "Only one # is allowed per tab",
        ONE_PARAMETER_HELP,
        SET_UP_HELP,
        "more than one, so I'm ignoring all but the first.",
      );
  }
  addToken(csToken(Frozen.EndTemplate));
  return takeBuilt(start);
}

/** Reads up to the first `\cr`. `owner` is named if the preamble runs away. */
export function scanColumns(preamble: Preamble, owner: number): void {
  scanner.status = Scanning.Preamble;
  scanner.owner = owner;
  input.alignState = PREAMBLE_LEVEL;
  do {
    const before = scanTextBeforeEntry(preamble);
    const after = scanTextAfterEntry();
    preamble.columns.push(newColumn(before, after, glueAt(Skip.TabSkip), false));
  } while (current.cmd !== Cmd.CarRet);
  scanner.status = Scanning.Nothing;
}
