/** The codes of characters, and the parameters of math. */

import { glueOf, newGlueSpecNode } from "../../../core/nodes/index.js";
import { Int, values } from "../../../core/parameters.js";
import { MathParameter, mathParameter, mathParameterNames, STYLE_NAMES } from "../../../stages/math/index.js";
import { glueOfSpacing, spacingOfGlue } from "../../../stages/math/spacing.js";
import { catcodeTable, MAX_CATCODE_TABLE } from "../../../tex/codes/catcodes.js";
import { lowercaseTable, spaceFactorTable, uppercaseTable } from "../../../tex/codes/character-codes.js";
import { assignScoped, type ScopedTable } from "../../../tex/codes/scope.js";
import { delimiterCode } from "../../../tex/math/codes.js";
import {
  assignDelimiterCode,
  assignMathCode,
  assignMathParameter,
  delimiterCodeOf,
  mathCodeOf,
} from "../../../tex/math/index.js";
import {
  checkInteger,
  checkOption,
  type Hash,
  isNumber,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  runtimeError,
} from "../../runtime/api.js";
import { checkNode, wrapNode } from "../node/userdata.js";
import { procedure, toRounded } from "./arguments.js";

const CHARACTERS = 0x110000;

function checkCode(value: LuaValue, position: number, caller: string, limit = CHARACTERS): number {
  const code = checkInteger(value, position);
  if (code >= 0 && code < limit) return code;
  throw runtimeError(`incorrect character value ${code | 0} for tex.${caller}()`);
}

const checkLastCharacter = (args: readonly LuaValue[], caller: string): number => checkCode(args.at(-1), -1, caller);

/** How many arguments come before the operands: a metamethod's table, or "global". */
const prefixLength = (args: readonly LuaValue[]): number =>
  args[0] instanceof LuaTable || args[0] === "global" ? 1 : 0;

/** A case code can be followed by the code for the other case. */
function tableFunctions(name: string, table: ScopedTable, limit: number, other?: ScopedTable): Hash {
  const setter = `set${name}`;
  return {
    [`get${name}`]: (...args) => table.get(checkLastCharacter(args, `get${name}`)),
    [setter](...args) {
      const at = prefixLength(args);
      const isGlobal = args[0] === "global";
      const char = checkCode(args[at], at + 1, setter);
      assignScoped(table, char, checkCode(args[at + 1], at + 2, setter, limit), isGlobal);
      if (other && args.length === at + 3) assignScoped(other, char, checkCode(args[at + 2], at + 3, setter), isGlobal);
      return NONE;
    },
  };
}

function chosenCatcodes(number: LuaValue, isGiven: boolean): ScopedTable {
  const id = isGiven ? checkInteger(number, -3) : values[Int.CatcodeTable];
  if (id < 0 || id > MAX_CATCODE_TABLE) throw runtimeError(`incorrect catcode table ${id}`);
  return catcodeTable(id);
}

function setCatcode(...args: LuaValue[]): LuaResult {
  const table = chosenCatcodes(args.at(-3), args.length - prefixLength(args) === 3);
  const char = checkCode(args.at(-2), -2, "setcatcode");
  assignScoped(table, char, checkCode(args.at(-1), -1, "setcatcode", 16), args[0] === "global");
  return NONE;
}

/** The character and the parts of its new code, which come in a table or one by one. */
function checkParts(args: readonly LuaValue[], caller: string, partLimits: readonly number[]): number[] {
  const at = prefixLength(args);
  const char = checkCode(args[at], at + 1, caller);
  const parts = args[at + 1];
  if (!isNumber(parts) && !(parts instanceof LuaTable)) throw runtimeError(`Bad arguments for tex.${caller}()`);
  const checkPart = (limit: number, i: number): number =>
    parts instanceof LuaTable
      ? checkCode(parts.getInteger(i + 1), -1, caller, limit)
      : checkCode(args[at + 1 + i], at + 2 + i, caller, limit);
  return [char, ...partLimits.map(checkPart)];
}

function mathCodeParts(char: number): number[] {
  const code = mathCodeOf(char);
  return [code.mathClass, code.family, code.char];
}

function delimiterParts(char: number): number[] {
  const { smallFamily, smallChar, largeFamily, largeChar } = delimiterCodeOf(char);
  return [smallFamily, smallChar, largeFamily, largeChar];
}

function setMathCode(...args: LuaValue[]): void {
  const [char, mathClass, family, slot] = checkParts(args, "setmathcode", [8, 256, CHARACTERS]);
  assignMathCode(char, { mathClass, family, char: slot }, args[0] === "global");
}

function setDelimiterCode(...args: LuaValue[]): void {
  const [char, ...parts] = checkParts(args, "setdelcode", [256, CHARACTERS, 256, CHARACTERS]);
  assignDelimiterCode(char, delimiterCode(parts[0], parts[1], parts[2], parts[3]), args[0] === "global");
}

const checkIndex = (value: LuaValue, position: number, names: readonly string[]): number =>
  names.indexOf(checkOption(value, position, names));

function mathParameterFunctions(): Hash {
  let names: string[] | undefined;
  const checkParameter = (value: LuaValue, position: number): number =>
    checkIndex(value, position, (names ??= mathParameterNames()));
  return {
    getmath(...args) {
      if (args.length !== 2) return undefined;
      const parameter = checkParameter(args[0], 1);
      const value = mathParameter(parameter, checkIndex(args[1], 2, STYLE_NAMES));
      return parameter < MathParameter.FirstSpacing ? value : wrapNode(newGlueSpecNode(glueOfSpacing(value)));
    },
    setmath(...args) {
      const count = args.length;
      if (count !== 3 && count !== 4) return NONE;
      const parameter = checkParameter(args[count - 3], count - 2);
      const style = checkIndex(args[count - 2], count - 1, STYLE_NAMES);
      const given = args[count - 1];
      const isSpacing = parameter >= MathParameter.FirstSpacing;
      if (!isSpacing && !isNumber(given)) throw runtimeError("argument must be a number");
      const value = isSpacing ? spacingOfGlue(glueOf(checkNode(given))) : toRounded(given);
      assignMathParameter(parameter, style, value, args[0] === "global");
      return NONE;
    },
  };
}

export function codeFunctions(): Hash {
  return {
    ...tableFunctions("lccode", lowercaseTable, CHARACTERS, uppercaseTable),
    ...tableFunctions("uccode", uppercaseTable, CHARACTERS, lowercaseTable),
    ...tableFunctions("sfcode", spaceFactorTable, 0x8000),
    ...mathParameterFunctions(),
    getcatcode: (...args) =>
      chosenCatcodes(args.at(-2), isNumber(args.at(-2))).get(checkLastCharacter(args, "getcatcode")),
    setcatcode: setCatcode,
    getmathcode: (...args) => new LuaTable(mathCodeParts(checkLastCharacter(args, "getmathcode"))),
    getmathcodes: (...args) => mathCodeParts(checkLastCharacter(args, "getmathcodes")),
    setmathcode: procedure(setMathCode),
    getdelcode: (...args) => new LuaTable(delimiterParts(checkLastCharacter(args, "getdelcode"))),
    getdelcodes: (...args) => delimiterParts(checkLastCharacter(args, "getdelcodes")),
    setdelcode: procedure(setDelimiterCode),
  };
}
