/** Radicals, stretching delimiters and accents. */
import { reportError } from "../../core/errors.js";
import { Accent, Noad, type NodeId, NodeType, NULL, newNode, Radical, subtype } from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { FixedAccent, NoadOption, newListKernel, newMathCharacter, RadicalKind } from "../../stages/math/noads.js";
import { crampedStyle, type MathStyle, subscriptStyle, superscriptStyle } from "../../stages/math/styles.js";
import { Cmd } from "../commands.js";
import { appendNode, nest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanDimen, scanInt, scanKeyword } from "../scanning/index.js";
import { familyOf, newField, scanField } from "./fields.js";
import { Notation, newDelimiter, scanClassedDelimiter, scanDelimiterCode, scanMathCharacter } from "./scan-codes.js";

definePrimitives("tex", Cmd.Radical, { radical: RadicalKind.Radical });
definePrimitives("luatex", Cmd.Radical, {
  Uradical: RadicalKind.URadical,
  Uroot: RadicalKind.Root,
  Uunderdelimiter: RadicalKind.UnderDelimiter,
  Uoverdelimiter: RadicalKind.OverDelimiter,
  Udelimiterunder: RadicalKind.DelimiterUnder,
  Udelimiterover: RadicalKind.DelimiterOver,
  Uhextensible: RadicalKind.HExtensible,
});
definePrimitives("tex", Cmd.MathAccent, { mathaccent: Notation.Narrow });
definePrimitives("luatex", Cmd.MathAccent, { Umathaccent: Notation.Fields });

function scanNucleus(noad: NodeId, style: MathStyle): void {
  Noad.nucleus[noad] = newField();
  scanField(Noad.nucleus[noad], style);
}

function scanRadicalOptions(noad: NodeId): void {
  for (;;) {
    if (scanKeyword("width")) Radical.width[noad] = scanDimen();
    else if (scanKeyword("left")) Radical.options[noad] |= NoadOption.Left;
    else if (scanKeyword("middle")) Radical.options[noad] |= NoadOption.Middle;
    else if (scanKeyword("right")) Radical.options[noad] |= NoadOption.Right;
    else return;
  }
}

/** What `\mathstyle` says in the nucleus. */
function announcedStyle(kind: RadicalKind, style: MathStyle): MathStyle {
  if (values[Int.MathDefaultsMode] > 0) {
    if (kind === RadicalKind.UnderDelimiter) return subscriptStyle(style);
    if (kind === RadicalKind.OverDelimiter) return superscriptStyle(style);
    if (kind === RadicalKind.DelimiterUnder) return style;
  }
  return crampedStyle(style);
}

onExecute(Cmd.Radical, Modes.Math, (kind) => {
  const style = nest.list.mathStyle;
  const noad = newNode(NodeType.Radical, kind);
  appendNode(noad);
  scanRadicalOptions(noad);
  Radical.delimiter[noad] = newDelimiter(
    kind === RadicalKind.Radical ? scanClassedDelimiter(Notation.Narrow)[1] : scanDelimiterCode(Notation.Fields),
  );
  if (kind === RadicalKind.HExtensible) {
    Noad.nucleus[noad] = newListKernel(NodeType.SubBox, NULL);
    return;
  }
  if (kind === RadicalKind.Root) {
    Radical.degree[noad] = newField();
    const degreeStyle = superscriptStyle(superscriptStyle(style));
    // After a degree in braces, LuaTeX announces the degree's style for the nucleus too.
    if (!scanField(Radical.degree[noad], degreeStyle, (lastStyle) => scanNucleus(noad, lastStyle))) return;
  }
  scanNucleus(noad, announcedStyle(kind, style));
});

/** Character 0 of family 0 stands for no accent. */
function scanAccentCharacter(notation: Notation): NodeId {
  const code = scanMathCharacter(notation);
  return code.char === 0 && code.family === 0 ? NULL : newMathCharacter(familyOf(code), code.char);
}

function scanPlacedAccent(noad: NodeId, fixedBit: FixedAccent): NodeId {
  if (scanKeyword("fixed")) subtype[noad] |= fixedBit;
  return scanAccentCharacter(Notation.Fields);
}

function scanWideAccents(noad: NodeId): void {
  if (scanKeyword("fixed")) {
    subtype[noad] = FixedAccent.Top;
    Accent.top[noad] = scanAccentCharacter(Notation.Fields);
  } else if (scanKeyword("both")) {
    Accent.top[noad] = scanPlacedAccent(noad, FixedAccent.Top);
    Accent.bottom[noad] = scanPlacedAccent(noad, FixedAccent.Bottom);
  } else if (scanKeyword("bottom")) Accent.bottom[noad] = scanPlacedAccent(noad, FixedAccent.Bottom);
  else if (scanKeyword("top")) Accent.top[noad] = scanPlacedAccent(noad, FixedAccent.Top);
  else if (scanKeyword("overlay")) Accent.overlay[noad] = scanPlacedAccent(noad, FixedAccent.Top);
  else Accent.top[noad] = scanAccentCharacter(Notation.Fields);
  if (scanKeyword("fraction")) Accent.fraction[noad] = scanInt();
}

function appendAccent(notation: Notation): void {
  const noad = newNode(NodeType.Accent);
  appendNode(noad);
  if (notation === Notation.Narrow) Accent.top[noad] = scanAccentCharacter(notation);
  else scanWideAccents(noad);
  scanNucleus(noad, crampedStyle(nest.list.mathStyle));
}

onExecute(Cmd.MathAccent, Modes.Math, appendAccent);

onExecute(Cmd.Accent, Modes.Math, () => {
  reportError(
    "Please use \\mathaccent for accents in math mode",
    "I'm changing \\accent to \\mathaccent here; wish me luck.",
    "(Accents are not the same in formulas as they are in text.)",
  );
  appendAccent(Notation.Narrow);
});
