/** Reading TeX's input from Lua. */

import { type ByteString, encodeCharacter } from "../../../core/bytes.js";
import { newGlueSpecNode } from "../../../core/nodes/index.js";
import { Catcode, Cmd } from "../../../tex/commands.js";
import { current } from "../../../tex/current.js";
import { expand, getXToken } from "../../../tex/expansion/expand.js";
import { getToken } from "../../../tex/input/next-token.js";
import { backInput, backUp } from "../../../tex/input/stack.js";
import { Level } from "../../../tex/primitives.js";
import {
  collectBalancedText,
  getNonBlankNonRelax,
  isDigit,
  scanDimen,
  scanGlue,
  scanInt,
  scanKeyword,
  scanMacroDefinition,
  scannedOrder,
  scanSigns,
  scanTokens,
  Units,
} from "../../../tex/scanning/index.js";
import { builder, memory, tokensOf } from "../../../tex/tokens/memory.js";
import { Rendering, takeText, writeTokens } from "../../../tex/tokens/text.js";
import { CLOSE_BRACE_TOKEN, COMMAND_SHIFT, OPEN_BRACE_TOKEN } from "../../../tex/tokens/token.js";
import { scanBoxLocally } from "../../engine/local-control.js";
import {
  checkString,
  float,
  type Hash,
  integerOrZero,
  isTruthy,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  numberValue,
  parseNumber,
} from "../../runtime/api.js";
import { rejectNewCycles } from "../node/new-links.js";
import { wrapNode } from "../node/userdata.js";
import { LuaToken, nameOfToken } from "./userdata.js";

/** Lua may run in the middle of a command, which must find its current token again. */
function keepingCurrent(scan: (first: LuaValue, second: LuaValue) => LuaResult): LuaFunction {
  return (firstArgument, secondArgument) => {
    const { cmd, chr, cs, token } = current;
    const result = scan(firstArgument, secondArgument);
    current.cmd = cmd;
    current.chr = chr;
    current.cs = cs;
    current.token = token;
    return result;
  };
}

const isWordCharacter = (cmd: Cmd): boolean => cmd === Cmd.Letter || cmd === Cmd.Other;

/** The letters and other characters from the current token on. */
function scanWord(): ByteString | undefined {
  let word = "";
  for (let { cmd } = current; isWordCharacter(cmd); cmd = getXToken()) word += encodeCharacter(current.chr);
  backInput();
  return word === "" ? undefined : word;
}

function scanText(isExpanded: boolean): ByteString {
  const start = collectBalancedText(isExpanded);
  writeTokens(memory, start, builder.top, Rendering.WithoutPar);
  builder.top = start;
  return takeText();
}

function scanTextOrWord(isExpanded: boolean): ByteString | undefined {
  if (current.cmd !== Cmd.LeftBrace) return scanWord();
  backInput();
  return scanText(isExpanded);
}

function scanArgument(expands: LuaValue): ByteString | undefined {
  const isExpanded = expands !== false;
  let cmd: Cmd;
  do cmd = getToken();
  while (cmd === Cmd.Space || cmd === Cmd.Relax);
  if (cmd !== Cmd.Call) return scanTextOrWord(isExpanded);
  const macro = current.token;
  backUp(CLOSE_BRACE_TOKEN);
  if (isExpanded) backUp(macro);
  else expand(cmd);
  backUp(OPEN_BRACE_TOKEN);
  return scanText(isExpanded);
}

const isCurrentOneOf = (characters: string): boolean =>
  current.token >> COMMAND_SHIFT === Cmd.Other && characters.includes(encodeCharacter(current.chr));

function takeCurrentCharacter(): string {
  const character = encodeCharacter(current.chr);
  getXToken();
  return character;
}

function scanDigitText(): string {
  let digits = "";
  while (isDigit(current.token)) digits += takeCurrentCharacter();
  return digits;
}

function scanDecimal(allowsExponent: boolean): LuaValue {
  let numeral = scanSigns() ? "-" : "";
  numeral += scanDigitText();
  if (isCurrentOneOf(".,")) {
    getXToken();
    numeral += `.${scanDigitText()}`;
  }
  if (allowsExponent && current.cs === 0 && (current.chr | 0x20) === 0x65) {
    numeral += takeCurrentCharacter();
    if (isCurrentOneOf("+-")) numeral += takeCurrentCharacter();
    numeral += scanDigitText();
  }
  backInput();
  const value = parseNumber(numeral);
  return value === undefined ? undefined : float(numberValue(value));
}

function scanDimension(allowsInfinity: LuaValue, isMu: LuaValue): LuaResult {
  const value = scanDimen(
    (isTruthy(isMu) ? Units.Mu : Units.Ordinary) | (isTruthy(allowsInfinity) ? Units.Infinite : 0),
  );
  return isTruthy(allowsInfinity) ? [value, scannedOrder.value] : value;
}

function scanTokenTable(isMacro: LuaValue, expands: LuaValue): LuaTable {
  const list = isTruthy(isMacro)
    ? tokensOf(scanMacroDefinition(current.cs, isTruthy(expands), false))
    : scanTokens(isTruthy(expands));
  return new LuaTable(Array.from(list, (token) => new LuaToken(token)));
}

function scanCode(wanted: LuaValue): LuaValue {
  const cmd = getXToken();
  const catcodes = integerOrZero(wanted) || (1 << Cmd.Letter) | (1 << Cmd.Other);
  if (cmd <= Catcode.Invalid && catcodes & (1 << cmd)) return current.chr;
  backInput();
  return undefined;
}

function tokenFrom(read: () => Cmd): number {
  read();
  return current.token;
}

export function scannerFunctions(): Hash {
  const scanners: Record<string, (first: LuaValue, second: LuaValue) => LuaResult> = {
    get_next: () => new LuaToken(tokenFrom(getToken)),
    scan_token: () => new LuaToken(tokenFrom(getXToken)),
    scan_csname: () => nameOfToken(tokenFrom(getToken)),
    scan_keyword: (keyword) => scanKeyword(checkString(keyword, 1)),
    scan_keyword_cs: (keyword) => scanKeyword(checkString(keyword, 1), true),
    scan_int: scanInt,
    scan_float: () => scanDecimal(true),
    scan_real: () => scanDecimal(false),
    scan_dimen: scanDimension,
    scan_glue: (isMu) => wrapNode(newGlueSpecNode(scanGlue(isTruthy(isMu) ? Level.MuGlue : Level.Glue))),
    scan_toks: scanTokenTable,
    scan_code: scanCode,
    scan_argument: scanArgument,
    scan_list() {
      rejectNewCycles();
      return wrapNode(scanBoxLocally());
    },
    scan_string() {
      getNonBlankNonRelax();
      return scanTextOrWord(true);
    },
    scan_word() {
      getNonBlankNonRelax();
      return scanWord();
    },
  };
  return Object.fromEntries(Object.entries(scanners).map(([name, scan]) => [name, keepingCurrent(scan)]));
}
