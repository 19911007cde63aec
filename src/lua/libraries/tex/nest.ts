/** `tex.nest`: the lists under construction. */

import { type ListState, type Mode, nest } from "../../../tex/nest.js";
import {
  checkUserdata,
  type Hash,
  integerOrZero,
  isNumber,
  isTruthy,
  LuaTable,
  type LuaValue,
  registerMetatable,
  runtimeError,
  Userdata,
} from "../../runtime/api.js";
import { lendLevel } from "../node/lent-lists.js";
import { checkNode, wrapNode } from "../node/userdata.js";
import { procedure, toRounded } from "./arguments.js";

/** LuaTeX's number for each `Mode` from `None` up. */
const MODE_NUMBERS = [0, 1, 134, 267];

export const modeNumber = (mode: Mode): number => (Math.sign(mode) * MODE_NUMBERS[Math.abs(mode)]) | 0;

const NUMBER_FIELDS = new Map<LuaValue, "prevGraf" | "line" | "prevDepth" | "spaceFactor" | "mathStyle">([
  ["prevgraf", "prevGraf"],
  ["modeline", "line"],
  ["prevdepth", "prevDepth"],
  ["spacefactor", "spaceFactor"],
  ["mathstyle", "mathStyle"],
]);

const NODE_FIELDS = new Map<LuaValue, "head" | "tail" | "delimiter" | "incompleteNoad" | "directions">([
  ["head", "head"],
  ["tail", "tail"],
  ["delimptr", "delimiter"],
  ["noad", "incompleteNoad"],
  ["dirs", "directions"],
]);

export function readListField(list: ListState, key: LuaValue): LuaValue {
  if (key === "mode") return modeNumber(list.mode);
  if (key === "mathdir") return list.isMathDirectionReversed;
  const nodeField = NODE_FIELDS.get(key);
  if (nodeField !== undefined) {
    lendLevel(list);
    return wrapNode(list[nodeField]);
  }
  const numberField = NUMBER_FIELDS.get(key);
  return numberField && list[numberField];
}

function checkMode(number: number): Mode {
  const mode = MODE_NUMBERS.indexOf(Math.abs(number));
  if (mode < 0) throw runtimeError(`${number} is not a mode`);
  return number < 0 ? -mode : mode;
}

function writeListField(list: ListState, key: LuaValue, value: LuaValue): void {
  const nodeField = NODE_FIELDS.get(key);
  const numberField = NUMBER_FIELDS.get(key);
  if (nodeField !== undefined) list[nodeField] = checkNode(value);
  else if (numberField !== undefined) list[numberField] = toRounded(value);
  else if (key === "mode") list.mode = checkMode(integerOrZero(value));
  else if (key === "mathdir") list.isMathDirectionReversed = isTruthy(value);
}

class NestLevel extends Userdata {
  constructor(
    readonly list: ListState,
    readonly metatable: LuaTable,
  ) {
    super();
  }
}

export function nestFunctions(): Hash {
  const listOf = (level: LuaValue): ListState => checkUserdata(level, 1, NestLevel, "luatex.nest").list;
  const metatable = registerMetatable("luatex.nest", {
    __index: (level, key) => readListField(listOf(level), key),
    __newindex: procedure((level, key, value) => writeListField(listOf(level), key, value)),
  });
  return {
    getnest(...args) {
      const key = args.length === 0 ? "top" : args.at(-1);
      if (key === "ptr") return nest.depth;
      const depth = key === "top" ? nest.depth : isNumber(key) ? integerOrZero(key) : -1;
      return depth >= 0 && depth <= nest.depth ? new NestLevel(nest.levels[depth], metatable) : undefined;
    },
    setnest() {
      throw runtimeError("You can't modify the semantic nest array directly");
    },
    getmodevalues() {
      const table = new LuaTable();
      for (const [mode, name] of ["unset", "vertical", "horizontal", "math"].entries())
        table.set(MODE_NUMBERS[mode], name);
      return table;
    },
  };
}
