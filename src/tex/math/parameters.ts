/** The fonts of families, the `\Umath…` parameters and `\mathoption`. */
import { warn } from "../../core/errors.js";
import { defineFormatSection } from "../../core/format-sections.js";
import { Dim, Int, values } from "../../core/parameters.js";
import { capturePrinted, escapeText } from "../../core/print.js";
import { printFontIdentifier } from "../../stages/display/index.js";
import { applyFontParameters } from "../../stages/math/font-parameters.js";
import {
  familyFont,
  familyFonts,
  familyIndex,
  MathParameter,
  mathParameter,
  mathParameterNames,
  parameterIndex,
  parameterValues,
  UNDEFINED_PARAMETER,
} from "../../stages/math/parameters.js";
import { customSpacings, glueOfSpacing, spacingOfGlue } from "../../stages/math/spacing.js";
import { MathSize, MathStyle, SIZE_NAMES, STYLE_NAMES } from "../../stages/math/styles.js";
import { assignWord } from "../assign/slots.js";
import { assignScoped } from "../codes/scope.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { getToken } from "../input/next-token.js";
import { backError } from "../input/stack.js";
import { describeCommand } from "../meaning.js";
import { definePrimitives, Level, Modes, onAssign, onExecute, onRead } from "../primitives.js";
import {
  dimenValue,
  glueValue,
  intValue,
  scanDimen,
  scanFont,
  scanInt,
  scanKeyword,
  scanMathFamily,
  scanMuGlue,
  scanOptionalEquals,
  valueOfLevel,
} from "../scanning/index.js";
import { TracedTable } from "./traced-tables.js";

const MATH_OPTION_MODIFIER = 124;

definePrimitives("tex", Cmd.DefFamily, {
  textfont: MathSize.Text,
  scriptfont: MathSize.Script,
  scriptscriptfont: MathSize.ScriptScript,
});
definePrimitives("luatex", Cmd.SetMathParam, () =>
  Object.fromEntries(mathParameterNames().map((name, parameter) => [`Umath${name}`, parameter])),
);
definePrimitives("luatex", Cmd.Option, { mathoption: MATH_OPTION_MODIFIER });

function wordTable(words: Int32Array, describe: (key: number) => string): TracedTable<number> {
  return new TracedTable(
    (key) => words[key],
    (key, value) => {
      words[key] = value;
    },
    describe,
  );
}

const familyTable = wordTable(familyFonts, (key) => {
  const font = capturePrinted(() => printFontIdentifier(familyFonts[key]));
  return `${escapeText()}${SIZE_NAMES[key >> 8]}${key & 0xff}=${font}`;
});

const parameterTable = wordTable(parameterValues, (key) => {
  const name = describeCommand(Cmd.SetMathParam, key & 0xff);
  return `${name}${escapeText()}${STYLE_NAMES[key >> 8]}style=${parameterValues[key]}`;
});

/** The value of a spacing parameter comes from `spacingOfGlue`. */
export function assignMathParameter(
  parameter: MathParameter,
  style: MathStyle,
  value: number,
  isGlobal: boolean,
): void {
  parameterTable.assign(parameterIndex(parameter, style), value, isGlobal);
}

export function assignFamilyFont(family: number, size: MathSize, font: number, isGlobal: boolean): void {
  const key = familyIndex(family, size);
  assignScoped(familyTable, key, font, isGlobal);
  applyFontParameters(family, size, font, (parameter, style, value) =>
    assignMathParameter(parameter, style, value, isGlobal),
  );
  if (values[Int.TracingAssigns] > 1) familyTable.trace("assigning", key);
}

/** Traditional fonts give no space after scripts: the first formula takes it from `\scriptspace`, for good. */
export function settleScriptSpace(): void {
  if (mathParameter(MathParameter.SpaceAfterScript, MathStyle.Display) !== UNDEFINED_PARAMETER) return;
  for (let style = MathStyle.Display; style <= MathStyle.CrampedScriptScript; style++) {
    assignScoped(parameterTable, parameterIndex(MathParameter.SpaceAfterScript, style), values[Dim.ScriptSpace], true);
  }
}

onAssign(Cmd.DefFamily, (size, isGlobal) => {
  const family = scanMathFamily();
  scanOptionalEquals();
  assignFamilyFont(family, size, scanFont(), isGlobal);
});

onRead(Cmd.DefFamily, (size) => valueOfLevel(Level.FontIdentifier, familyFont(scanMathFamily(), size)));

function scanStyle(): MathStyle | undefined {
  if (getToken() === Cmd.MathStyle) return current.chr;
  backError(
    "Missing math style, treated as \\displaystyle",
    "A style should have been here; I inserted `\\displaystyle'.",
  );
  return undefined;
}

onAssign(Cmd.SetMathParam, (parameter, isGlobal) => {
  const style = scanStyle() ?? MathStyle.Display;
  scanOptionalEquals();
  let value: number;
  if (parameter >= MathParameter.FirstSpacing) value = spacingOfGlue(scanMuGlue());
  else value = parameter === MathParameter.RadicalDegreeRaise ? scanInt() : scanDimen();
  assignMathParameter(parameter, style, value, isGlobal);
});

onRead(Cmd.SetMathParam, (parameter) => {
  // Despite its message, LuaTeX reads on with the modifier of the token that was no style.
  const style = scanStyle() ?? current.chr;
  const value = style >= 0 && style < STYLE_NAMES.length ? mathParameter(parameter, style) : UNDEFINED_PARAMETER;
  if (parameter >= MathParameter.FirstSpacing) return glueValue(glueOfSpacing(value), Level.MuGlue);
  return parameter === MathParameter.RadicalDegreeRaise ? intValue(value) : dimenValue(value);
});

onExecute(Cmd.Option, Modes.Any, () => {
  if (scanKeyword("old")) assignWord(Int.MathOld, scanInt());
  else warn("mathoption", "unknown key");
});

defineFormatSection("math parameters", {
  dump: () => ({ parameters: parameterValues, fonts: familyFonts, spacings: customSpacings }),
  restore({ parameters, fonts, spacings }) {
    parameterValues.set(parameters);
    familyFonts.set(fonts);
    customSpacings.splice(0, customSpacings.length, ...spacings);
  },
});
