/** Accents above, below and across a nucleus (tex.web §738). */
import {
  Accent,
  attributes,
  Box,
  Direction,
  freeNode,
  ListKind,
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
import { half, type Scaled, scaleTruncated } from "../../core/scaled.js";
import { MathConstant, mathConstant, UNDEFINED_MATH_CONSTANT } from "../../fonts/math-constants.js";
import {
  characterExists,
  characterHeight,
  characterItalic,
  characterWidth,
  FontParameter,
  findKern,
  fontParameter,
  fontSkewChar,
  glyphSlot,
  glyphTopAccent,
  NO_ACCENT,
} from "../../fonts/store.js";
import { chain, kernFor, vpackFor } from "./boxes.js";
import { characterBox, fetchFont, isOpenTypeMath, latest, NO_CHARACTER, nextLarger } from "./characters.js";
import { MAX_VARIANTS } from "./delimiters.js";
import { extensibleBox, isExtensible } from "./extensibles.js";
import { cleanBox, hasScripts, isCharacter, noadOfCharacter, replaceNucleus } from "./kernels.js";
import { FixedAccent } from "./noads.js";
import { familyFont } from "./parameters.js";
import { crampedStyle, type MathStyle, sizeOfStyle } from "./styles.js";

const enum Place {
  Top,
  Bottom,
  Overlay,
}

/** Where an accent attaches: an offset from the left edge if absolute, else a skew from the middle. */
interface Anchor {
  offset: Scaled;
  isAbsolute: boolean;
}

export function makeAccent(noad: NodeId, style: MathStyle): void {
  addAccent(noad, Accent.top[noad], Place.Top, (subtype[noad] & FixedAccent.Top) === 0, style);
  addAccent(noad, Accent.bottom[noad], Place.Bottom, subtype[noad] < FixedAccent.Bottom, style);
  addAccent(noad, Accent.overlay[noad], Place.Overlay, true, style);
}

function anchorOf(noad: NodeId, place: Place, style: MathStyle): Anchor {
  const nucleus = Noad.nucleus[noad];
  if (isCharacter(nucleus)) {
    const font = fetchFont(nucleus, style);
    const char = MathKernel.char[nucleus];
    if (isOpenTypeMath(font)) {
      const offset = characterExists(font, char) ? glyphTopAccent[glyphSlot(font, char)] : 0;
      return { offset, isAbsolute: offset !== NO_ACCENT };
    }
    return { offset: place === Place.Top ? findKern(font, char, fontSkewChar[font]) : 0, isAbsolute: false };
  }
  const inner = nodeType[nucleus] === NodeType.SubMList ? MathKernel.list[nucleus] : NULL;
  if (inner !== NULL && nodeType[inner] === NodeType.Accent && next[inner] === NULL)
    return anchorOf(inner, place, style);
  // LuaTeX skews every other accent by one scaled point.
  return { offset: 1, isAbsolute: false };
}

/** The largest variant that fits the body, or the first that is made of parts. */
function largestVariant(noad: NodeId, font: number, first: number, body: NodeId, place: Place): number {
  const room = place === Place.Overlay ? Box.height[body] : Box.width[body];
  const limit = Accent.fraction[noad] > 0 ? scaleTruncated(room, Accent.fraction[noad], 1000) : room;
  let char = first;
  for (let count = 0; count < MAX_VARIANTS; count++) {
    const larger = nextLarger(font, char);
    if (larger === NO_CHARACTER) break;
    if ((place === Place.Overlay ? characterHeight(font, larger) : characterWidth(font, larger)) > limit) break;
    char = larger;
  }
  return char;
}

function accentBaseHeight(font: number): Scaled {
  const height = isOpenTypeMath(font) ? mathConstant(font, MathConstant.AccentBaseHeight) : UNDEFINED_MATH_CONSTANT;
  return height === UNDEFINED_MATH_CONSTANT ? fontParameter(font, FontParameter.XHeight) : height;
}

/** Moves the scripts inside the accent, so that they attach to the character and not to the accented box (§742). */
function boxWithScripts(noad: NodeId, style: MathStyle): NodeId {
  const nucleus = Noad.nucleus[noad];
  const inner = noadOfCharacter(nucleus);
  Noad.sup[inner] = Noad.sup[noad];
  Noad.sub[inner] = Noad.sub[noad];
  Noad.sup[noad] = Noad.sub[noad] = NULL;
  nodeType[nucleus] = NodeType.SubMList;
  MathKernel.list[nucleus] = inner;
  return cleanBox(nucleus, style, ListKind.Nucleus);
}

/** The italic correction of an accented OpenType character that something follows. */
function trailingItalic(noad: NodeId, style: MathStyle): Scaled {
  const nucleus = Noad.nucleus[noad];
  if (next[noad] === NULL || !isCharacter(nucleus)) return 0;
  const font = familyFont(MathKernel.family[nucleus], sizeOfStyle(style));
  return isOpenTypeMath(font) ? characterItalic(font, MathKernel.char[nucleus]) : 0;
}

function accentShift(anchor: Anchor, bodyWidth: Scaled, accentWidth: Scaled, ownAnchor: Scaled): Scaled {
  const isMirrored = values[Int.MathDirection] === Direction.TRT;
  if (anchor.isAbsolute) {
    const own = ownAnchor === NO_ACCENT ? half(accentWidth) : ownAnchor;
    return anchor.offset + (isMirrored ? own - accentWidth : -own);
  }
  if (accentWidth === 0) return anchor.offset + bodyWidth;
  return anchor.offset + (isMirrored ? accentWidth : half(bodyWidth - accentWidth));
}

function addAccent(noad: NodeId, kernel: NodeId, place: Place, mayStretch: boolean, style: MathStyle): void {
  if (kernel === NULL) return;
  const font = fetchFont(kernel, style);
  let char = MathKernel.char[kernel];
  if (!characterExists(font, char)) return;
  let anchor = anchorOf(noad, place, style);
  let body = cleanBox(Noad.nucleus[noad], crampedStyle(style), ListKind.Nucleus);
  const width = Box.width[body];
  if (!anchor.isAbsolute && isOpenTypeMath(latest.font)) anchor = { offset: half(width), isAbsolute: true };

  const stretches = mayStretch && characterWidth(font, char) < width;
  if (stretches) char = largestVariant(noad, font, char, body, place);
  const isAssembled = stretches && isExtensible(font, char, true);
  const accent = isAssembled
    ? extensibleBox(font, char, width, style, true, attributes[kernel])
    : characterBox(font, char, attributes[kernel]);
  let overlap = Math.min(Box.height[body], accentBaseHeight(font));
  if (place === Place.Overlay)
    overlap = half(Box.height[accent] + Box.depth[accent] + Box.height[body] + Box.depth[body]);
  if (hasScripts(noad) && isCharacter(Noad.nucleus[noad])) {
    overlap -= Box.height[body];
    freeNode(body);
    body = boxWithScripts(noad, style);
    overlap += Box.height[body];
  }
  const ownAnchor = isAssembled ? NO_ACCENT : glyphTopAccent[glyphSlot(font, char)];
  Box.shift[accent] = accentShift(anchor, width, Box.width[accent], ownAnchor);
  Box.width[accent] = 0;

  const box = place === Place.Bottom ? stackBelow(noad, body, accent) : stackAbove(noad, body, accent, overlap);
  Box.width[box] = Box.width[body] + trailingItalic(noad, style);
  replaceNucleus(noad, box);
}

function stackAbove(noad: NodeId, body: NodeId, accent: NodeId, overlap: Scaled): NodeId {
  const box = vpackFor(noad, chain(accent, kernFor(noad, -overlap), body), ListKind.Accent);
  if (Box.height[box] < Box.height[body]) {
    Box.list[box] = chain(kernFor(noad, Box.height[body] - Box.height[box]), accent);
    Box.height[box] = Box.height[body];
  }
  return box;
}

function stackBelow(noad: NodeId, body: NodeId, accent: NodeId): NodeId {
  const box = vpackFor(noad, chain(body, accent), ListKind.Accent);
  Box.shift[box] = Box.height[box] - Box.height[body];
  return box;
}
