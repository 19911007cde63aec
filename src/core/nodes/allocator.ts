// @kernel
/**
 * Hands out node handles. Each thread owns some chunks and sweeps them in a circle for slots marked free.
 *
 * Against a free list, sweeping keeps neighbours in a list neighbours in memory however long the run is, and lets any
 * thread free any node by writing one byte. A thread takes more chunks when a lap finds over half its slots in use.
 */

import { capacityExceeded } from "../errors.js";
import { reserveInt32 } from "../reserve.js";
import { ownsSharedMemory, sharedInt32 } from "../shared-memory.js";
import { FIRST_FREE_HANDLE, NODE_CAPACITY, type NodeId, typeBytes } from "./columns.js";
import { NodeType } from "./types.js";

const CHUNK_BITS = 12;
export const CHUNK_SIZE = 1 << CHUNK_BITS;
// The last slot of a chunk stays free for ever, so that the sweep needs no other test for the chunk's end.
const SENTINEL = CHUNK_SIZE - 1;

const chunksTaken = sharedInt32("node.chunksTaken", 1);

const sweep = { position: SENTINEL, chunks: [] as number[], chunkIndex: -1, slotsFoundInUse: 0 };

/** A handle whose fields are all stale. The caller sets its type at once. */
export function allocateNode(): NodeId {
  const handle = sweep.position;
  if (typeBytes[handle] !== NodeType.Free || (handle & SENTINEL) === SENTINEL) return findFreeSlot();
  sweep.position = handle + 1;
  return handle as NodeId;
}

function findFreeSlot(): NodeId {
  for (let start = sweep.position; ; start = enterNextChunk()) {
    let handle = start;
    while (typeBytes[handle] !== NodeType.Free) handle++;
    sweep.slotsFoundInUse += handle - start;
    if ((handle & SENTINEL) === SENTINEL) continue;
    sweep.position = handle + 1;
    return handle as NodeId;
  }
}

function enterNextChunk(): number {
  const { chunks } = sweep;
  if (++sweep.chunkIndex === chunks.length) {
    const slots = chunks.length * CHUNK_SIZE;
    const grown = sweep.slotsFoundInUse * 2 >= slots && takeChunks(1 + (chunks.length >> 1));
    if (!grown && sweep.slotsFoundInUse >= slots * 0.98) {
      capacityExceeded("node memory size", NODE_CAPACITY, "QUOIN_MAX_NODES");
    }
    if (!grown) sweep.chunkIndex = 0;
    sweep.slotsFoundInUse = 0;
  }
  return Math.max(chunks[sweep.chunkIndex] << CHUNK_BITS, FIRST_FREE_HANDLE);
}

function takeChunks(wanted: number): boolean {
  const first = Atomics.add(chunksTaken, 0, wanted);
  const end = Math.min(first + wanted, NODE_CAPACITY >> CHUNK_BITS);
  if (first >= end) return false;
  typeBytes.fill(NodeType.Free, first << CHUNK_BITS, end << CHUNK_BITS);
  if (first === 0) typeBytes.fill(NodeType.Temp, 1, FIRST_FREE_HANDLE);
  for (let chunk = first; chunk < end; chunk++) sweep.chunks.push(chunk);
  return true;
}

// More than a job frees. Any beyond it would stay in use.
const MOST_RELEASED = 1 << 21;
const releasedNodes = reserveInt32(ownsSharedMemory ? 0 : MOST_RELEASED);
const released = { count: 0 };

/** Returns one handle to whichever thread owns its chunk. */
export function releaseNode(node: NodeId): void {
  if (ownsSharedMemory) typeBytes[node] = NodeType.Free;
  else if (released.count < MOST_RELEASED) releasedNodes[released.count++] = node;
}

/** On a worker, marks what was released as free, behind a fence so that no earlier access can overtake the mark. */
export function publishReleasedNodes(): void {
  Atomics.add(chunksTaken, 0, 0);
  for (let i = 0; i < released.count; i++) typeBytes[releasedNodes[i]] = NodeType.Free;
  released.count = 0;
}

/** One more than the highest handle that any thread may have used. */
export function handleLimit(): number {
  return Math.min(chunksTaken[0] << CHUNK_BITS, NODE_CAPACITY & ~SENTINEL);
}

export function isLiveNode(handle: number): boolean {
  return handle > 0 && handle < handleLimit() && typeBytes[handle] !== NodeType.Free;
}

/** Makes this thread the owner of every handle below `limit`, before a format's columns are copied in. */
export function claimHandles(limit: number): void {
  const missing = Math.ceil(limit / CHUNK_SIZE) - sweep.chunks.length;
  if (missing > 0 && !takeChunks(missing)) capacityExceeded("node memory size", NODE_CAPACITY, "QUOIN_MAX_NODES");
}

// Few, so that the sweep stays within the L2 cache while little is alive.
if (ownsSharedMemory) takeChunks(2);
