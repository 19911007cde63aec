/** OpenType's kerns between a character and its scripts, which depend on the height where the two meet. */
import {
  Boundary,
  BoundaryKind,
  Box,
  Glyph,
  MathKernel,
  Noad,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";
import { MathKernCorner } from "../../fonts/descriptor.js";
import { fontDescriptor } from "../../fonts/registry.js";
import { characterDepth, characterExists, characterHeight } from "../../fonts/store.js";
import { isGlyph } from "./boxes.js";
import { fetchFont, isOpenTypeMath } from "./characters.js";
import { isCharacter } from "./kernels.js";
import type { MathStyle } from "./styles.js";

export interface ScriptGlyph {
  readonly font: number;
  readonly char: number;
}

/** Values of `\mathscriptboxmode`: how far to look for a script's first character. */
const enum ScriptBoxMode {
  Lists = 1,
  Boxes,
  MarkedBoxes,
}

function skipSpaces(list: NodeId): NodeId {
  let node = list;
  while (node !== NULL && (nodeType[node] === NodeType.Kern || nodeType[node] === NodeType.Glue)) node = next[node];
  return node;
}

function usableGlyph(font: number, char: number): ScriptGlyph | undefined {
  return isOpenTypeMath(font) && characterExists(font, char) ? { font, char } : undefined;
}

function firstGlyphOfBox(box: NodeId): ScriptGlyph | undefined {
  const mode = values[Int.MathScriptBoxMode];
  let node = skipSpaces(box !== NULL && nodeType[box] === NodeType.HList ? Box.list[box] : box);
  let isAllowed = mode === ScriptBoxMode.Boxes;
  if (mode === ScriptBoxMode.MarkedBoxes) {
    while (node !== NULL && nodeType[node] === NodeType.Boundary && subtype[node] === BoundaryKind.User) {
      isAllowed = Boundary.value[node] >= 0;
      node = skipSpaces(next[node]);
    }
  }
  return isAllowed && isGlyph(node) ? usableGlyph(Glyph.font[node], Glyph.char[node]) : undefined;
}

/** The character that a script starts with, if it can be kerned. Like LuaTeX, this looks in the nucleus's size. */
export function firstGlyphOfScript(script: NodeId, style: MathStyle): ScriptGlyph | undefined {
  if (script === NULL) return undefined;
  if (nodeType[script] === NodeType.SubBox) return firstGlyphOfBox(MathKernel.list[script]);
  let kernel = values[Int.MathScriptCharMode] > 0 ? script : NULL;
  if (nodeType[script] === NodeType.SubMList && values[Int.MathScriptBoxMode] >= ScriptBoxMode.Lists) {
    const first = skipSpaces(MathKernel.list[script]);
    kernel = first !== NULL && nodeType[first] === NodeType.Noad ? Noad.nucleus[first] : NULL;
  }
  return isCharacter(kernel) ? usableGlyph(fetchFont(kernel, style), MathKernel.char[kernel]) : undefined;
}

function kernAt(font: number, char: number, corner: MathKernCorner, height: Scaled): Scaled {
  const steps = fontDescriptor(font).glyphMath[char]?.kerns?.[corner];
  if (!steps?.length) return 0;
  let i = 0;
  while (i + 2 < steps.length && steps[i] <= height) i += 2;
  return steps[i + 1];
}

/** The kern between a glyph and a script whose baseline is `shift` above (superscript) or below (subscript) its own. */
export function scriptKern(
  base: NodeId,
  script: ScriptGlyph | undefined,
  isSuperscript: boolean,
  shift: Scaled,
): Scaled {
  if (script === undefined) return 0;
  const font = Glyph.font[base];
  const char = Glyph.char[base];
  if (!isOpenTypeMath(font) || !characterExists(font, char)) return 0;
  const baseCorner = isSuperscript ? MathKernCorner.TopRight : MathKernCorner.BottomRight;
  const scriptCorner = isSuperscript ? MathKernCorner.BottomLeft : MathKernCorner.TopLeft;
  const sumAt = (height: Scaled): Scaled =>
    kernAt(font, char, baseCorner, height) + kernAt(script.font, script.char, scriptCorner, height);
  return isSuperscript
    ? Math.min(sumAt(characterHeight(font, char)), sumAt(shift - characterDepth(script.font, script.char)))
    : Math.min(sumAt(characterHeight(script.font, script.char) - shift), sumAt(-characterDepth(font, char)));
}
