/** The iterators. Their state is the head and their control the node in hand, so any of them works on any list. */
import { Box, Glyph, type NodeId, NodeType, NULL, next, nodeType, subtype } from "../../../core/nodes/index.js";
import { type Hash, type LuaFunction, type LuaResult, type LuaValue, NONE } from "../../runtime/api.js";
import type { Flavor } from "./field-access.js";
import { freedNodeError, handle, lastOf, orNil, step, toInt } from "./handles.js";
import { isBox, PROTECTED } from "./traits.js";
import { checkNode, DIRECT, NodeUserdata, unwrapNode, WRAPPED, wrapNode } from "./userdata.js";

/** A loop's body is Lua's, so a cycle is looked for only once in so many turns of all loops together. */
const TURNS_BETWEEN_CHECKS = 1 << 20;
const loops = { turnsLeft: TURNS_BETWEEN_CHECKS };

/** `node` itself may have been freed by the loop's body. */
function after(node: NodeId): NodeId {
  if (--loops.turnsLeft === 0) lookForCycle(node);
  return next[node];
}

function lookForCycle(node: NodeId): void {
  loops.turnsLeft = TURNS_BETWEEN_CHECKS;
  lastOf(node);
}

const resumeDirect = (head: LuaValue, control: LuaValue): NodeId =>
  control === undefined ? handle(head) : after(handle(control));
const resumeWrapped = (head: LuaValue, control: LuaValue): NodeId =>
  control === undefined ? checkNode(head) : after(unwrapNode(control));

function liveType(node: NodeId): NodeType {
  if (nodeType[node] === NodeType.Free) throw freedNodeError(node);
  return nodeType[node];
}

function findType(start: NodeId, type: NodeType): NodeId {
  let node = start;
  for (let steps = 0; node !== NULL && nodeType[node] !== type; steps = step(steps)) node = next[node];
  return node;
}

function findCharacter(start: NodeId): NodeId {
  let node = start;
  for (let steps = 0; node !== NULL; steps = step(steps), node = next[node]) {
    if (nodeType[node] === NodeType.Glyph && subtype[node] < PROTECTED) break;
  }
  return node;
}

function findBox(start: NodeId): NodeId {
  let node = start;
  for (let steps = 0; node !== NULL && !isBox(nodeType[node]); steps = step(steps)) node = next[node];
  return node;
}

interface Iterators {
  all: LuaFunction;
  characters: LuaFunction;
  glyphs: LuaFunction;
  boxes: LuaFunction;
  ofType(type: NodeType): LuaFunction;
}

function directGlyph(node: NodeId): LuaResult {
  return node === NULL ? undefined : [node, Glyph.char[node], Glyph.font[node]];
}

function wrappedGlyph(node: NodeId): LuaResult {
  return node === NULL ? undefined : [new NodeUserdata(node), Glyph.char[node], Glyph.font[node]];
}

// The two sets are spelled out, since closures of one function would share V8's type feedback.
const DIRECT_ITERATORS: Iterators = {
  all(head, control) {
    const node = resumeDirect(head, control);
    return node === NULL ? undefined : [node, liveType(node), subtype[node]];
  },
  characters: (head, control) => directGlyph(findCharacter(resumeDirect(head, control))),
  glyphs: (head, control) => directGlyph(findType(resumeDirect(head, control), NodeType.Glyph)),
  boxes(head, control) {
    const node = findBox(resumeDirect(head, control));
    return node === NULL ? undefined : [node, nodeType[node], subtype[node], orNil(Box.list[node])];
  },
  ofType: (type) => (head, control) => {
    const node = findType(resumeDirect(head, control), type);
    return node === NULL ? undefined : [node, subtype[node]];
  },
};

const WRAPPED_ITERATORS: Iterators = {
  all(head, control) {
    const node = resumeWrapped(head, control);
    return node === NULL ? undefined : [new NodeUserdata(node), liveType(node), subtype[node]];
  },
  characters: (head, control) => wrappedGlyph(findCharacter(resumeWrapped(head, control))),
  glyphs: (head, control) => wrappedGlyph(findType(resumeWrapped(head, control), NodeType.Glyph)),
  boxes(head, control) {
    const node = findBox(resumeWrapped(head, control));
    return node === NULL
      ? undefined
      : [new NodeUserdata(node), nodeType[node], subtype[node], wrapNode(Box.list[node])];
  },
  ofType: (type) => (head, control) => {
    const node = findType(resumeWrapped(head, control), type);
    return node === NULL ? undefined : [new NodeUserdata(node), subtype[node]];
  },
};

const nothing: LuaFunction = () => undefined;

function traversers(flavor: Flavor, iterators: Iterators): Hash {
  const start = (iterator: LuaFunction, head: LuaValue): LuaResult => {
    const node = flavor.optional(head);
    return node === NULL ? nothing : [iterator, flavor.wrap(node), undefined];
  };
  const byType: LuaFunction[] = [];
  return {
    traverse: (head) => start(iterators.all, head),
    traverse_char: (head) => start(iterators.characters, head),
    traverse_glyph: (head) => start(iterators.glyphs, head),
    traverse_list: (head) => start(iterators.boxes, head),
    traverse_id(id, head) {
      if (head === 0 && flavor.isDirect) return NONE;
      const type = toInt(id);
      byType[type] ??= iterators.ofType(type);
      return start(byType[type], head);
    },
  };
}

export const directTraversers = (): Hash => traversers(DIRECT, DIRECT_ITERATORS);
export const wrappedTraversers = (): Hash => traversers(WRAPPED, WRAPPED_ITERATORS);
