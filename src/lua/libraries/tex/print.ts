/** Printing to TeX. */
import { isCatcodeTable } from "../../../tex/codes/catcodes.js";
import { queueText } from "../../../tex/input/lua-output.js";
import { LineCatcodes } from "../../../tex/input/stack.js";
import { asString, type LuaResult, type LuaValue, NONE } from "../../runtime/api.js";

function queueAll(args: LuaValue[], isPartial: boolean): LuaResult {
  const table = args.length > 1 && typeof args[0] === "number" ? (args.shift() as number) : LineCatcodes.Current;
  const catcodes = table === LineCatcodes.Verbatim || isCatcodeTable(table) ? table : LineCatcodes.Current;
  for (const value of args) queueText(asString(value) ?? "", catcodes, isPartial);
  return NONE;
}

export const printFunctions = {
  print: (...args: LuaValue[]): LuaResult => queueAll(args, false),
  sprint: (...args: LuaValue[]): LuaResult => queueAll(args, true),
};
