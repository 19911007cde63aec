/** What shapers do with glyphs and discretionaries. */
import {
  Disc,
  freeNode,
  Glyph,
  GlyphFlag,
  link,
  type NodeId,
  NodeType,
  NULL,
  newTempHead,
  next,
  nodeType,
  prev,
  repairPrevLinks,
  subtype,
} from "../../../core/nodes/index.js";
import { hyphenateWords } from "../../../stages/hyphenate/index.js";
import { insertKerns } from "../../../stages/kerning/index.js";
import { formLigatures } from "../../../stages/ligaturing/index.js";
import { isTransparent } from "../../../stages/linebreak/protrusion.js";
import { type Hash, type LuaFunction, type LuaResult, type LuaValue, NONE } from "../../runtime/api.js";
import type { Flavor } from "./field-access.js";
import { lastOf, soundList, step, toInt } from "./handles.js";
import { PROTECTED } from "./traits.js";

const BRANCHES = [Disc.pre, Disc.post, Disc.replace];

/** Protects the glyphs from `head` to `last`, or to the end, and those in their discretionaries. */
function protect(head: NodeId, last: NodeId, entersDiscretionaries = true): void {
  for (let node = head, steps = 0; node !== NULL; node = next[node], steps = step(steps)) {
    const kind = subtype[node];
    if (nodeType[node] === NodeType.Glyph) {
      if (kind <= PROTECTED) subtype[node] = kind === GlyphFlag.Character ? PROTECTED : kind + PROTECTED;
    } else if (nodeType[node] === NodeType.Disc && entersDiscretionaries) {
      for (let i = 0; i < BRANCHES.length; i++) protect(BRANCHES[i][node], NULL, false);
    }
    if (node === last) break;
  }
}

/** LuaTeX turns the test around inside discretionaries. */
function unprotect(head: NodeId, last: NodeId, isOutermost = true): void {
  for (let node = head, steps = 0; node !== NULL; node = next[node], steps = step(steps)) {
    if (nodeType[node] === NodeType.Glyph) {
      if (subtype[node] > PROTECTED === isOutermost) subtype[node] -= PROTECTED;
    } else if (nodeType[node] === NodeType.Disc && isOutermost) {
      for (const branch of BRANCHES) unprotect(branch[node], NULL, false);
    }
    if (node === last) break;
  }
}

function find(head: NodeId, last: NodeId, isWanted: (node: NodeId) => boolean): NodeId {
  for (let node = head, steps = 0; node !== NULL; node = next[node], steps = step(steps)) {
    if (isWanted(node)) return node;
    if (node === last) break;
  }
  return NULL;
}

function isPlainCharacter(node: NodeId): boolean {
  const flags = subtype[node] & (GlyphFlag.Character | GlyphFlag.Ligature | GlyphFlag.Ghost);
  return nodeType[node] === NodeType.Glyph && flags === GlyphFlag.Character;
}

const isGlyphOrDisc = (node: NodeId): boolean => nodeType[node] === NodeType.Glyph || nodeType[node] === NodeType.Disc;

function usesFont(node: NodeId, font: number): boolean {
  const isInFont = (glyph: NodeId): boolean => nodeType[glyph] === NodeType.Glyph && Glyph.font[glyph] === font;
  if (nodeType[node] !== NodeType.Disc) return isInFont(node);
  return BRANCHES.some((branch) => find(branch[node], NULL, isInFont) !== NULL);
}

/** Replaces each discretionary by its unbroken text. */
function flatten(head: NodeId): [head: NodeId, count: number] {
  let first = head;
  let count = 0;
  for (let node = soundList(head), before = NULL; node !== NULL; ) {
    const following = next[node];
    if (nodeType[node] === NodeType.Disc) {
      const text = Disc.replace[node];
      if (text !== NULL) link(lastOf(text), following);
      if (before === NULL) first = text || following;
      else link(before, text || following);
      if (text !== NULL) for (before = text; next[before] !== following; ) before = next[before];
      Disc.replace[node] = NULL;
      freeNode(node);
      count++;
    } else before = node;
    node = following;
  }
  return [first, count];
}

/** Runs a stage that needs a node before the list. */
function stageFunction(flavor: Flavor, stage: (head: NodeId, tail: NodeId) => NodeId): LuaFunction {
  return (...args) => {
    if (args.length === 0) return [undefined, false];
    const last = flavor.optional(args[1]);
    const first = flavor.node(args[0]);
    if (first === NULL) return [undefined, undefined, true];
    const before = prev[soundList(first, last && next[last])];
    const head = newTempHead();
    link(head, first);
    const tail = stage(head, last);
    const start = next[head];
    if (before !== NULL) next[before] = start;
    if (start !== NULL) prev[start] = before;
    freeNode(head);
    return [
      flavor.wrap(start),
      flavor.wrap(tail === head || (last === NULL && stage === insertKerns) ? NULL : tail),
      true,
    ];
  };
}

export function hyphenateNodes(flavor: Flavor, first: LuaValue, last: LuaValue): LuaResult {
  const head = soundList(flavor.node(first));
  const end = repairPrevLinks(head);
  // `node.direct` never looks at its second argument.
  const tail = flavor.isDirect ? end : flavor.link(last) || end;
  if (head !== NULL) hyphenateWords(head, tail);
  return [flavor.wrap(head), flavor.wrap(tail), true];
}

export function glyphFunctions(flavor: Flavor): Hash {
  const { node: required, optional, wrap } = flavor;
  const overRange =
    (change: typeof protect, isSingle: boolean): LuaFunction =>
    (first, last) => {
      const head = required(first);
      change(head, isSingle ? head : optional(last));
      return NONE;
    };
  // Discretionaries keep no tails here, so there is only the argument to check.
  const checkOnly: LuaFunction = (head) => {
    required(head);
    return NONE;
  };
  return {
    protect_glyph: overRange(protect, true),
    protect_glyphs: overRange(protect, false),
    unprotect_glyph: overRange(unprotect, true),
    unprotect_glyphs: overRange(unprotect, false),
    first_glyph(...args) {
      if (args.length === 0 && !flavor.isDirect) return [undefined, false];
      const head = required(args[0]);
      const found = find(head, optional(args[1]), isPlainCharacter);
      if (flavor.isDirect) return head === NULL ? undefined : found;
      return [wrap(found), found !== NULL];
    },
    has_glyph: (head) => wrap(find(required(head), NULL, isGlyphOrDisc)),
    uses_font: (node, font) => usesFont(required(node), toInt(font)),
    protrusion_skippable: (node) => (required(node) === NULL ? undefined : isTransparent(required(node))),
    check_discretionary: checkOnly,
    check_discretionaries: checkOnly,
    flatten_discretionaries(head) {
      const [first, count] = flatten(required(head));
      return [wrap(first), count];
    },
    ligaturing: stageFunction(flavor, formLigatures),
    kerning: stageFunction(flavor, insertKerns),
    hyphenating: (first, last) => hyphenateNodes(flavor, first, last),
  };
}
