/**
 * The node store's memory. A node is an integer handle, 0 is null, and each field is a column indexed by the handle.
 *
 * All types share a few general columns; `fields.ts` gives them their names, and nothing outside `core/nodes` knows
 * which is which. A list has one owner at a time, and only its owner's thread reads or writes its nodes.
 */
import { sharedFloat64, sharedInt32, sharedUint8, sharedUint16 } from "../shared-memory.js";
import type { NodeType } from "./types.js";

export type NodeId = number & { readonly brand: "NodeId" };
export const NULL = 0 as NodeId;

export interface Column<Value extends number = number> {
  [node: number]: Value;
}

const DEFAULT_CAPACITY = 1 << 24;
/** The most nodes that can be alive at once. */
export const NODE_CAPACITY: number = Math.min(
  Math.max(Number(process.env.QUOIN_MAX_NODES) || DEFAULT_CAPACITY, 1 << 16),
  1 << 28,
);

/** The length of a column. The kernel runs only while this is the default. */
export const NODE_ROOM = Math.max(NODE_CAPACITY, DEFAULT_CAPACITY);

export const typeBytes = sharedUint8("node.type", NODE_ROOM);
export const subtypeWords = sharedUint16("node.subtype", NODE_ROOM);
export const nextWords = sharedInt32("node.next", NODE_ROOM);
export const prevWords = sharedInt32("node.prev", NODE_ROOM);
export const attributeWords = sharedInt32("node.attributes", NODE_ROOM);
export const word0 = sharedInt32("node.0", NODE_ROOM);
export const word1 = sharedInt32("node.1", NODE_ROOM);
export const word2 = sharedInt32("node.2", NODE_ROOM);
export const word3 = sharedInt32("node.3", NODE_ROOM);
export const word4 = sharedInt32("node.4", NODE_ROOM);
export const word5 = sharedInt32("node.5", NODE_ROOM);
export const word6 = sharedInt32("node.6", NODE_ROOM);
export const word7 = sharedInt32("node.7", NODE_ROOM);
export const word8 = sharedInt32("node.8", NODE_ROOM);
export const word9 = sharedInt32("node.9", NODE_ROOM);
export const word10 = sharedInt32("node.10", NODE_ROOM);
export const ratios = sharedFloat64("node.ratio", NODE_ROOM);

export const nodeType = typeBytes as Column<NodeType>;
export const subtype = subtypeWords as Column;
export const next = nextWords as unknown as Column<NodeId>;
export const prev = prevWords as unknown as Column<NodeId>;
export const attributes = attributeWords as unknown as Column<NodeId>;

/** List heads that always exist, under the same handle on every thread. */
export const CONTRIBUTIONS_HEAD = 1 as NodeId;
export const PAGE_HEAD = 2 as NodeId;
export const PAGE_INSERTS_HEAD = 3 as NodeId;
export const HOLD_HEAD = 4 as NodeId;
export const ADJUST_HEAD = 5 as NodeId;
export const PRE_ADJUST_HEAD = 6 as NodeId;
export const TEMP_HEAD = 7 as NodeId;
export const ALIGN_HEAD = 8 as NodeId;
export const FIRST_FREE_HANDLE = 16;
