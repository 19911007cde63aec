/** From a math list to a horizontal list (tex.web §726): first each noad is translated, then the results are joined. */
import { fatalError } from "../../core/errors.js";
import {
  attributes,
  Choice,
  freeList,
  freeNode,
  GlueKind,
  Kern,
  KernKind,
  link,
  MathKernel,
  Noad,
  NoadKind,
  type NodeId,
  NodeType,
  NULL,
  newPenalty,
  newTempHead,
  next,
  nodeType,
  PenaltyKind,
  prev,
  Rule,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import { schemaOf } from "../../core/nodes/schema.js";
import { Int, values } from "../../core/parameters.js";
import { INFINITE_PENALTY, type Scaled } from "../../core/scaled.js";
import { packing } from "../packing/index.js";
import { makeAccent } from "./accents.js";
import { makeOverline, makeUnderline, makeVCenter } from "./bars.js";
import { extent, kernFor, measure } from "./boxes.js";
import { translateFence } from "./delimiters.js";
import { translateFraction } from "./fractions.js";
import { appendToTranslation, hasScripts, translateNucleus } from "./kernels.js";
import { joinWithNextCharacter } from "./ligatures.js";
import { DelimitersMode, FenceKind, newListKernel } from "./noads.js";
import { prepareOperator, translateWithLimits, translateWithSideScripts } from "./operators.js";
import { MathParameter, mathParameter, required } from "./parameters.js";
import { makeRadical } from "./radicals.js";
import { attachScripts } from "./scripts.js";
import { convertMu, convertMuGlue, newSpacing } from "./spacing.js";
import { MathStyle, sizeOfStyle, styleOfSize } from "./styles.js";

const NO_NOAD = -1;
const CHOICE_BRANCHES = [Choice.display, Choice.text, Choice.script, Choice.scriptScript];

/** The kinds after which a binary operator is ordinary. */
const NO_OPERAND =
  (1 << NoadKind.Op) |
  (1 << NoadKind.OpLimits) |
  (1 << NoadKind.OpNoLimits) |
  (1 << NoadKind.Bin) |
  (1 << NoadKind.Rel) |
  (1 << NoadKind.Open) |
  (1 << NoadKind.Punct);

/** The types that stand in a math list as they are. */
const PLAIN_TYPES =
  (1 << NodeType.Rule) |
  (1 << NodeType.Insert) |
  (1 << NodeType.Mark) |
  (1 << NodeType.Adjust) |
  (1 << NodeType.Boundary) |
  (1 << NodeType.Disc) |
  (1 << NodeType.Whatsit) |
  (1 << NodeType.Glue) |
  (1 << NodeType.Kern) |
  (1 << NodeType.Penalty);

/** Typesets a math list, which it consumes. `needsPenalties` allows line breaks at operators and relations. */
export function mlistToHlist(mlist: NodeId, style: MathStyle, needsPenalties: boolean): NodeId {
  if (translateNoads(mlist, style)) measureTranslations(mlist);
  const mayBreak = needsPenalties || values[Int.MathPenaltiesMode] !== 0;
  return joinTranslations(mlist, style, mayBreak, extent.height, extent.depth);
}

// A list starts with the math unit of its size; only an explicit style brings that style's own.
function initialMu(style: MathStyle): Scaled {
  return (mathParameter(MathParameter.Quad, styleOfSize(sizeOfStyle(style))) / 18) | 0;
}

function muOfStyle(style: MathStyle): Scaled {
  return (required(MathParameter.Quad, style) / 18) | 0;
}

function isNoad(node: NodeId): boolean {
  return nodeType[node] >= NodeType.Noad && nodeType[node] <= NodeType.Fence;
}

function isNoadOfKind(node: NodeId, kind: NoadKind): boolean {
  return node !== NULL && nodeType[node] === NodeType.Noad && subtype[node] === kind;
}

/** The first pass. Returns whether the list has fences. */
function translateNoads(mlist: NodeId, outerStyle: MathStyle): boolean {
  let style = outerStyle;
  let mu = initialMu(style);
  let previous = NULL;
  let hasFences = false;
  for (let node = mlist; node !== NULL; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Fence) {
      if (subtype[node] !== FenceKind.Left) demoteBinary(previous);
      hasFences = true;
      previous = node;
      style = outerStyle;
      mu = initialMu(style);
    } else if (isNoad(node)) {
      if (type === NodeType.Noad) settleBinaries(previous, node);
      translateNoad(node, style);
      // TeX packs every translation to measure it, which shows in \badness.
      packing.lastBadness = 0;
      previous = node;
    } else if (type === NodeType.Style) {
      style = subtype[node] & MathStyle.CrampedScriptScript;
      mu = muOfStyle(style);
    } else convertPlainNode(node, style, mu);
  }
  demoteBinary(previous);
  return hasFences;
}

