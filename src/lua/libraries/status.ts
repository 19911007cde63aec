/** The `status` library: facts about the run, read when they are asked for. */

import type { ByteString } from "../../core/bytes.js";
import { handleLimit } from "../../core/nodes/allocator.js";
import { isLiveNode, type NodeId, NodeType, nodeType, subtype } from "../../core/nodes/index.js";
import { schemaOf } from "../../core/nodes/schema.js";
import { banner, identity, LUATEX_REVISION, LUATEX_VERSION } from "../../core/version.js";
import { shellEscape } from "../../files/index.js";
import { maxFontId } from "../../fonts/registry.js";
import { pdfDocument } from "../../pdf/document/state.js";
import { packing } from "../../stages/packing/index.js";
import { Page, pageNode } from "../../stages/page-builder/index.js";
import { dviFile } from "../../stages/shipout/dvi.js";
import { ENTRY_WORDS, saveStack } from "../../tex/assign/save-stack.js";
import { output, pagesShipped } from "../../tex/backend/index.js";
import { currentFilePosition, lastReport } from "../../tex/error-dialogue.js";
import { lineBuffer, sources } from "../../tex/input/sources.js";
import { Frame, input, inputDepth, ListOrigin, line } from "../../tex/input/stack.js";
import { job, jobName } from "../../tex/job.js";
import { limits } from "../../tex/limits.js";
import { nest } from "../../tex/nest.js";
import { markClasses } from "../../tex/page/marks.js";
import { buckets, CS_CAPACITY, Frozen, formatSymbols, symbols } from "../../tex/tokens/control-sequences.js";
import { heap, memory, Region } from "../../tex/tokens/memory.js";
import { Token } from "../../tex/tokens/token.js";
import { callRecord } from "../engine/calls.js";
import { luaRegisters } from "../engine/registers.js";
import { engineLua } from "../engine/state.js";
import { checkInteger, LuaTable, type LuaValue, NONE, registerLibrary, registerMetatable } from "../runtime/api.js";
import { wrapNode } from "./node/userdata.js";
import { procedure } from "./tex/arguments.js";

type Facts = Readonly<Record<string, () => LuaValue>>;

/** `openModules` puts Lua in the C locale, so the user's is noted before that. */
const startingEnvironment = {
  all: process.env.LC_ALL,
  language: process.env.LANG,
  categories: [process.env.LC_CTYPE, process.env.LC_COLLATE, process.env.LC_NUMERIC],
};

const locale = (category: number): ByteString =>
  startingEnvironment.all || startingEnvironment.categories[category] || startingEnvironment.language || "C";

function engineFacts(): Facts {
  return {
    banner,
    luatex_engine: () => identity.engine.toLowerCase(),
    luatex_version: () => LUATEX_VERSION,
    luatex_revision: () => LUATEX_REVISION,
    luatex_hashtype: () => "lua",
    luatex_hashchars: () => 6,
    development_id: () => 7509,
    ini_version: () => job.isInitex,
    shell_escape: () => ["disabled", "enabled", "restricted"].indexOf(shellEscape()),
    safer_option: () => Number(engineLua.isSafer),
    kpse_used: () => Number(engineLua.usesKpse),
    lc_ctype: () => locale(0),
    lc_collate: () => locale(1),
    lc_numeric: () => locale(2),
  };
}

function progressFacts(): Facts {
  return {
    filename: () => currentFilePosition()?.name ?? "",
    inputid: () => sources.open.length - 1,
    linenumber: () => line.number,
    input_ptr: inputDepth,
    log_name: () => (job.name === undefined ? undefined : jobName() && job.logName),
    output_file_name: () => output.fileName,
    output_active: () => packing.isOutputActive,
    best_page_break: () => wrapNode(pageNode[Page.BestBreak]),
    total_pages: pagesShipped,
    largest_used_mark: () => markClasses.highest,
    lasterrorstring: () => lastReport.error,
    lastluaerrorstring: () => callRecord.lastError,
    lasterrorcontext: () => lastReport.context,
    lastwarningtag: () => lastReport.warningArea,
    lastwarningstring: () => lastReport.warning,
    callbacks: () => callRecord.callbacks,
    saved_callbacks: () => callRecord.saved,
    indirect_callbacks: () => callRecord.saved,
    late_callbacks: () => callRecord.late,
    direct_callbacks: () => callRecord.direct,
    function_callbacks: () => callRecord.functions,
  };
}

