/** Typesetting a noad's nucleus, scripts and other fields. Each of these functions empties a list that it takes. */
import {
  attributes,
  Box,
  freeList,
  freeNode,
  KernKind,
  type ListKind,
  link,
  MathKernel,
  Noad,
  NoadKind,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import { characterExists, characterItalic, FontParameter, fontParameter } from "../../fonts/store.js";
import { hpackFor, isGlyph, kernFor, naturalBox } from "./boxes.js";
import { fetchFont, isOpenTypeMath, newMathGlyph } from "./characters.js";
import { mlistToHlist } from "./mlist.js";
import { newMathCharacter, newNoad } from "./noads.js";
import type { MathStyle } from "./styles.js";

export function isCharacter(kernel: NodeId): boolean {
  return kernel !== NULL && nodeType[kernel] === NodeType.MathChar;
}

export function hasScripts(noad: NodeId): boolean {
  return Noad.sub[noad] !== NULL || Noad.sup[noad] !== NULL;
}

function takeList(kernel: NodeId): NodeId {
  const list = MathKernel.list[kernel];
  MathKernel.list[kernel] = NULL;
  return list;
}

/** An ordinary noad for a copy of a math character. */
export function noadOfCharacter(kernel: NodeId): NodeId {
  const copy = newMathCharacter(MathKernel.family[kernel], MathKernel.char[kernel]);
  attributes[copy] = attributes[kernel];
  return newNoad(NoadKind.Ord, copy);
}

export function replaceNucleus(noad: NodeId, box: NodeId): void {
  freeList(takeList(Noad.nucleus[noad]));
  nodeType[Noad.nucleus[noad]] = NodeType.SubBox;
  MathKernel.list[Noad.nucleus[noad]] = box;
}

/** What a list of one ordinary noad would give, without making that list. */
function loneCharacter(kernel: NodeId, style: MathStyle): NodeId {
  const font = fetchFont(kernel, style);
  const char = MathKernel.char[kernel];
  if (!characterExists(font, char)) return NULL;
  const glyph = newMathGlyph(font, char, attributes[kernel]);
  const italic = characterItalic(font, char);
  if (italic !== 0 && !isOpenTypeMath(font)) link(glyph, kernFor(kernel, italic, KernKind.Italic));
  return glyph;
}

function typesetKernel(kernel: NodeId, style: MathStyle): NodeId {
  if (kernel === NULL) return NULL;
  switch (nodeType[kernel]) {
    case NodeType.MathChar:
      return loneCharacter(kernel, style);
    case NodeType.SubBox:
      return takeList(kernel);
    case NodeType.SubMList:
      return mlistToHlist(takeList(kernel), style, false);
    default:
      return NULL;
  }
}

/** A field as one unshifted box (§720). */
export function cleanBox(kernel: NodeId, style: MathStyle, kind: ListKind): NodeId {
  const list = typesetKernel(kernel, style);
  let box = list;
  if (list === NULL) box = naturalBox(NULL);
  else if (next[list] !== NULL || nodeType[list] > NodeType.VList || Box.shift[list] !== 0) box = hpackFor(list, list);
  subtype[box] = kind;
  dropItalicCorrection(Box.list[box]);
  return box;
}

// The box keeps the width (§721).
function dropItalicCorrection(first: NodeId): void {
  if (!isGlyph(first)) return;
  const second = next[first];
  if (second === NULL || next[second] !== NULL || nodeType[second] !== NodeType.Kern) return;
  freeNode(second);
  next[first] = NULL;
}

export function appendToTranslation(noad: NodeId, node: NodeId): void {
  if (Noad.translation[noad] === NULL) Noad.translation[noad] = node;
  else link(tailOf(Noad.translation[noad]), node);
}

/**
 * Starts a noad's translation with its nucleus (§754). Returns the italic correction that has not been added yet:
 * a character's own, else `italic`.
 */
export function translateNucleus(noad: NodeId, style: MathStyle, italic: Scaled): Scaled {
  const nucleus = Noad.nucleus[noad];
  Noad.translation[noad] = NULL;
  if (nucleus === NULL) return italic;
  const type = nodeType[nucleus];
  if (type === NodeType.MathChar || type === NodeType.MathTextChar) return translateCharacter(noad, style);
  const list = typesetKernel(nucleus, style);
  Noad.translation[noad] = type === NodeType.SubBox ? list : hpackFor(nucleus, list);
  return italic;
}

function translateCharacter(noad: NodeId, style: MathStyle): Scaled {
  const nucleus = Noad.nucleus[noad];
  const font = fetchFont(nucleus, style);
  const char = MathKernel.char[nucleus];
  if (!characterExists(font, char)) return 0;
  const glyph = newMathGlyph(font, char, attributes[nucleus]);
  Noad.translation[noad] = glyph;
  const italic = characterItalic(font, char);
  if (italic === 0) return 0;
  const isOpenType = isOpenTypeMath(font);
  const isInWord = nodeType[nucleus] === NodeType.MathTextChar && fontParameter(font, FontParameter.Space) !== 0;
  if (isInWord && !isOpenType) return 0;
  if (Noad.sub[noad] !== NULL || (isOpenType && Noad.sup[noad] === NULL)) return italic;
  link(glyph, kernFor(nucleus, italic, KernKind.Italic));
  return 0;
}