/** Leaves the height and depth that fences must cover in `extent`. */
function measureTranslations(mlist: NodeId): void {
  let height = 0;
  let depth = 0;
  for (let node = mlist; node !== NULL; node = next[node]) {
    const isRule = nodeType[node] === NodeType.Rule;
    if (!isRule && (!isNoad(node) || nodeType[node] === NodeType.Fence)) continue;
    if (!isRule) measure(Noad.translation[node]);
    height = Math.max(height, isRule ? Rule.height[node] : extent.height);
    depth = Math.max(depth, isRule ? Rule.depth[node] : extent.depth);
  }
  extent.height = height;
  extent.depth = depth;
}

function demoteBinary(noad: NodeId): void {
  if (isNoadOfKind(noad, NoadKind.Bin)) subtype[noad] = NoadKind.Ord;
}

/** A binary operator needs an operand on each side (§728, §729). */
function settleBinaries(previous: NodeId, noad: NodeId): void {
  const kind = subtype[noad];
  if (kind === NoadKind.Rel || kind === NoadKind.Close || kind === NoadKind.Punct) demoteBinary(previous);
  if (kind !== NoadKind.Bin) return;
  const lacksOperand =
    previous === NULL ||
    nodeType[previous] === NodeType.Fence ||
    (nodeType[previous] === NodeType.Noad && ((1 << subtype[previous]) & NO_OPERAND) !== 0);
  if (lacksOperand) demoteBinary(noad);
}

function convertPlainNode(node: NodeId, style: MathStyle, mu: Scaled): void {
  const type = nodeType[node];
  if (type === NodeType.Glue) {
    if (subtype[node] === GlueKind.Mu) convertMuGlue(node, mu);
    else if (subtype[node] === GlueKind.Conditional && style >= MathStyle.Script) removeSpaceAfter(node);
  } else if (type === NodeType.Kern && subtype[node] === KernKind.Mu) {
    Kern.width[node] = convertMu(Kern.width[node], mu);
    subtype[node] = KernKind.Italic;
  } else if (type === NodeType.Choice) resolveChoice(node, style);
  else if (type > NodeType.Penalty || ((1 << type) & PLAIN_TYPES) === 0) {
    fatalError("math", `a math list cannot hold a node of type ${schemaOf(type, subtype[node])?.name ?? "free"}`);
  }
}

function removeSpaceAfter(node: NodeId): void {
  const space = next[node];
  if (space === NULL || (nodeType[space] !== NodeType.Glue && nodeType[space] !== NodeType.Kern)) return;
  link(node, next[space]);
  freeNode(space);
}

/** Turns a choice into a style node with the chosen list after it (§731). */
function resolveChoice(node: NodeId, style: MathStyle): void {
  const chosen = CHOICE_BRANCHES[style >> 1][node];
  for (const branch of CHOICE_BRANCHES) if (branch[node] !== chosen) freeList(branch[node]);
  nodeType[node] = NodeType.Style;
  subtype[node] = style;
  if (chosen === NULL) return;
  link(tailOf(chosen), next[node]);
  link(node, chosen);
}

/** Under `\mathitalicsmode`, whether an italic correction is due before this node. */
function needsItalicBefore(node: NodeId): boolean {
  if (node === NULL || values[Int.MathItalicsMode] <= 0) return false;
  if (nodeType[node] !== NodeType.Noad) return true;
  const kind = subtype[node];
  if (kind === NoadKind.Inner) return (values[Int.MathDelimitersMode] & DelimitersMode.Italics) !== 0;
  return kind > NoadKind.Inner || (kind >= NoadKind.Op && kind <= NoadKind.OpNoLimits);
}

function translateNoad(noad: NodeId, style: MathStyle): void {
  if (nodeType[noad] === NodeType.Fraction) {
    translateFraction(noad, style);
    return;
  }
  if (Noad.nucleus[noad] === NULL) Noad.nucleus[noad] = newListKernel(NodeType.SubMList, NULL);
  const needsItalic = needsItalicBefore(next[noad]);
  let italic = prepareNucleus(noad, style);
  if (isNoadOfKind(noad, NoadKind.OpLimits)) translateWithLimits(noad, style, italic);
  else if (isNoadOfKind(noad, NoadKind.OpNoLimits)) translateWithSideScripts(noad, style, italic);
  else {
    italic = translateNucleus(noad, style, italic);
    if (hasScripts(noad)) attachScripts(noad, style, italic, 0, 0);
    else if (needsItalic && italic !== 0) appendToTranslation(noad, kernFor(noad, italic, KernKind.Italic));
  }
}

