/** The commands that set and read math codes and delimiter codes, and `\mathchardef` and its kin. */
import { escapeText } from "../../core/print.js";
import { onShorthand } from "../assign/definitions.js";
import { Cmd, CodeTable, Conversion, Shorthand } from "../commands.js";
import { insertText } from "../input/stack.js";
import { definePrimitives, onAssign, onDescribe, onExpand, onRead } from "../primitives.js";
import { intValue, scanCharacterCode, scanInt, scanOptionalEquals } from "../scanning/index.js";
import {
  assignDelimiterCode,
  assignMathCode,
  delimiterCodeOf,
  formatHex,
  formatMathCharacter,
  mathCodeOf,
  packNarrow,
  packWide,
  unpackWide,
} from "./codes.js";
import { Notation, scanDelimiterCode, scanMathCharacter } from "./scan-codes.js";

/** LuaTeX's modifiers, which Lua sees. The next number is the form that takes one number. */
const enum ExtendedCode {
  Math = 333284,
  Delimiter = 464529,
}

definePrimitives("tex", Cmd.DefCharCode, { mathcode: CodeTable.Math });
definePrimitives("tex", Cmd.DefDelCode, { delcode: ExtendedCode.Delimiter });
definePrimitives("luatex", Cmd.ExtdefMathCode, { Umathcode: ExtendedCode.Math, Umathcodenum: ExtendedCode.Math + 1 });
definePrimitives("luatex", Cmd.ExtdefDelCode, {
  Udelcode: ExtendedCode.Delimiter,
  Udelcodenum: ExtendedCode.Delimiter + 1,
});
definePrimitives("tex", Cmd.ShorthandDef, { mathchardef: Shorthand.MathChar });
definePrimitives("luatex", Cmd.ShorthandDef, {
  Umathchardef: Shorthand.UMathChar,
  Umathcharnumdef: Shorthand.UMathCharNum,
});
definePrimitives("luatex", Cmd.Convert, {
  Umathcharclass: Conversion.MathCharClass,
  Umathcharfam: Conversion.MathCharFam,
  Umathcharslot: Conversion.MathCharSlot,
});

function scanAssignedCharacter(): number {
  const char = scanCharacterCode();
  scanOptionalEquals();
  return char;
}

function setMathCode(notation: Notation, isGlobal: boolean): void {
  assignMathCode(scanAssignedCharacter(), scanMathCharacter(notation), isGlobal);
}

function setDelimiterCode(notation: Notation, isGlobal: boolean): void {
  assignDelimiterCode(scanAssignedCharacter(), scanDelimiterCode(notation), isGlobal);
}

onAssign(Cmd.DefCharCode, (_, isGlobal) => setMathCode(Notation.Narrow, isGlobal), CodeTable.Math);
onAssign(Cmd.ExtdefMathCode, (modifier, isGlobal) =>
  setMathCode(Notation.Fields + modifier - ExtendedCode.Math, isGlobal),
);
onAssign(Cmd.DefDelCode, (_, isGlobal) => setDelimiterCode(Notation.Narrow, isGlobal));
onAssign(Cmd.ExtdefDelCode, (modifier, isGlobal) =>
  setDelimiterCode(Notation.Fields + modifier - ExtendedCode.Delimiter, isGlobal),
);

// However it is asked for, a math code reads as LuaTeX's number and a delimiter code as TeX's.
function readMathCode(): number {
  return intValue(packWide(mathCodeOf(scanCharacterCode())));
}

function readDelimiterCode(): number {
  const { smallFamily, smallChar, largeFamily, largeChar } = delimiterCodeOf(scanCharacterCode());
  return intValue(smallFamily < 0 ? -1 : ((smallFamily * 256 + smallChar) * 4096 + largeFamily * 256 + largeChar) | 0);
}

onRead(Cmd.DefCharCode, readMathCode, CodeTable.Math);
onRead(Cmd.ExtdefMathCode, readMathCode);
onRead(Cmd.DefDelCode, readDelimiterCode);
onRead(Cmd.ExtdefDelCode, readDelimiterCode);

onExpand(Cmd.Convert, () => insertText(String(mathCodeOf(scanInt()).mathClass)), Conversion.MathCharClass);
onExpand(Cmd.Convert, () => insertText(String(mathCodeOf(scanInt()).family)), Conversion.MathCharFam);
onExpand(Cmd.Convert, () => insertText(String(mathCodeOf(scanInt()).char)), Conversion.MathCharSlot);

onShorthand(Shorthand.MathChar, Cmd.MathGiven, () => packNarrow(scanMathCharacter(Notation.Narrow)));
onShorthand(Shorthand.UMathChar, Cmd.XMathGiven, () => packWide(scanMathCharacter(Notation.Fields)));
onShorthand(Shorthand.UMathCharNum, Cmd.XMathGiven, () => packWide(scanMathCharacter(Notation.Wide)));

onRead(Cmd.MathGiven, intValue);
onRead(Cmd.XMathGiven, intValue);
onDescribe(Cmd.MathGiven, (code) => `${escapeText()}mathchar"${formatHex(code, 4)}`);
onDescribe(Cmd.XMathGiven, (code) => `${escapeText()}Umathchar${formatMathCharacter(unpackWide(code))}`);
