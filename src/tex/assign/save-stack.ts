// @kernel
/** What groups restore when they end (§268). An entry is four words: its kind and old depth, an index, and two values. */

import { capacityExceeded } from "../../core/errors.js";
import { freeList, type NodeId, NULL, withAttribute } from "../../core/nodes/index.js";
import { Int, Slot, values } from "../../core/parameters.js";
import { reserveInt32, reserveUint16 } from "../../core/reserve.js";
import { input, ListOrigin, popFinishedFrames, pushTokens } from "../input/stack.js";
import { limits, MOST_SAVED } from "../limits.js";
import { commandOf, depthOf, modifierOf } from "../tokens/control-sequences.js";
import { braceBalance } from "../tokens/token.js";
import { traceMeaning, traceSlot } from "./tracing.js";

export const enum Saved {
  Meaning,
  Word,
  /** A handle into token memory. */
  List,
  Box,
  Attribute,
  /** Above an entry that holds the stretch, the shrink and the orders. */
  Glue,
  GlueFlexibility,
  AfterGroup,
  Callback,
}

export const ENTRY_WORDS = 4;
export const saveEntries = reserveInt32(MOST_SAVED * ENTRY_WORDS);
/** By slot: the group depth of the assignment in force. */
export const slotDepths = reserveUint16(Slot.End);

export const saveStack = { top: 0, callbacks: [] as (() => void)[], afterGroup: [] as number[] };

export function pushSaved(kind: Saved, depth: number, index: number, first: number, second: number): void {
  const { top } = saveStack;
  if (top >= limits.save_size * ENTRY_WORDS) capacityExceeded("save size", limits.save_size);
  saveEntries[top] = kind | (depth << 8);
  saveEntries[top + 1] = index;
  saveEntries[top + 2] = first;
  saveEntries[top + 3] = second;
  saveStack.top = top + ENTRY_WORDS;
}

/** Calls `restore` when the innermost group ends. Do not call it at the bottom level. */
export function onGroupEnd(restore: () => void): void {
  saveStack.callbacks.push(restore);
  pushSaved(Saved.Callback, 0, 0, 0, 0);
}

export function storeAttribute(slot: number, value: number): void {
  values[slot] = value;
  values[Slot.CurrentAttributes] = withAttribute(
    values[Slot.CurrentAttributes] as NodeId,
    slot - Slot.Attributes,
    value,
  );
}

export function restoreDownTo(base: number): void {
  const isTraced = values[Int.TracingRestores] > 0;
  let hasTokens = false;
  while (saveStack.top > base) {
    const entry = (saveStack.top -= ENTRY_WORDS);
    const kind: Saved = saveEntries[entry] & 0xff;
    const index = saveEntries[entry + 1];
    if (kind === Saved.Meaning) {
      const isRetained = depthOf[index] === 0;
      if (!isRetained) {
        depthOf[index] = saveEntries[entry] >> 8;
        commandOf[index] = saveEntries[entry + 2];
        modifierOf[index] = saveEntries[entry + 3];
      }
      if (isTraced) traceMeaning(isRetained ? "retaining" : "restoring", index);
    } else if (kind <= Saved.Glue) {
      const isRetained = restoreSlot(kind, index, entry);
      if (isTraced) traceSlot(isRetained ? "retaining" : "restoring", index);
    } else if (kind === Saved.AfterGroup) {
      saveStack.afterGroup.push(index);
      hasTokens = true;
    } else if (kind === Saved.Callback) saveStack.callbacks.pop()?.();
  }
  if (hasTokens) insertAfterGroupTokens();
}

/** Returns whether a global assignment keeps its value instead. */
function restoreSlot(kind: Saved, slot: number, entry: number): boolean {
  const isRetained = slotDepths[slot] === 0;
  const old = saveEntries[entry + 2];
  if (kind === Saved.Box) {
    const discarded = (isRetained ? old : values[slot]) as NodeId;
    if (discarded !== NULL) freeList(discarded);
  }
  if (isRetained) return true;
  slotDepths[slot] = saveEntries[entry] >> 8;
  if (kind === Saved.Attribute) storeAttribute(slot, old);
  else values[slot] = old;
  if (kind === Saved.Glue) {
    const flexibility = entry - ENTRY_WORDS;
    values[slot + 1] = saveEntries[flexibility + 1];
    values[slot + 2] = saveEntries[flexibility + 2];
    values[slot + 3] = saveEntries[flexibility + 3] & 0xff;
    values[slot + 4] = saveEntries[flexibility + 3] >> 8;
  }
  return false;
}

function insertAfterGroupTokens(): void {
  const tokens = saveStack.afterGroup;
  popFinishedFrames();
  pushTokens(tokens.reverse(), ListOrigin.BackedUp);
  for (const token of tokens) input.alignState -= braceBalance(token);
  tokens.length = 0;
}