/** Does what is special about a noad's kind. Returns an operator's italic correction. */
function prepareNucleus(noad: NodeId, style: MathStyle): Scaled {
  const kind = subtype[noad];
  if (nodeType[noad] === NodeType.Radical) makeRadical(noad, style);
  else if (nodeType[noad] === NodeType.Accent) makeAccent(noad, style);
  else if (kind === NoadKind.Ord) joinWithNextCharacter(noad, style);
  else if (kind <= NoadKind.OpNoLimits) return prepareOperator(noad, style);
  else if (kind === NoadKind.Inner) Noad.isFenced[noad] = startsWithLeftFence(Noad.nucleus[noad]) ? 1 : 0;
  else if (kind === NoadKind.Over) makeOverline(noad, style);
  else if (kind === NoadKind.Under) makeUnderline(noad, style);
  else if (kind === NoadKind.VCenter) makeVCenter(noad, style);
  return 0;
}

function startsWithLeftFence(kernel: NodeId): boolean {
  const first = nodeType[kernel] === NodeType.SubMList ? MathKernel.list[kernel] : NULL;
  return first !== NULL && nodeType[first] === NodeType.Fence && subtype[first] === FenceKind.Left;
}

function spacingKind(noad: NodeId): NoadKind {
  if (nodeType[noad] === NodeType.Fraction) return NoadKind.Inner;
  return nodeType[noad] === NodeType.Noad && subtype[noad] <= NoadKind.Inner ? subtype[noad] : NoadKind.Ord;
}

/** `\mathdelimitersmode` can space the left side of `\left … \right` as an ordinary noad. */
function isSpacedAsOrdinary(noad: NodeId): boolean {
  const isAsked = (values[Int.MathDelimitersMode] & DelimitersMode.Ordinal) !== 0;
  return isAsked && isNoadOfKind(noad, NoadKind.Inner) && Noad.isFenced[noad] !== 0;
}

function penaltyOf(noad: NodeId, forBinary: Int, forRelation: Int): number {
  if (isNoadOfKind(noad, NoadKind.Bin)) return values[forBinary];
  return isNoadOfKind(noad, NoadKind.Rel) ? values[forRelation] : INFINITE_PENALTY;
}

/** Appends a node with the attributes of `owner`, and returns the new tail. */
function appendFor(owner: NodeId, tail: NodeId, node: NodeId): NodeId {
  attributes[node] = attributes[owner];
  link(tail, node);
  return node;
}

function appendPenalty(owner: NodeId, tail: NodeId, penalty: number): NodeId {
  return penalty < INFINITE_PENALTY ? appendFor(owner, tail, newPenalty(penalty, PenaltyKind.Noad)) : tail;
}

function allowsBreakBefore(node: NodeId): boolean {
  return node !== NULL && nodeType[node] !== NodeType.Penalty && !isNoadOfKind(node, NoadKind.Rel);
}

/** The second pass (§760): sizes the fences, adds spacing and penalties, and frees the noads. */
function joinTranslations(
  mlist: NodeId,
  outerStyle: MathStyle,
  needsPenalties: boolean,
  height: Scaled,
  depth: Scaled,
): NodeId {
  const head = newTempHead();
  let tail = head;
  let style = outerStyle;
  let mu = initialMu(style);
  let previousKind: number = NO_NOAD;
  for (let node = mlist, following = NULL; node !== NULL; node = following) {
    following = next[node];
    if (nodeType[node] === NodeType.Style) {
      style = subtype[node] & MathStyle.CrampedScriptScript;
      mu = muOfStyle(style);
    } else if (isNoad(node)) {
      const isFence = nodeType[node] === NodeType.Fence;
      const kind = isFence ? translateFence(node, outerStyle, height, depth) : spacingKind(node);
      if (previousKind !== NO_NOAD) {
        const needsBreakBefore = needsPenalties && nodeType[tail] !== NodeType.Penalty;
        const glue = newSpacing(previousKind, isSpacedAsOrdinary(node) ? NoadKind.Ord : kind, style, mu);
        if (glue !== NULL) tail = appendFor(tail, tail, glue);
        if (needsBreakBefore) tail = appendPenalty(tail, tail, penaltyOf(node, Int.PreBinOpPenalty, Int.PreRelPenalty));
      }
      link(tail, Noad.translation[node]);
      tail = tailOf(tail);
      if (needsPenalties && allowsBreakBefore(following)) {
        tail = appendPenalty(node, tail, penaltyOf(node, Int.BinOpPenalty, Int.RelPenalty));
      }
      previousKind = isFence && subtype[node] === FenceKind.Right ? NoadKind.Open : kind;
    } else {
      link(tail, node);
      tail = node;
      next[tail] = NULL;
      continue;
    }
    freeNode(node);
  }
  const hlist = next[head];
  freeNode(head);
  if (hlist !== NULL) prev[hlist] = NULL;
  return hlist;
}
