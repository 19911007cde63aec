/** Listing and enabling primitives. */
import { enablePrimitive } from "../../../tex/initex.js";
import { allPrimitives } from "../../../tex/primitives.js";
import { checkString, type LuaResult, LuaTable, type LuaValue, NONE, runtimeError } from "../../runtime/api.js";

function namesFrom(origins: readonly LuaValue[]): LuaTable {
  return new LuaTable(
    [...allPrimitives().values()].filter(({ origin }) => origins.includes(origin)).map(({ name }) => name),
  );
}

export const primitiveFunctions = {
  primitives: (): LuaTable => new LuaTable([...allPrimitives().keys()]),
  extraprimitives: (...origins: LuaValue[]): LuaTable => namesFrom(origins.length === 0 ? ["etex", "luatex"] : origins),
  enableprimitives(...args: LuaValue[]): LuaResult {
    if (args.length !== 2) throw runtimeError("wrong number of arguments");
    const prefix = checkString(args[0], 1);
    const names = args[1];
    if (!(names instanceof LuaTable)) throw runtimeError("Expected an array of names as second argument");
    for (let i = 1, name = names.getInteger(1); typeof name === "string"; name = names.getInteger(++i)) {
      const primitive = allPrimitives().get(name);
      if (primitive !== undefined) enablePrimitive(name.startsWith(prefix) ? name : prefix + name, primitive);
    }
    return NONE;
  },
};
