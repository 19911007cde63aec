/** Printing to TeX. */

import { isCatcodeTable } from "../../../tex/codes/catcodes.js";
import { Catcode } from "../../../tex/commands.js";
import { queueNode, queueText, queueToken } from "../../../tex/input/lua-output.js";
import { LineCatcodes } from "../../../tex/input/stack.js";
import {
  type Hash,
  index,
  integerOrZero,
  isNumber,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  numberToString,
  runtimeError,
} from "../../runtime/api.js";
import { checkNodeList, isNode } from "../node/userdata.js";
import { LuaToken } from "../token/userdata.js";

/** Returns false for what cannot be printed. */
function queueValue(value: LuaValue, catcodes: number, isPartial: boolean): boolean {
  if (typeof value === "string") queueText(value, catcodes, isPartial);
  else if (value instanceof LuaToken) queueToken(value.token);
  else if (isNumber(value)) queueText(numberToString(value), catcodes, isPartial);
  else if (isNode(value)) queueNode(checkNodeList(value));
  else return false;
  return true;
}

function queueAll(args: readonly LuaValue[], start: number, catcodes: number, isPartial: boolean): LuaResult {
  const list = args[start];
  if (list instanceof LuaTable) for (let i = 1; queueValue(list.getInteger(i), catcodes, isPartial); i++);
  else for (let i = start; i < args.length; i++) queueValue(args[i], catcodes, isPartial);
  return NONE;
}

function catcodesOf(value: LuaValue): number {
  const table = integerOrZero(value);
  return table === LineCatcodes.Verbatim || isCatcodeTable(table) ? table : LineCatcodes.Current;
}

function queueAfterCatcodes(args: readonly LuaValue[], isPartial: boolean): LuaResult {
  return args.length > 1 && isNumber(args[0])
    ? queueAll(args, 1, catcodesOf(args[0]), isPartial)
    : queueAll(args, 0, LineCatcodes.Current, isPartial);
}

export const printFunctions: Hash = {
  print: (...args) => queueAfterCatcodes(args, false),
  sprint: (...args) => queueAfterCatcodes(args, true),
  write: (...args) => queueAll(args, 0, LineCatcodes.Verbatim, false),
  cprint(...args) {
    const catcode = integerOrZero(args[0]);
    return queueAll(args, 1, -0xff - (catcode < 0 || catcode > Catcode.Invalid ? Catcode.Other : catcode), true);
  },
  tprint(...lists) {
    for (const list of lists) {
      if (!(list instanceof LuaTable)) throw runtimeError("no string to print");
      const hasCatcodes = isNumber(index(list, 1));
      const catcodes = hasCatcodes ? catcodesOf(index(list, 1)) : LineCatcodes.Current;
      for (let i = hasCatcodes ? 2 : 1; queueValue(index(list, i), catcodes, true); i++);
    }
    return NONE;
  },
};
