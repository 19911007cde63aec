/** Lua's registers: bytecode and chunk names, which formats keep, and the functions of `\luafunction`. */

import { type ByteString, fromBuffer, toBuffer } from "../../core/bytes.js";
import { defineFormatSection } from "../../core/format-sections.js";
import { type LuaFunction, LuaTable } from "../runtime/api.js";
import { loadChunk } from "../runtime/index.js";

export const luaRegisters = {
  /** Dumps. Those of the format stay views of its file until they are used. */
  bytecode: new Map<number, Uint8Array>(),
  highestBytecode: -1,
  loaded: new Map<number, LuaFunction>(),
  names: new Map<number, ByteString>(),
  functions: new LuaTable(),
};

export function storeBytecode(register: number, dump: ByteString | undefined): void {
  luaRegisters.highestBytecode = Math.max(luaRegisters.highestBytecode, register);
  luaRegisters.loaded.delete(register);
  if (dump === undefined) luaRegisters.bytecode.delete(register);
  else luaRegisters.bytecode.set(register, toBuffer(dump));
}

/** A string says why the register does not load. */
export function loadBytecode(register: number): LuaFunction | string | undefined {
  const known = luaRegisters.loaded.get(register);
  const bytes = luaRegisters.bytecode.get(register);
  if (known !== undefined || bytes === undefined) return known;
  const loaded = loadChunk(fromBuffer(bytes), "bytecode");
  if (typeof loaded === "function") luaRegisters.loaded.set(register, loaded);
  return loaded;
}

defineFormatSection("lua registers", {
  dump: () => ({
    bytecode: [...luaRegisters.bytecode].map(([register, bytes]) => ({ register, bytes: Uint8Array.from(bytes) })),
    highest: luaRegisters.highestBytecode,
    names: [...luaRegisters.names],
  }),
  restore({ bytecode, highest, names }) {
    luaRegisters.bytecode = new Map(bytecode.map(({ register, bytes }) => [register, bytes]));
    luaRegisters.highestBytecode = highest;
    luaRegisters.names = new Map(names);
  },
});
