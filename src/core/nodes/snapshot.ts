/** The node store as plain data, for formats. */
import { claimHandles, handleLimit } from "./allocator.js";
import {
  attributeWords,
  FIRST_FREE_HANDLE,
  type NodeId,
  nextWords,
  prevWords,
  ratios,
  subtypeWords,
  typeBytes,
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
import { type Payload, payloads } from "./payloads.js";
import { NodeType } from "./types.js";

const columns = [
  typeBytes,
  subtypeWords,
  nextWords,
  prevWords,
  attributeWords,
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
  ratios,
];

export interface NodeSnapshot {
  readonly handles: Int32Array;
  /** For each column, the values of `handles`. */
  readonly columns: readonly Float64Array[];
  readonly payloads: ReadonlyMap<NodeId, Payload>;
}

export function dumpNodes(): NodeSnapshot {
  const handles: number[] = [];
  for (let node = FIRST_FREE_HANDLE; node < handleLimit(); node++)
    if (typeBytes[node] !== NodeType.Free) handles.push(node);
  const hasPayload = (node: NodeId): boolean =>
    typeBytes[node] === NodeType.Whatsit || typeBytes[node] === NodeType.Mark;
  return {
    handles: Int32Array.from(handles),
    columns: columns.map((column) => Float64Array.from(handles, (node) => column[node])),
    payloads: new Map([...payloads].filter(([node]) => hasPayload(node))),
  };
}

/** Must run before any node is made. */
export function restoreNodes(snapshot: NodeSnapshot): void {
  const { handles } = snapshot;
  claimHandles((handles.at(-1) ?? 0) + 1);
  columns.forEach((column, index) => {
    for (let i = 0; i < handles.length; i++) column[handles[i]] = snapshot.columns[index][i];
  });
  for (const [node, payload] of snapshot.payloads) payloads.set(node, payload);
}
