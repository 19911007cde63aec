// @kernel
/** Linking, copying and freeing. A node owns its sublists, and attribute lists belong to no node. */
import { fatalError } from "../errors.js";
import { allocateNode, releaseNode } from "./allocator.js";
import {
  attributeWords,
  type NodeId,
  NULL,
  next,
  nodeType,
  prev,
  ratios,
  subtype,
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
import { Box, Disc, Noad } from "./fields.js";
import { nodeObservers, noteFate, reportFates } from "./observers.js";
import { payloadOf, payloads } from "./payloads.js";
import { schemaOf } from "./schema.js";
import { NodeType } from "./types.js";

/** Makes `second`, which may be null, follow `first`. */
export function link(first: NodeId, second: NodeId): void {
  next[first] = second;
  if (second !== NULL) prev[second] = first;
}

export function insertAfter(anchor: NodeId, node: NodeId): void {
  link(node, next[anchor]);
  link(anchor, node);
}

/** The last node of a list, or null for an empty one. */
export function tailOf(head: NodeId): NodeId {
  let tail = head;
  if (tail !== NULL) while (next[tail] !== NULL) tail = next[tail];
  return tail;
}

/** Sets every `prev` after `head` from the `next` links, and returns the tail. */
export function repairPrevLinks(head: NodeId): NodeId {
  let tail = head;
  if (tail === NULL) return tail;
  for (let node = next[tail]; node !== NULL; node = next[node]) {
    prev[node] = tail;
    tail = node;
  }
  return tail;
}

// Glyphs, glue and boxes, nearly all nodes, keep their one sublist in the same column.
function ownsOnlyMainList(type: NodeType): boolean {
  return type === NodeType.Glyph || type === NodeType.Glue || type <= NodeType.VList;
}

function discardNode(node: NodeId): void {
  const type = nodeType[node];
  if (type === NodeType.Free) fatalError("nodes", `attempt to double-free node ${node}`);
  if (type === NodeType.AttributeList || type === NodeType.Attribute) return;
  noteFate(node, ~type);
  // Released first, so that a list that contains itself ends in the error above.
  releaseNode(node);
  if (ownsOnlyMainList(type)) {
    if (Box.list[node] !== NULL) discardList(Box.list[node]);
  } else if (type === NodeType.Noad) {
    if (Noad.nucleus[node] !== NULL) discardList(Noad.nucleus[node]);
    if (Noad.sub[node] !== NULL) discardList(Noad.sub[node]);
    if (Noad.sup[node] !== NULL) discardList(Noad.sup[node]);
  } else if (type === NodeType.Disc) {
    discardList(Disc.pre[node]);
    discardList(Disc.post[node]);
    discardList(Disc.replace[node]);
  } else if (
    type !== NodeType.Kern &&
    type !== NodeType.Penalty &&
    type !== NodeType.Temp &&
    type !== NodeType.MathChar
  ) {
    const owned = schemaOf(type, subtype[node]).ownedLists;
    for (let i = 0; i < owned.length; i++) discardList(owned[i][node]);
  }
}

function discardList(head: NodeId): void {
  for (let node = head; node !== NULL; ) {
    const following = next[node];
    const type = nodeType[node];
    // Without branches, since the processor cannot foresee where a word ends.
    const hasNoList = +(Box.list[node] === NULL);
    const isBare = ((+(type === NodeType.Glyph) | +(type === NodeType.Glue)) & hasNoList) | +(type === NodeType.Kern);
    if (isBare !== 0) {
      noteFate(node, ~type);
      releaseNode(node);
    } else discardNode(node);
    node = following;
  }
}

function duplicateNode(original: NodeId): NodeId {
  const type = nodeType[original];
  if (type === NodeType.Free) fatalError("nodes", `attempt to copy free node ${original}`);
  const copy = allocateNode();
  nodeType[copy] = type;
  subtype[copy] = subtype[original];
  next[copy] = prev[copy] = NULL;
  attributeWords[copy] = attributeWords[original];
  word0[copy] = word0[original];
  word1[copy] = word1[original];
  word2[copy] = word2[original];
  word3[copy] = word3[original];
  word4[copy] = word4[original];
  word5[copy] = word5[original];
  word6[copy] = word6[original];
  word7[copy] = word7[original];
  if (type <= NodeType.VList) ratios[copy] = ratios[original];
  if (ownsOnlyMainList(type)) {
    if (Box.list[original] !== NULL) Box.list[copy] = duplicateList(Box.list[original]);
  } else if (type === NodeType.Disc) {
    Disc.pre[copy] = duplicateList(Disc.pre[original]);
    Disc.post[copy] = duplicateList(Disc.post[original]);
    Disc.replace[copy] = duplicateList(Disc.replace[original]);
  } else if (type !== NodeType.Kern && type !== NodeType.Penalty) copyUncommonParts(copy, original);
  nodeObservers.stampCopy?.(copy, original);
  noteFate(copy, original);
  return copy;
}

function copyUncommonParts(copy: NodeId, original: NodeId): void {
  word8[copy] = word8[original];
  word9[copy] = word9[original];
  word10[copy] = word10[original];
  const schema = schemaOf(nodeType[original], subtype[original]);
  for (const column of schema.ownedLists) column[copy] = duplicateList(column[original]);
  if (schema.hasPayload) payloads.set(copy, payloadOf(original));
}

function duplicateList(head: NodeId, end: NodeId = NULL): NodeId {
  if (head === end) return NULL;
  const first = duplicateNode(head);
  let tail = first;
  for (let node = next[head]; node !== end && node !== NULL; node = next[node]) {
    const copy = duplicateNode(node);
    next[tail] = copy;
    prev[copy] = tail;
    tail = copy;
  }
  return first;
}

/** Frees a node and its sublists, but not its successors. */
/** Counts what could leave a list unsound: each freeing on this thread, and each link that Lua makes. */
export const listRisks = { count: 0 };

export function noteListRisk(): void {
  listRisks.count = (listRisks.count + 1) | 0;
}

export function freeNode(node: NodeId): void {
  noteListRisk();
  discardNode(node);
  reportFates();
}

export function freeList(head: NodeId): void {
  noteListRisk();
  discardList(head);
  reportFates();
}

/** An unlinked copy of a node and its sublists. */
export function copyNode(original: NodeId): NodeId {
  const copy = duplicateNode(original);
  reportFates();
  return copy;
}

/** Copies the nodes from `head` up to, but without, `end`. */
export function copyList(head: NodeId, end: NodeId = NULL): NodeId {
  const copy = duplicateList(head, end);
  reportFates();
  return copy;
}
