/** The `lua` library. */

import type { ByteString } from "../../core/bytes.js";
import { REGISTER_COUNT } from "../../core/parameters.js";
import { callRecord } from "../engine/calls.js";
import { loadBytecode, luaRegisters, storeBytecode } from "../engine/registers.js";
import {
  checkInteger,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  lua,
  NONE,
  registerLibrary,
  runtimeError,
} from "../runtime/api.js";
import { dumpFunction } from "../runtime/index.js";
import { virtualTable } from "./tex/arguments.js";

function setBytecode(...args: LuaValue[]): LuaResult {
  const strips = typeof args.at(-1) === "boolean" && (args.pop() as boolean);
  const register = checkInteger(args.at(-2), -2);
  const callee = args.at(-1);
  if (register < 0) throw runtimeError("negative values not allowed");
  if (register >= 1 << 28) throw runtimeError("value too large");
  if (callee !== undefined && typeof callee !== "function") throw runtimeError("unsupported type");
  storeBytecode(register, callee && (dumpFunction(callee, strips) ?? "\x1b"));
  return NONE;
}

function getBytecode(...args: LuaValue[]): LuaValue {
  const callee = loadBytecode(checkInteger(args.at(-1), -1));
  if (typeof callee === "string") throw runtimeError("bad bytecode register");
  return callee;
}

// As in LuaTeX, these two take `lua.name` as their first argument even when they are called directly.
const getName: LuaFunction = (_, register) => luaRegisters.names.get(checkInteger(register, 2));

function setName(...args: LuaValue[]): LuaResult {
  const register = args.length === 3 ? checkInteger(args[1], 2) : -1;
  if (typeof args[2] !== "string") luaRegisters.names.delete(register);
  else if (register >= 0 && register < REGISTER_COUNT) luaRegisters.names.set(register, args[2]);
  return NONE;
}

export function openLuaLibrary(startupFile: ByteString | undefined): void {
  lua.registry.setString("lua.functions", luaRegisters.functions);
  registerLibrary("lua", {
    version: "Lua 5.3",
    startupfile: startupFile,
    bytecode: virtualTable("bytecode", getBytecode, setBytecode),
    getbytecode: getBytecode,
    setbytecode: setBytecode,
    name: virtualTable("name", getName, setName),
    getluaname: getName,
    setluaname: setName,
    get_functions_table: () => luaRegisters.functions,
    getstacktop: (...args) => args.length,
    getcalllevel: () => callRecord.depth,
    getcodepage: () => [false, false],
    newtable(listSize, hashSize) {
      checkInteger(listSize, 1);
      checkInteger(hashSize, 2);
      return new LuaTable();
    },
  });
}

export function setArguments(commandLine: readonly ByteString[], scriptPosition: number): void {
  const arg = new LuaTable();
  for (const [i, word] of commandLine.entries()) arg.setInteger(i - scriptPosition, word);
  lua.globals.setString("arg", arg);
}
