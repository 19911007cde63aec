/** The `status` library: facts about the run, read when they are asked for. */
import { printer } from "../../core/print.js";
import { banner, identity, LUATEX_REVISION, LUATEX_VERSION } from "../../core/version.js";
import { shellEscape } from "../../files/index.js";
import { maxFontId } from "../../fonts/registry.js";
import { packing } from "../../stages/packing/index.js";
import { currentFilePosition, lastReport } from "../../tex/error-dialogue.js";
import { inputDepth, line } from "../../tex/input/stack.js";
import { job } from "../../tex/job.js";
import { limits } from "../../tex/limits.js";
import { Frozen, symbols } from "../../tex/tokens/control-sequences.js";
import { callRecord } from "../engine/calls.js";
import { engineLua } from "../engine/state.js";
import { LuaTable, type LuaValue, registerLibrary } from "../runtime/api.js";

const FACTS = new Map<LuaValue, () => LuaValue>(
  Object.entries({
    banner,
    luatex_engine: () => identity.engine.toLowerCase(),
    luatex_version: () => LUATEX_VERSION,
    luatex_revision: () => LUATEX_REVISION,
    development_id: () => 7509,
    ini_version: () => job.isInitex,
    shell_escape: () => ["disabled", "enabled", "restricted"].indexOf(shellEscape()),
    safer_option: () => Number(engineLua.isSafer),
    kpse_used: () => 1,
    filename: () => currentFilePosition()?.name ?? "",
    linenumber: () => line.number,
    input_ptr: inputDepth,
    log_name: () => (printer.log ? job.logName : undefined),
    output_active: () => packing.isOutputActive,
    lasterrorstring: () => lastReport.error,
    lastluaerrorstring: () => callRecord.lastError,
    lasterrorcontext: () => lastReport.context,
    lastwarningtag: () => lastReport.warningArea,
    lastwarningstring: () => lastReport.warning,
    cs_count: () => symbols.count - Frozen.FirstNamed,
    font_ptr: maxFontId,
    nest_size: () => limits.nest_size,
    save_size: () => limits.save_size,
    stack_size: () => limits.stack_size,
  }),
);

export function openStatus(): void {
  const list = (): LuaTable => {
    const table = new LuaTable();
    for (const [name, fact] of FACTS) table.set(name, fact());
    return table;
  };
  const facts = { __index: (_: LuaValue, name: LuaValue) => FACTS.get(name)?.(), __newindex: () => undefined };
  registerLibrary("status", { list }).setMetatable(new LuaTable([], facts));
}
