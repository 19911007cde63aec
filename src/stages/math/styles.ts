/** The eight styles and three sizes of math (tex.web §688, §702). */

export const enum MathStyle {
  Display,
  CrampedDisplay,
  Text,
  CrampedText,
  Script,
  CrampedScript,
  ScriptScript,
  CrampedScriptScript,
}

export const enum MathSize {
  Text,
  Script,
  ScriptScript,
}

/** By `MathStyle`, as Lua names them. With "style" appended they are the primitives. */
export const STYLE_NAMES: readonly string[] = [
  "display",
  "crampeddisplay",
  "text",
  "crampedtext",
  "script",
  "crampedscript",
  "scriptscript",
  "crampedscriptscript",
];

/** By `MathSize`: the primitives that set a family's font. */
export const SIZE_NAMES: readonly string[] = ["textfont", "scriptfont", "scriptscriptfont"];

export function sizeOfStyle(style: MathStyle): MathSize {
  return style < MathStyle.Script ? MathSize.Text : (style >> 1) - 1;
}

/** The uncramped style that stands for a size. */
export function styleOfSize(size: MathSize): MathStyle {
  return 2 * size + MathStyle.Text;
}

export function crampedStyle(style: MathStyle): MathStyle {
  return style | 1;
}

export function superscriptStyle(style: MathStyle): MathStyle {
  return (style < MathStyle.Script ? MathStyle.Script : MathStyle.ScriptScript) | (style & 1);
}

export function subscriptStyle(style: MathStyle): MathStyle {
  return crampedStyle(superscriptStyle(style));
}

export function numeratorStyle(style: MathStyle): MathStyle {
  return style < MathStyle.ScriptScript ? style + 2 : style;
}

export function denominatorStyle(style: MathStyle): MathStyle {
  return crampedStyle(numeratorStyle(style));
}
