// @kernel
/** Reclaims token lists by copying the reachable ones to the other space. It runs only between two commands. */
import { Shape, Slot, values } from "../../core/parameters.js";
import { ENTRY_WORDS, Saved, saveEntries, saveStack } from "../assign/save-stack.js";
import { Cmd } from "../commands.js";
import { Frame, input, ListOrigin } from "../input/stack.js";
import { commandOf, modifierOf, symbols } from "./control-sequences.js";
import {
  copyTokens,
  HEADER_WORDS,
  heap,
  listEnd,
  MINIMUM_COLLECTION_GAP,
  memory,
  Region,
  tokenMemoryExceeded,
} from "./memory.js";

/** A moved list has the negative of its new address in place of its length. */
function move(list: number): number {
  if (list < Region.FirstSpace) return list;
  if (memory[list] < 0) return -memory[list];
  const moved = heap.top;
  heap.top += HEADER_WORDS + memory[list];
  copyTokens(moved, list, listEnd(list));
  memory[list] = -moved;
  return moved;
}

function moveSlots(first: number, end: number): void {
  for (let slot = first; slot < end; slot++) if (values[slot] >= Region.FirstSpace) values[slot] = move(values[slot]);
}

function moveSavedLists(): void {
  for (let entry = 0; entry < saveStack.top; entry += ENTRY_WORDS) {
    const kind = saveEntries[entry] & 0xff;
    if (kind === Saved.List) saveEntries[entry + 2] = move(saveEntries[entry + 2]);
    else if (kind === Saved.Meaning && saveEntries[entry + 2] >= Cmd.Call)
      saveEntries[entry + 3] = move(saveEntries[entry + 3]);
  }
}

function moveListsBeingRead(): void {
  memory[input.frame + Frame.Position] = input.position;
  for (let frame = Region.Frames; frame <= input.frame; frame += Frame.Size) {
    const start = memory[frame + Frame.Start];
    if (memory[frame + Frame.Origin] === ListOrigin.Lines || start >= Region.Builder) continue;
    const shift = move(start - HEADER_WORDS) - (start - HEADER_WORDS);
    for (const word of [Frame.Position, Frame.End, Frame.Start, Frame.SteppedBackAt, Frame.ArgumentReadAt])
      memory[frame + word] += shift;
  }
  input.position = memory[input.frame + Frame.Position];
  input.end = memory[input.frame + Frame.End];
}

function moveReachableLists(destination: number): void {
  heap.top = destination;
  for (let cs = 0; cs < symbols.count; cs++) if (commandOf[cs] >= Cmd.Call) modifierOf[cs] = move(modifierOf[cs]);
  moveSlots(Shape.ParShape, Slot.LocalLeftBox);
  moveSlots(Slot.TokenRegisters, Slot.Boxes);
  moveSavedLists();
  moveListsBeingRead();
}

export function collectTokenLists(): void {
  heap.space = heap.space === Region.FirstSpace ? Region.SecondSpace : Region.FirstSpace;
  moveReachableLists(heap.space);
  const alive = heap.top - heap.space;
  const room = Region.SpaceSize - alive;
  heap.collectAt = heap.top + Math.max(MINIMUM_COLLECTION_GAP, Math.min(2 * alive, room >> 1));
}

/** Moves every reachable list into the permanent region, which is what a format stores. */
export function makeListsPermanent(): void {
  collectTokenLists();
  const room = Region.FirstSpace - heap.permanentTop;
  if (heap.top - heap.space > room) tokenMemoryExceeded(Region.FirstSpace - Region.Permanent);
  moveReachableLists(heap.permanentTop);
  heap.permanentTop = heap.top;
  heap.top = heap.space;
}
