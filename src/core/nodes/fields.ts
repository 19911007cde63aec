/** The named fields of each node type, as in `Glyph.char[node]`. */
import {
  type Column,
  type NodeId,
  ratios,
  word0,
  word1,
  word2,
  word3,
  word4,
  word5,
  word6,
  word7,
  word8,
  word9,
  word10,
} from "./columns.js";

const link = (column: Int32Array): Column<NodeId> => column as unknown as Column<NodeId>;

/** hlist, vlist and unset nodes. `width` is the same column in every type that has one; so are `height` and `depth`. */
export const Box = {
  width: word0,
  height: word1,
  depth: word2,
  list: link(word3),
  shift: word4,
  glueOrder: word5,
  direction: word6,
  glueSign: word7,
  glueSet: ratios,
} as const;

/** What an unset node has besides a box's fields. Its subtype is its span count, and `glueSign` its shrink order. */
export const Unset = { shrink: word4, stretch: word8 } as const;

export const Rule = {
  width: word0,
  height: word1,
  depth: word2,
  index: word3,
  transform: word4,
  left: word5,
  direction: word6,
  right: word7,
} as const;

/** `language` packs the language, both hyphenation minima and `\uchyph`: see `glyph-language.ts`. */
export const Glyph = {
  char: word0,
  font: word1,
  language: word2,
  components: link(word3),
  xOffset: word4,
  yOffset: word5,
  expansion: word6,
  data: word7,
} as const;

/** Glue nodes, glue specifications, and the glue of math nodes. */
export const Glue = {
  width: word0,
  stretch: word1,
  shrink: word2,
  leader: link(word3),
  stretchOrder: word4,
  shrinkOrder: word5,
} as const;

/** A math node: it has `Glue`'s fields too, without a leader. */
export const MathEdge = { surround: word6 } as const;

export const Kern = { width: word0, expansion: word1 } as const;

export const Penalty = { value: word0 } as const;

/** The first node of each list has no `prev`. */
export const Disc = {
  penalty: word0,
  pre: link(word1),
  post: link(word2),
  replace: link(word3),
  /** The node that hyphenation put first in the branch. While it stays first, LuaTeX loses any kern before it. */
  unkernedPre: link(word4),
  unkernedReplace: link(word5),
} as const;

/** The subtype is the insertion's class. */
export const Insert = {
  cost: word0,
  height: word1,
  depth: word2,
  list: link(word3),
  splitTopSkip: link(word4),
} as const;

/** The tokens are the payload's `mark`. */
export const Mark = { class: word0 } as const;

/** Subtype 1 is `\vadjust pre`. */
export const Adjust = { list: link(word3) } as const;

export const Boundary = { value: word0 } as const;

export const Dir = { direction: word6, level: word0 } as const;

export const LocalPar = {
  interLinePenalty: word0,
  brokenPenalty: word1,
  leftBox: link(word2),
  rightBox: link(word3),
  leftWidth: word4,
  rightWidth: word5,
  direction: word6,
} as const;

export const MarginKern = { width: word0, glyph: link(word3) } as const;

/** The page builder's record of one insertion class. Its links own nothing. */
export const PageInsert = {
  height: word1,
  last: link(word2),
  best: link(word3),
  brokenAt: link(word4),
  brokenInsert: link(word5),
} as const;

export const Attribute = { index: word0, value: word1 } as const;

export const Choice = {
  display: link(word0),
  text: link(word1),
  script: link(word2),
  scriptScript: link(word3),
} as const;

/** `nucleus`, `sub` and `sup` serve radicals and accents too; `translation` (not owned) serves every noad. */
export const Noad = {
  width: word0,
  height: word1,
  depth: word2,
  nucleus: link(word3),
  sub: link(word4),
  sup: link(word5),
  italic: word6,
  options: word7,
  family: word8,
  /** Whether an inner noad came from `\left … \right`; math layout notes it before the fences are gone. */
  isFenced: word9,
  translation: link(word10),
} as const;

export const Radical = { width: word0, degree: link(word1), delimiter: link(word2), options: word7 } as const;

export const Fraction = {
  thickness: word0,
  left: link(word1),
  right: link(word2),
  middle: link(word3),
  numerator: link(word4),
  denominator: link(word5),
  options: word7,
  family: word8,
} as const;

export const Accent = { top: link(word7), bottom: link(word8), overlay: link(word9), fraction: word6 } as const;

export const Fence = {
  height: word1,
  depth: word2,
  delimiter: link(word3),
  sameSize: word4,
  italic: word6,
  options: word7,
  class: word8,
} as const;

/** math_char and math_text_char nodes have a family and a character; sub_box and sub_mlist nodes a list. */
export const MathKernel = { char: word0, family: word1, list: link(word3) } as const;

export const Delimiter = { smallChar: word0, smallFamily: word1, largeChar: word2, largeFamily: word3 } as const;

/** open, write and close. */
export const FileWhatsit = { stream: word0 } as const;

/** `kind` says what the payload's `data` is. */
export const LateLua = { register: word0, kind: word1 } as const;

/** The value is `list` for type n, `number` for types a and d, and otherwise the payload's `value`. */
export const UserWhatsit = { id: word0, valueType: word1, number: word2, list: link(word3) } as const;

export const Literal = { mode: word0, kind: word1 } as const;

/** Annotations, links, destinations and threads; `objectNumber` serves pdf_refobj too. */
export const PdfArea = {
  width: word0,
  height: word1,
  depth: word2,
  action: link(word3),
  objectNumber: word4,
  isNamed: word5,
  id: word6,
  destinationType: word7,
  zoom: word8,
} as const;

export const PdfAction = {
  actionType: word0,
  newWindow: word1,
  structureId: word2,
  isNamed: word5,
  id: word6,
} as const;

export const ColorStack = { stack: word0, command: word1 } as const;

export const LinkState = { value: word0 } as const;
