/** The dimensions and codes of fonts and their characters. Assignments to them are always global. */
import { beginError, fatalError, finishError, warn } from "../../core/errors.js";
import { escapeText, print, printText } from "../../core/print.js";
import { noteTypesettingChange } from "../../core/revision.js";
import { clamp } from "../../core/scaled.js";
import {
  disableLigatures,
  hasLigatures,
  setFontExpansion,
  setGlyphCode,
  setTagCode,
  tagCode,
} from "../../fonts/adjust.js";
import { growFontParameters, setFontParameter } from "../../fonts/registry.js";
import {
  characterExists,
  fontExpansionStep,
  fontHyphenChar,
  fontMaxShrink,
  fontMaxStretch,
  fontParameter,
  fontParameterCount,
  fontSkewChar,
  fontUsed,
  glyphDepth,
  glyphExpansionFactor,
  glyphHeight,
  glyphItalic,
  glyphLeftProtrusion,
  glyphRightProtrusion,
  glyphSlot,
  glyphWidth,
  NULL_FONT,
} from "../../fonts/store.js";
import { Action, Cmd, Query } from "../commands.js";
import { definePrimitives, Modes, onAssign, onExecute, onRead } from "../primitives.js";
import {
  dimenValue,
  intValue,
  scanCharacterCode,
  scanDimen,
  scanFont,
  scanInt,
  scanKeyword,
  scanOptionalEquals,
  scanOptionalSpace,
} from "../scanning/index.js";
import { Frozen, nameOf } from "../tokens/control-sequences.js";

const enum FontCode {
  HyphenChar,
  SkewChar,
  LeftProtrusion,
  RightProtrusion,
  ExpansionFactor,
  Tag,
  NoLigatures,
}

definePrimitives("tex", Cmd.AssignFontDimen, { fontdimen: 0 });
definePrimitives("tex", Cmd.AssignFontInt, { hyphenchar: FontCode.HyphenChar, skewchar: FontCode.SkewChar });
definePrimitives("luatex", Cmd.AssignFontInt, {
  lpcode: FontCode.LeftProtrusion,
  rpcode: FontCode.RightProtrusion,
  efcode: FontCode.ExpansionFactor,
  tagcode: FontCode.Tag,
  ignoreligaturesinfont: FontCode.NoLigatures,
});
definePrimitives("etex", Cmd.LastItem, {
  fontcharwd: Query.FontCharWidth,
  fontcharht: Query.FontCharHeight,
  fontchardp: Query.FontCharDepth,
  fontcharic: Query.FontCharItalic,
});
definePrimitives("luatex", Cmd.Normal, { expandglyphsinfont: Action.ExpandFont });

/** Whether the font has this parameter, or can still be given it. */
function ensureParameter(font: number, index: number): boolean {
  if (index > fontParameterCount[font] && !fontUsed[font]) growFontParameters(font, index);
  if (index > 0 && index <= fontParameterCount[font]) return true;
  beginError("Font ");
  printText(escapeText() + nameOf(Frozen.FirstFont + font));
  print(` has only ${fontParameterCount[font]} fontdimen parameters`);
  finishError(
    "To increase the number of font parameters, you must",
    "use \\fontdimen immediately after the \\font is loaded.",
  );
  return false;
}

onRead(Cmd.AssignFontDimen, () => {
  const index = scanInt();
  const font = scanFont();
  return dimenValue(ensureParameter(font, index) ? fontParameter(font, index) : 0);
});

onAssign(Cmd.AssignFontDimen, () => {
  const index = scanInt();
  const font = scanFont();
  ensureParameter(font, index);
  scanOptionalEquals();
  const value = scanDimen();
  if (index <= 0) return;
  noteTypesettingChange();
  setFontParameter(font, index, value);
});

function glyphColumn(which: FontCode): Int32Array {
  if (which === FontCode.ExpansionFactor) return glyphExpansionFactor;
  return which === FontCode.LeftProtrusion ? glyphLeftProtrusion : glyphRightProtrusion;
}

onRead(Cmd.AssignFontInt, (which) => {
  const font = scanFont();
  if (which <= FontCode.SkewChar)
    return intValue((which === FontCode.HyphenChar ? fontHyphenChar : fontSkewChar)[font]);
  if (which === FontCode.NoLigatures) return intValue(hasLigatures(font) ? 0 : 1);
  const code = scanCharacterCode();
  return intValue(which === FontCode.Tag ? tagCode(font, code) : glyphColumn(which)[glyphSlot(font, code)]);
});

onAssign(Cmd.AssignFontInt, (which) => {
  const font = scanFont();
  const code = which > FontCode.SkewChar && which < FontCode.NoLigatures ? scanCharacterCode() : 0;
  if (which !== FontCode.NoLigatures) scanOptionalEquals();
  const value = which === FontCode.NoLigatures ? 0 : scanInt();
  noteTypesettingChange();
  if (which === FontCode.NoLigatures) disableLigatures(font);
  else if (which === FontCode.Tag) setTagCode(font, code, value);
  else if (which > FontCode.SkewChar) setGlyphCode(glyphColumn(which), font, code, value);
  else (which === FontCode.HyphenChar ? fontHyphenChar : fontSkewChar)[font] = value;
});

function queryCharacter(which: Query, column: Int32Array): void {
  onRead(
    Cmd.LastItem,
    () => {
      const font = scanFont();
      const code = scanCharacterCode();
      return dimenValue(characterExists(font, code) ? column[glyphSlot(font, code)] : 0);
    },
    which,
  );
}

queryCharacter(Query.FontCharWidth, glyphWidth);
queryCharacter(Query.FontCharHeight, glyphHeight);
queryCharacter(Query.FontCharDepth, glyphDepth);
queryCharacter(Query.FontCharItalic, glyphItalic);

function expandFont(): void {
  const fail = (message: string): never => fatalError("font expansion", message);
  const font = scanFont();
  if (font === NULL_FONT) fail("invalid font identifier");
  scanOptionalEquals();
  const [wantedStretch, wantedShrink, step] = [1000, 500, 100].map((highest) => clamp(scanInt(), 0, highest));
  if (step === 0) fail("invalid step");
  const [stretch, shrink] = [wantedStretch, wantedShrink].map((limit) => limit - (limit % step));
  if (stretch === 0 && shrink === 0) fail("invalid limit(s)");
  if (scanKeyword("autoexpand")) {
    warn("font expansion", "autoexpand not supported");
    scanOptionalSpace();
  }
  if (fontExpansionStep[font] === 0) {
    if (fontUsed[font]) warn("font expansion", "font should be expanded before its first use");
    noteTypesettingChange();
    setFontExpansion(font, stretch, shrink, step);
  } else if (fontExpansionStep[font] !== step) fail("font has been expanded with different expansion step");
  else if (fontMaxStretch[font] !== stretch) fail("font has been expanded with different stretch limit");
  else if (fontMaxShrink[font] !== shrink) fail("font has been expanded with different shrink limit");
}

onExecute(Cmd.Normal, Modes.Any, expandFont, Action.ExpandFont);
