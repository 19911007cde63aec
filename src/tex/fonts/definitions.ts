/** Defining and selecting fonts (§1256). */
import type { ByteString } from "../../core/bytes.js";
import { reportError } from "../../core/errors.js";
import { Slot } from "../../core/parameters.js";
import { clamp, formatScaled, UNITY } from "../../core/scaled.js";
import { letterspaceFont } from "../../fonts/adjust.js";
import { DESIGN_SIZE, defineFont, reportUnloadableFont } from "../../fonts/define.js";
import { copyFont, fontDescriptor, isFont } from "../../fonts/registry.js";
import { fontSize, NULL_FONT } from "../../fonts/store.js";
import { assignWord, defineMeaning } from "../assign/slots.js";
import { Cmd, Conversion } from "../commands.js";
import { ensureLog } from "../job.js";
import { definePrimitives, Level, onAssign, onDescribe, onExpand, onRead } from "../primitives.js";
import {
  acceptsTokens,
  backInput,
  dimenValue,
  fileNameScan,
  insertText,
  isBraceNext,
  scanDefinableCs,
  scanDimen,
  scanFont,
  scanInt,
  scanKeyword,
  scanOptionalEquals,
  scanString,
  scanUnbracedFileName,
  valueOfLevel,
} from "../scanning/index.js";
import { defineFrozen, Frozen, modifierOf, nameOf } from "../tokens/control-sequences.js";

definePrimitives("tex", Cmd.DefFont, { font: 0 });
definePrimitives("tex", Cmd.SetFont, { nullfont: NULL_FONT });
definePrimitives("tex", Cmd.Convert, { fontname: Conversion.FontName });
definePrimitives("luatex", Cmd.Convert, { fontid: Conversion.FontId });
definePrimitives("luatex", Cmd.LetterspaceFont, { letterspacefont: 0 });
definePrimitives("luatex", Cmd.CopyFont, { copyfont: 0 });
definePrimitives("luatex", Cmd.SetFontId, { setfontid: 0 });

/** Makes `name` what boxes and `\the\font` call the font. */
export function setFontIdentifier(font: number, name: ByteString): void {
  defineFrozen(Frozen.FirstFont + font, name, Cmd.SetFont, font);
}

export function describeFont(font: number): ByteString {
  const { name, designSize } = fontDescriptor(font);
  return fontSize[font] === designSize ? name : `${name} at ${formatScaled(fontSize[font])}pt`;
}

function defineIdentifier(isGlobal: boolean, scanAndMake: (name: ByteString) => number): void {
  const cs = scanDefinableCs();
  defineMeaning(cs, Cmd.SetFont, NULL_FONT, isGlobal);
  scanOptionalEquals();
  const font = scanAndMake(nameOf(cs));
  modifierOf[cs] = font;
  setFontIdentifier(font, nameOf(cs));
}

/** A size in scaled points, or the negative of a scale. */
function scanSize(): number {
  if (scanKeyword("at")) {
    const size = scanDimen();
    if (size > 0 && size < 2048 * UNITY) return size;
    reportError(
      `Improper \`at' size (${formatScaled(size)}pt), replaced by 10pt`,
      "I can only handle fonts at positive sizes that are",
      "less than 2048pt, so I've changed what you said to 10pt.",
    );
    return 10 * UNITY;
  }
  if (!scanKeyword("scaled")) return DESIGN_SIZE;
  const scale = scanInt();
  if (scale > 0 && scale <= 32768) return -scale;
  reportError(
    `Illegal magnification has been changed to 1000 (${scale})`,
    "The magnification ratio must be between 1 and 32768.",
  );
  return DESIGN_SIZE;
}

onAssign(Cmd.DefFont, (_, isGlobal) => {
  ensureLog();
  defineIdentifier(isGlobal, (identifier) => {
    const name = isBraceNext() ? scanString() : scanUnbracedFileName();
    fileNameScan.isInProgress = true;
    const size = scanSize();
    fileNameScan.isInProgress = false;
    const font = defineFont(name, size);
    if (font === NULL_FONT) reportUnloadableFont(identifier, name, size);
    return font;
  });
});

onAssign(Cmd.CopyFont, (_, isGlobal) => defineIdentifier(isGlobal, () => copyFont(scanFont())));
onAssign(Cmd.LetterspaceFont, (_, isGlobal) =>
  defineIdentifier(isGlobal, () => letterspaceFont(scanFont(), clamp(scanInt(), -1000, 1000), scanKeyword("nolig"))),
);

onAssign(Cmd.SetFont, (font, isGlobal) => assignWord(Slot.CurrentFont, font, isGlobal));
onAssign(Cmd.SetFontId, () => {
  const font = scanInt();
  if (isFont(font)) assignWord(Slot.CurrentFont, font);
});

for (const cmd of [Cmd.SetFont, Cmd.DefFont, Cmd.LetterspaceFont, Cmd.CopyFont]) {
  onRead(cmd, (_, wanted) => {
    if (!acceptsTokens(wanted)) return dimenValue(0);
    backInput();
    return valueOfLevel(Level.FontIdentifier, scanFont());
  });
}
onRead(Cmd.SetFontId, () => valueOfLevel(Level.FontIdentifier, scanInt()));

onDescribe(Cmd.SetFont, (font) => `select font ${describeFont(font)}`);
onExpand(Cmd.Convert, () => insertText(describeFont(scanFont())), Conversion.FontName);
onExpand(Cmd.Convert, () => insertText(String(scanFont())), Conversion.FontId);
