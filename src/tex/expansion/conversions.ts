// @kernel
/** The primitives that turn numbers, tokens and facts about the engine into text (§470). */
import { banner, LUATEX_REVISION, LUATEX_VERSION } from "../../core/version.js";
import { Cmd, Conversion, Query } from "../commands.js";
import { current } from "../current.js";
import { groups } from "../groups.js";
import { getTokenEvenIfOuter } from "../input/next-token.js";
import { insertBufferedText, insertText, ListOrigin, line, pushBuilt } from "../input/stack.js";
import { describeCommand, describeContents } from "../meaning.js";
import { definePrimitives, Level, onExpand, onRead } from "../primitives.js";
import {
  collectUnseenText,
  dimenValue,
  glueValue,
  intValue,
  scanCharacterCode,
  scanGlue,
  scanInt,
  scanMuGlue,
  scanString,
} from "../scanning/index.js";
import { builder } from "../tokens/memory.js";
import { Rendering, writeBareName, writeCharacter, writeName } from "../tokens/text.js";
import { addInteger } from "./the.js";

definePrimitives("tex", Cmd.Convert, {
  number: Conversion.Number,
  romannumeral: Conversion.RomanNumeral,
  string: Conversion.String,
  meaning: Conversion.Meaning,
});
definePrimitives("etex", Cmd.Convert, { eTeXVersion: Conversion.ETeXVersion, eTeXrevision: Conversion.ETeXRevision });
definePrimitives("luatex", Cmd.Convert, {
  csstring: Conversion.CsString,
  expanded: Conversion.Expanded,
  Uchar: Conversion.Uchar,
  luaescapestring: Conversion.LuaEscapeString,
  luatexbanner: Conversion.Banner,
  luatexrevision: Conversion.Revision,
});
definePrimitives("tex", Cmd.LastItem, { inputlineno: Query.InputLineNo });
definePrimitives("etex", Cmd.LastItem, {
  eTeXversion: Query.ETeXVersion,
  eTeXminorversion: Query.ETeXMinorVersion,
  currentgrouplevel: Query.GroupLevel,
  currentgrouptype: Query.GroupType,
  gluestretch: Query.GlueStretch,
  glueshrink: Query.GlueShrink,
  gluestretchorder: Query.GlueStretchOrder,
  glueshrinkorder: Query.GlueShrinkOrder,
  mutoglue: Query.MuToGlue,
  gluetomu: Query.GlueToMu,
});
definePrimitives("luatex", Cmd.LastItem, {
  luatexversion: Query.LuaTeXVersion,
  eTeXgluestretchorder: Query.ETeXGlueStretchOrder,
  eTeXglueshrinkorder: Query.ETeXGlueShrinkOrder,
});

const NUMERALS = ["m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"];
const NUMERAL_VALUES = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];

export function romanNumeral(value: number): string {
  let numeral = "";
  for (let i = 0, rest = value; rest > 0; rest %= NUMERAL_VALUES[i++]) {
    numeral += NUMERALS[i].repeat(Math.floor(rest / NUMERAL_VALUES[i]));
  }
  return numeral;
}

const convert = (conversion: Conversion, handler: () => void): void => onExpand(Cmd.Convert, handler, conversion);

function insertNumber(value: number): void {
  const start = builder.top;
  addInteger(value);
  pushBuilt(start, ListOrigin.Inserted);
}

function insertRomanNumeral(value: number): void {
  // Macro packages use it for expansion alone far more often than for a numeral.
  if (value > 0) insertText(romanNumeral(value));
  else pushBuilt(builder.top, ListOrigin.Inserted);
}

function insertTokenText(withEscape: boolean): void {
  getTokenEvenIfOuter();
  if (current.cs === 0) writeCharacter(current.chr);
  else if (withEscape) writeName(current.cs);
  else writeBareName(current.cs);
  insertBufferedText();
}

/** Does one of the conversions that macro packages use all the time, or returns false for another. */
export function convertTokens(conversion: Conversion): boolean {
  if (conversion === Conversion.RomanNumeral) insertRomanNumeral(scanInt());
  else if (conversion === Conversion.Number) insertNumber(scanInt());
  else if (conversion === Conversion.Expanded) pushBuilt(collectUnseenText(true), ListOrigin.Inserted);
  else if (conversion === Conversion.String) insertTokenText(true);
  else if (conversion === Conversion.CsString) insertTokenText(false);
  else return false;
  return true;
}

convert(Conversion.Meaning, () => {
  const cmd = getTokenEvenIfOuter();
  const contents = describeContents(cmd, current.chr);
  insertText(describeCommand(cmd, current.chr) + (contents === undefined ? "" : `:${contents}`));
});

convert(Conversion.Uchar, () => {
  writeCharacter(scanCharacterCode());
  insertBufferedText();
});

convert(Conversion.LuaEscapeString, () => {
  const escaped = scanString(Rendering.SingleHashes).replace(/[\\"']/g, "\\$&");
  insertText(escaped.replaceAll("\n", "\\n").replaceAll("\r", "\\r"));
});

convert(Conversion.Banner, () => insertText(banner()));
convert(Conversion.Revision, () => insertText(LUATEX_REVISION));
convert(Conversion.ETeXVersion, () => insertText("2.2"));
convert(Conversion.ETeXRevision, () => insertText(".2"));

const query = (which: Query, reader: () => number): void => onRead(Cmd.LastItem, reader, which);

// e-TeX has no `fi`, so its orders are one less.
const eTeXOrder = (order: number): number => (order === 0 ? 0 : order === 1 ? -1 : order - 1);

query(Query.InputLineNo, () => intValue(line.number));
query(Query.LuaTeXVersion, () => intValue(LUATEX_VERSION));
query(Query.ETeXVersion, () => intValue(2));
query(Query.ETeXMinorVersion, () => intValue(2));
query(Query.GroupLevel, () => intValue(groups.depth));
query(Query.GroupType, () => intValue(groups.kind));
query(Query.GlueStretch, () => dimenValue(scanGlue().stretch));
query(Query.GlueShrink, () => dimenValue(scanGlue().shrink));
query(Query.GlueStretchOrder, () => intValue(scanGlue().stretchOrder));
query(Query.GlueShrinkOrder, () => intValue(scanGlue().shrinkOrder));
query(Query.ETeXGlueStretchOrder, () => intValue(eTeXOrder(scanGlue().stretchOrder)));
query(Query.ETeXGlueShrinkOrder, () => intValue(eTeXOrder(scanGlue().shrinkOrder)));
query(Query.MuToGlue, () => glueValue(scanMuGlue()));
query(Query.GlueToMu, () => glueValue(scanGlue(), Level.MuGlue));