/** How many nodes there are of each type, by name. */
function countNodes(): Map<string, number> {
  const counts = new Map<string, number>();
  for (let node = 1 as NodeId; node < handleLimit(); node++) {
    if (!isLiveNode(node) || nodeType[node] === NodeType.Temp) continue;
    const { name } = schemaOf(nodeType[node], subtype[node]);
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}

const tokensInUse = (): number => heap.permanentTop - Region.Permanent + heap.top - heap.space;
const nameCount = (): number => symbols.count - Frozen.FirstNamed;

/** The arguments of the macros that are being read. */
function pendingArguments(): number {
  let count = 0;
  for (let frame = input.frame; frame > Region.Frames; frame -= Frame.Size) {
    if (memory[frame + Frame.Origin] !== ListOrigin.Macro) continue;
    for (let at = memory[frame + Frame.Start]; memory[at] !== Token.EndMatch; at++) {
      if (memory[at] >= Token.Match && memory[at] < Token.EndMatch) count++;
    }
  }
  return count;
}

/** Memory is laid out differently here, so these are Quoin's nearest figures. */
function memoryFacts(): Facts {
  return {
    var_used: () => [...countNodes().values()].reduce((sum, count) => sum + count, 0),
    var_mem_max: handleLimit,
    node_mem_usage: () => [...countNodes()].map(([name, count]) => `${count} ${name}`).join(", "),
    dyn_used: tokensInUse,
    fix_mem_end: tokensInUse,
    fix_mem_max: () => Region.SpaceSize,
    cs_count: nameCount,
    str_ptr: nameCount,
    max_strings: () => CS_CAPACITY,
    hash_size: () => buckets.length,
    hash_extra: () => CS_CAPACITY - buckets.length,
    pool_ptr: () => symbols.poolTop,
    pool_size: () => symbols.poolTop,
    font_ptr: maxFontId,
    init_str_ptr: () => formatSymbols.count - Frozen.FirstNamed,
    // These two are 0 in LuaTeX as well.
    init_pool_ptr: () => 0,
    fix_mem_min: () => 0,
    max_in_stack: inputDepth,
    max_param_stack: pendingArguments,
    max_nest_stack: () => nest.levels.length - 1,
    max_buf_stack: () => line.end,
    max_save_stack: () => saveStack.top / ENTRY_WORDS,
    stack_size: () => limits.stack_size,
    nest_size: () => limits.nest_size,
    save_size: () => limits.save_size,
    param_size: () => 9 * limits.stack_size,
    buf_size: () => lineBuffer.length,
    obj_ptr: () => pdfDocument.writer.objectCount,
    obj_tab_size: () => Math.max(1000, pdfDocument.writer.objectCount),
    dvi_gone: () => dviFile.output?.position ?? 0,
    dvi_ptr: () => dviFile.pending.length,
    pdf_gone: () => pdfDocument.writer.byteCount,
    pdf_ptr: () => pdfDocument.writer.unwrittenObjects.body.length,
    pdf_os_objidx: () => pdfDocument.writer.unwrittenObjects.count,
    pdf_os_cntr: () => pdfDocument.writer.objectStreamCount,
    pdf_dest_names_ptr: () => [...pdfDocument.destinations.keys()].filter((name) => typeof name === "string").length,
    dest_names_size: () => Math.max(1000, pdfDocument.destinations.size),
    pdf_mem_ptr: () => pdfDocument.extraWords,
    pdf_mem_size: () => Math.max(10000, pdfDocument.extraWords),
    luabytecodes: () => luaRegisters.highestBytecode,
    luabytecode_bytes: () => [...luaRegisters.bytecode.values()].reduce((sum, bytes) => sum + bytes.length, 0),
    luastate_bytes: () => process.memoryUsage().heapUsed,
  };
}

function resetMessages(): void {
  lastReport.error = lastReport.warning = lastReport.warningArea = callRecord.lastError = undefined;
}

export function openStatus(): void {
  const facts = new Map<LuaValue, () => LuaValue>(
    Object.entries({ ...engineFacts(), ...progressFacts(), ...memoryFacts() }),
  );
  registerLibrary("status", {
    list() {
      const table = new LuaTable();
      for (const [name, fact] of facts) table.set(name, fact());
      return table;
    },
    resetmessages: procedure(resetMessages),
    setexitcode: procedure((code) => {
      engineLua.exitStatus = checkInteger(code, 1);
    }),
  }).setMetatable(
    registerMetatable("tex.stats", { __index: (_, name) => facts.get(name)?.(), __newindex: () => NONE }),
  );
}
