/** Making TeX act: errors, running tokens, beginning paragraphs, ending the job, and steering SyncTeX. */

import type { ByteString } from "../../../core/bytes.js";
import { RunEnded, reportError } from "../../../core/errors.js";
import { Int, Toks, values } from "../../../core/parameters.js";
import { finishJob } from "../../../tex/ending.js";
import { getXToken } from "../../../tex/expansion/expand.js";
import { showContext } from "../../../tex/input/context.js";
import { Scanning, scanner } from "../../../tex/input/runaway.js";
import { innermostSource } from "../../../tex/input/sources.js";
import { ListOrigin, pushList } from "../../../tex/input/stack.js";
import { dialogue } from "../../../tex/input/stop.js";
import { pushTokenParameter } from "../../../tex/input/traced-lists.js";
import { control, endLocalControl, executeCurrent, traceLocalControl } from "../../../tex/main-loop.js";
import { inVerticalMode } from "../../../tex/nest.js";
import { beginParagraph, resetParagraphShape } from "../../../tex/paragraphs/index.js";
import { setSynctexMode, stamping, synctex } from "../../../tex/synctex/index.js";
import { EMPTY_LIST } from "../../../tex/tokens/memory.js";
import { runFunctionLocally, runListLocally } from "../../engine/local-control.js";
import { checkString, type Hash, isTruthy, type LuaFunction, LuaTable, type LuaValue } from "../../runtime/api.js";
import { rejectNewCycles } from "../node/new-links.js";
import { procedure, toWord } from "./arguments.js";
import { tokenRegisterSlot } from "./registers.js";

function raiseError(message: LuaValue, helpLines: LuaValue): void {
  const help: ByteString[] = [];
  while (helpLines instanceof LuaTable && typeof helpLines.getInteger(help.length + 1) === "string") {
    help.push(helpLines.getInteger(help.length + 1) as string);
  }
  const wording = checkString(message, 1);
  dialogue.allowsDeletions = false;
  reportError(wording, ...help);
  dialogue.allowsDeletions = true;
}

function runTokens(subject: LuaValue, isForced: LuaValue, isGrouped: LuaValue): void {
  rejectNewCycles();
  if (typeof subject === "function") {
    runFunctionLocally(subject);
    return;
  }
  const list = values[tokenRegisterSlot(subject, "gettoks")];
  if (list === EMPTY_LIST) return;
  if (scanner.status === Scanning.Definition && !isTruthy(isForced)) pushList(list, ListOrigin.Inserted);
  else runListLocally(list, isTruthy(isGrouped));
}

function quitTokens(): void {
  if (values[Int.TracingNesting] > 2) traceLocalControl("quitting token scanner");
  endLocalControl();
}

// Unlike the main loop it reclaims no token lists, since the command that called Lua may hold some.
function runToEnd(): void {
  rejectNewCycles();
  pushTokenParameter(Toks.EveryJob, ListOrigin.EveryJob);
  while (control.ending === undefined) {
    getXToken();
    executeCurrent();
  }
}

function finish(): never {
  finishJob();
  throw new RunEnded(false);
}

const synctexSetter = (name: "line" | "forcedTag" | "forcedLine"): LuaFunction =>
  procedure((value) => {
    stamping[name] = toWord(value);
  });

export const controlFunctions: Hash = {
  error: procedure(raiseError),
  show_context: procedure(showContext),
  runtoks: procedure(runTokens),
  quittoks: procedure(quitTokens),
  getlocallevel: () => control.localLevel,
  forcehmode: procedure((isIndented) => inVerticalMode() && beginParagraph(isIndented !== false)),
  resetparagraph: procedure(resetParagraphShape),
  run: procedure(runToEnd),
  finish,
  set_synctex_mode: procedure((mode) => setSynctexMode(toWord(mode))),
  set_synctex_line: synctexSetter("line"),
  set_synctex_no_files: procedure((flag) => {
    synctex.ignoresFiles = toWord(flag) !== 0;
  }),
  force_synctex_tag: synctexSetter("forcedTag"),
  force_synctex_line: synctexSetter("forcedLine"),
  set_synctex_tag: procedure((tag) => {
    innermostSource().synctexTag = toWord(tag);
  }),
  get_synctex_mode: () => stamping.mode,
  get_synctex_tag: () => innermostSource().synctexTag,
  get_synctex_line: () => stamping.line,
};
