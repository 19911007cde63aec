/** The iterators. Their state is the head and their control the node in hand, so any of them works on any list. */
import { Box, Glyph, type NodeId, NodeType, NULL, next, nodeType, subtype } from "../../../core/nodes/index.js";
import {
  type CursorIterator,
  type Hash,
  type LoopCursor,
  type LuaFunction,
  type LuaResult,
  type LuaValue,
  NONE,
} from "../../runtime/api.js";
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

const enum Visit {
  All,
  Characters,
  Glyphs,
  Boxes,
  /** Plus the type. */
  OfType,
}

/** By `Visit`: how many values an iterator returns. */
const RESULT_COUNTS = [3, 3, 3, 4, 2];

class NodeCursor implements LoopCursor {
  value = 0;
  third: number | undefined = undefined;
  private node: NodeId;
  private isAtHead: boolean;

  constructor(
    private readonly visit: Visit,
    private readonly isDirect: boolean,
    head: LuaValue,
    control: LuaValue,
  ) {
    this.isAtHead = control === undefined;
    this.node = isDirect ? handle(control ?? head) : this.isAtHead ? checkNode(head) : unwrapNode(control);
  }

  get fourth(): LuaValue {
    if (this.visit !== Visit.Boxes) return undefined;
    return this.isDirect ? orNil(Box.list[this.node]) : wrapNode(Box.list[this.node]);
  }

  advance(): LuaValue {
    const node = this.find(this.isAtHead ? this.node : after(this.node));
    if (node === NULL) return undefined;
    const { visit } = this;
    this.isAtHead = false;
    this.node = node;
    if (visit >= Visit.OfType) this.value = subtype[node];
    else if (visit === Visit.Characters || visit === Visit.Glyphs) {
      this.value = Glyph.char[node];
      this.third = Glyph.font[node];
    } else {
      this.value = liveType(node);
      this.third = subtype[node];
    }
    return this.isDirect ? node : new NodeUserdata(node);
  }

  private find(start: NodeId): NodeId {
    const { visit } = this;
    if (visit === Visit.All) return start;
    if (visit === Visit.Characters) return findCharacter(start);
    if (visit === Visit.Boxes) return findBox(start);
    return findType(start, visit === Visit.Glyphs ? NodeType.Glyph : visit - Visit.OfType);
  }
}

function iteratorFor(visit: Visit, isDirect: boolean): CursorIterator {
  const $cursor = (head: LuaValue, control: LuaValue): NodeCursor => new NodeCursor(visit, isDirect, head, control);
  const iterator = (head: LuaValue, control: LuaValue): LuaResult => {
    const cursor = $cursor(head, control);
    const node = cursor.advance();
    if (node === undefined) return undefined;
    return [node, cursor.value, cursor.third, cursor.fourth].slice(0, RESULT_COUNTS[Math.min(visit, Visit.OfType)]);
  };
  return Object.assign(iterator, { $cursor });
}

const nothing: LuaFunction = () => undefined;

/** No node has this type or a higher one. */
const NO_TYPE = 256;

function traversers(flavor: Flavor): Hash {
  const iterators: LuaFunction[] = [];
  const start = (visit: Visit, head: LuaValue): LuaResult => {
    const node = flavor.optional(head);
    if (node === NULL) return nothing;
    iterators[visit] ??= iteratorFor(visit, flavor.isDirect);
    return [iterators[visit], flavor.wrap(node), undefined];
  };
  return {
    traverse: (head) => start(Visit.All, head),
    traverse_char: (head) => start(Visit.Characters, head),
    traverse_glyph: (head) => start(Visit.Glyphs, head),
    traverse_list: (head) => start(Visit.Boxes, head),
    traverse_id(id, head) {
      if (head === 0 && flavor.isDirect) return NONE;
      return start(Visit.OfType + Math.min(toInt(id) >>> 0, NO_TYPE), head);
    },
  };
}

export const directTraversers = (): Hash => traversers(DIRECT);
export const wrappedTraversers = (): Hash => traversers(WRAPPED);
