/** Between items and node lists. A box is a font kern, which the breaker treats alike and passes fastest. */
import {
  Disc,
  DiscKind,
  GlueKind,
  glueOf,
  Kern,
  KernKind,
  link,
  MathEdge,
  MathKind,
  type NodeId,
  NodeType,
  NULL,
  newDisc,
  newGlueOf,
  newKern,
  newPenalty,
  next,
  nodeType,
  Penalty,
  PenaltyKind,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { INFINITE_PENALTY, UNITY } from "../../core/scaled.js";
import { allowsBreakAtGlueAfter } from "../../stages/linebreak/scan.js";
import { Total } from "../../stages/linebreak/search.js";
import { addMaterial, isExplicitKern } from "../../stages/linebreak/widths.js";
import { actsAsGlue } from "../../stages/packing/index.js";
import type { Item } from "./api.js";
import { checkInteger, checkLength, checkObject, checkOrder, glueInPoints, reject } from "./checks.js";
import type { Settings } from "./parameters.js";

const branch = (width: number): NodeId => (width === 0 ? NULL : newKern(width, KernKind.Font));

function newDiscretionary(item: Item & { type: "discretionary" }, settings: Settings): NodeId {
  const pre = checkLength(item.pre ?? 0, "pre");
  const post = checkLength(item.post ?? 0, "post");
  const replace = checkLength(item.replace ?? 0, "replace");
  const penalty = item.penalty ?? (pre === 0 ? settings.exHyphenPenalty : settings.hyphenPenalty);
  const disc = newDisc(item.secondPass ? DiscKind.Regular : DiscKind.Discretionary, checkInteger(penalty, "penalty"));
  Disc.pre[disc] = branch(pre);
  Disc.post[disc] = branch(post);
  Disc.replace[disc] = branch(replace);
  return disc;
}

function nodeOf(item: Item, settings: Settings): NodeId {
  checkObject(item, "an item");
  switch (item.type) {
    case "box":
      return newKern(checkLength(item.width, "width"), KernKind.Font);
    case "glue":
      return newGlueOf(
        GlueKind.User,
        checkLength(item.width ?? 0, "width"),
        checkLength(item.stretch ?? 0, "stretch"),
        checkLength(item.shrink ?? 0, "shrink"),
        checkOrder(item.stretchOrder),
      );
    case "discretionary":
      return newDiscretionary(item, settings);
    case "kern":
      return newKern(checkLength(item.width, "width"), KernKind.User);
    case "penalty":
      if ("width" in item && item.width) throw new TypeError("a penalty has no width; use a discretionary");
      return newPenalty(checkInteger(item.penalty, "penalty"), PenaltyKind.User);
    default:
      return reject("type", '"box", "glue", "penalty", "kern" or "discretionary"', (item as Item).type);
  }
}

/** Appends one node for each item after `head`, and returns them. */
export function appendItems(head: NodeId, items: readonly Item[], settings: Settings): NodeId[] {
  if (!Array.isArray(items)) reject("items", "an array", items);
  const nodes: NodeId[] = [];
  try {
    for (let tail = head; nodes.length < items.length; tail = next[tail]) {
      link(tail, nodeOf(items[nodes.length], settings));
      nodes.push(next[tail]);
    }
  } catch (error) {
    (error as Error).message = `items[${nodes.length}]: ${(error as Error).message}`;
    throw error;
  }
  return nodes;
}

const scratch = new Int32Array(Total.Count);

/** In points, of glyphs, boxes, rules and kerns. Other nodes count as nothing. */
function widthOf(first: NodeId, end: NodeId = NULL): number {
  scratch[Total.Width] = 0;
  for (let node = first; node !== end; node = next[node]) {
    const type = nodeType[node];
    if (type <= NodeType.Rule || type === NodeType.Glyph || type === NodeType.Kern) addMaterial(node, scratch, 0, 1);
  }
  return scratch[Total.Width] / UNITY;
}

function itemOf(node: NodeId): Item {
  const type = nodeType[node];
  if (type === NodeType.Glue || (type === NodeType.Math && actsAsGlue(node)))
    return { type: "glue", ...glueInPoints(glueOf(node)) };
  if (type === NodeType.Math) return { type: "kern", width: MathEdge.surround[node] / UNITY };
  if (type === NodeType.Penalty) return { type: "penalty", penalty: Penalty.value[node] };
  if (type === NodeType.Kern && isExplicitKern(node)) return { type: "kern", width: Kern.width[node] / UNITY };
  // Items cannot say that two breaks share a ligature, so the second is left out.
  if (type !== NodeType.Disc || subtype[node] === DiscKind.Second)
    return { type: "box", width: widthOf(node, next[node]) };
  return {
    type: "discretionary",
    pre: widthOf(Disc.pre[node]),
    post: widthOf(Disc.post[node]),
    replace: widthOf(Disc.replace[node]),
    penalty: Disc.penalty[node],
    secondPass: subtype[node] > DiscKind.Automatic,
  };
}

/** The items that break like the nodes after `head` and before `end`. Neighbouring boxes become one. */
export function itemsOf(head: NodeId, end: NodeId): Item[] {
  const items: Item[] = [];
  let isInFormula = false;
  for (let node = next[head]; node !== end; node = next[node]) {
    if (nodeType[node] === NodeType.Math) isInFormula = subtype[node] === MathKind.Begin;
    const item = itemOf(node);
    const last = items.at(-1);
    if (item.type === "glue" && last !== undefined && last.type !== "penalty" && last.type !== "glue") {
      const isTied = isInFormula || (last.type === "box" && !allowsBreakAtGlueAfter(prev[node]));
      if (isTied) items.push({ type: "penalty", penalty: INFINITE_PENALTY });
    }
    if (item.type === "box" && last?.type === "box")
      items[items.length - 1] = { type: "box", width: last.width + item.width };
    else items.push(item);
  }
  return items;
}
