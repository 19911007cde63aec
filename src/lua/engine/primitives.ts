/** The primitives that run Lua, and the commands that Lua defines or prints. */

import type { ByteString } from "../../core/bytes.js";
import { fatalError } from "../../core/errors.js";
import { frontEnd } from "../../core/front-end.js";
import {
  attributes,
  copyList,
  isLiveNode,
  LateLua,
  type NodeId,
  NodeType,
  NULL,
  newNode,
  next,
  payloadOf,
  setPayload,
  WhatsitType,
} from "../../core/nodes/index.js";
import { Int, REGISTER_COUNT, Slot, values } from "../../core/parameters.js";
import { defineMeaning } from "../../tex/assign/slots.js";
import { Action, Cmd, Conversion } from "../../tex/commands.js";
import { luaOutput, readLuaOutput } from "../../tex/input/lua-output.js";
import { expandDeferredText } from "../../tex/io/write.js";
import { appendNode, nest } from "../../tex/nest.js";
import { definePrimitives, Modes, onAssign, onDescribe, onExecute, onExpand, Prefix } from "../../tex/primitives.js";
import {
  isBraceNext,
  scanDefinableCs,
  scanInt,
  scanKeyword,
  scanOptionalEquals,
  scanRegisterNumber,
  scanString,
  scanTokens,
} from "../../tex/scanning/index.js";
import { Rendering, tokensToString } from "../../tex/tokens/text.js";
import { wrapNode } from "../libraries/node/userdata.js";
import { asString, type LuaFunction, type LuaValue } from "../runtime/api.js";
import { callFromTeX, callRecord, runChunk } from "./calls.js";
import { loadBytecode, luaRegisters } from "./registers.js";
import { ensureLua } from "./state.js";
import "./local-control.js";

definePrimitives("core", Cmd.Convert, { directlua: Conversion.DirectLua });
definePrimitives("luatex", Cmd.Convert, { luafunction: Conversion.LuaFunction, luabytecode: Conversion.LuaBytecode });
definePrimitives("luatex", Cmd.LuaFunctionCall, { luafunctioncall: 0 });
definePrimitives("luatex", Cmd.LuaBytecodeCall, { luabytecodecall: 0 });
definePrimitives("luatex", Cmd.DefLuaCall, { luadef: 0 });
definePrimitives("luatex", Cmd.Normal, { latelua: Action.LateLua, lateluafunction: Action.LateLuaFunction });

/** `LateLua.kind` where the data is a number of `\luafunction`'s. */
const NUMBERED_FUNCTION = 2;

function scanChunkName(): ByteString | undefined {
  if (isBraceNext()) return undefined;
  return scanKeyword("name") ? scanString(Rendering.WithoutPar) : luaRegisters.names.get(scanRegisterNumber());
}

function directLua(): void {
  const name = scanChunkName() ?? "=[\\directlua]";
  const code = scanString(Rendering.WithoutPar);
  if (code === "") return;
  const queued = luaOutput.queue.length;
  ensureLua();
  runChunk(code, name, "direct");
  readLuaOutput(queued);
}

function callNumbered(callee: LuaValue, number: number): void {
  if (typeof callee !== "function") return;
  callRecord.functions++;
  callFromTeX(callee, [number]);
}

function runFunction(number: number, command: string): void {
  if (number <= 0) fatalError(command, "invalid number");
  const queued = luaOutput.queue.length;
  callNumbered(luaRegisters.functions.getInteger(number), number);
  readLuaOutput(queued);
}

function runBytecode(register: number, command: string): void {
  if (register < 0 || register >= REGISTER_COUNT) fatalError(command, "invalid number");
  ensureLua();
  const callee = loadBytecode(register);
  if (callee === undefined) fatalError(command, "undefined bytecode register");
  if (typeof callee === "string") fatalError(command, "bytecode register doesn't load well");
  const queued = luaOutput.queue.length;
  callNumbered(callee, register);
  readLuaOutput(queued);
}

onExpand(Cmd.Convert, directLua, Conversion.DirectLua);
onExpand(Cmd.Convert, () => runFunction(scanInt(), "luafunction"), Conversion.LuaFunction);
onExpand(Cmd.Convert, () => runBytecode(scanInt(), "luabytecode"), Conversion.LuaBytecode);
onExecute(Cmd.LuaFunctionCall, Modes.Any, () => runFunction(scanInt(), "luafunctioncall"));
onExecute(Cmd.LuaBytecodeCall, Modes.Any, () => runBytecode(scanInt(), "luabytecodecall"));

onAssign(Cmd.DefLuaCall, (_, isGlobal, prefixes) => {
  const name = scanDefinableCs();
  scanOptionalEquals();
  defineMeaning(name, prefixes & Prefix.Protected ? Cmd.LuaCall : Cmd.LuaExpandableCall, scanInt(), isGlobal);
});
onExpand(Cmd.LuaExpandableCall, (number) => runFunction(number, "luacall"));
onExecute(Cmd.LuaCall, Modes.Any, (number) => runFunction(number, "luacall"));
onDescribe(Cmd.LuaExpandableCall, (number) => `expandable luacall ${number}`);
onDescribe(Cmd.LuaCall, (number) => `luacall ${number}`);

function appendPrintedNodes(handle: number): void {
  if (!isLiveNode(handle)) fatalError("nodes", "a node that Lua printed was freed before TeX read it");
  const head = values[Int.LuaCopyInputNodes] === 0 ? (handle as NodeId) : copyList(handle as NodeId);
  for (let node = head; node !== NULL; node = next[node]) {
    if (node === nest.list.tail) fatalError("nodes", "Lua printed a node that is in the current list already");
    appendNode(node);
    if (attributes[node] === NULL) attributes[node] = values[Slot.CurrentAttributes] as NodeId;
  }
}

onExecute(Cmd.Node, Modes.Any, appendPrintedNodes);
onDescribe(Cmd.Node, (handle) => `node ${handle}`);

function appendLateLua(): NodeId {
  appendNode(newNode(NodeType.Whatsit, WhatsitType.LateLua));
  return nest.list.tail;
}

function scanLateLua(): void {
  const whatsit = appendLateLua();
  setPayload(whatsit, "name", scanChunkName());
  setPayload(whatsit, "data", scanTokens(false));
}

function scanLateLuaFunction(): void {
  const whatsit = appendLateLua();
  LateLua.kind[whatsit] = NUMBERED_FUNCTION;
  setPayload(whatsit, "data", scanInt());
}

onExecute(Cmd.Normal, Modes.Any, scanLateLua, Action.LateLua);
onExecute(Cmd.Normal, Modes.Any, scanLateLuaFunction, Action.LateLuaFunction);

frontEnd.performLateLua = (whatsit) => {
  const { data, name } = payloadOf(whatsit);
  if (LateLua.kind[whatsit] === NUMBERED_FUNCTION && typeof data === "number") {
    callNumbered(luaRegisters.functions.getInteger(data), data);
    return;
  }
  ensureLua();
  const chunkName =
    name instanceof Int32Array ? tokensToString(name, Rendering.WithoutPar) : asString(name as LuaValue);
  const code = data instanceof Int32Array ? tokensToString(expandDeferredText(data), Rendering.WithoutPar) : data;
  if (typeof code === "function") {
    callRecord.late++;
    callFromTeX(code as LuaFunction, [wrapNode(whatsit)]);
  } else runChunk(asString(code as LuaValue) ?? "", chunkName ?? "=[\\latelua]");
};
