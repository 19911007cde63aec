// @kernel
/** Assignments that groups undo (§277): to the slots of `values`, and to meanings. */
import type { GlueSpec } from "../../core/glue.js";
import { freeList, type NodeId } from "../../core/nodes/index.js";
import { Int, Slot, storeGlue, values } from "../../core/parameters.js";
import type { Cmd } from "../commands.js";
import { groups } from "../groups.js";
import { commandOf, depthOf, modifierOf } from "../tokens/control-sequences.js";
import { pushSaved, Saved, slotDepths, storeAttribute } from "./save-stack.js";
import { traceMeaning, traceSlot } from "./tracing.js";

export function defineMeaning(cs: number, cmd: Cmd, modifier: number, isGlobal: boolean): void {
  const isTraced = values[Int.TracingAssigns] > 0;
  if (!isGlobal && commandOf[cs] === cmd && modifierOf[cs] === modifier) {
    if (isTraced) traceMeaning("reassigning", cs);
    return;
  }
  if (isTraced) traceMeaning(isGlobal ? "globally changing" : "changing", cs);
  const depth = isGlobal ? 0 : groups.depth;
  if (depth !== 0 && depthOf[cs] !== depth) pushSaved(Saved.Meaning, depthOf[cs], cs, commandOf[cs], modifierOf[cs]);
  depthOf[cs] = depth;
  commandOf[cs] = cmd;
  modifierOf[cs] = modifier;
  if (isTraced) traceMeaning("into", cs);
}

function assignSlot(kind: Saved, slot: number, value: number, isGlobal: boolean): void {
  const isTraced = values[Int.TracingAssigns] > 0;
  const old = values[slot];
  if (!isGlobal && old === value) {
    if (isTraced) traceSlot("reassigning", slot);
    return;
  }
  if (isTraced) traceSlot(isGlobal ? "globally changing" : "changing", slot);
  const depth = isGlobal ? 0 : groups.depth;
  if (depth !== 0 && slotDepths[slot] !== depth) pushSaved(kind, slotDepths[slot], slot, old, 0);
  else if (kind === Saved.Box && old !== value) freeList(old as NodeId);
  slotDepths[slot] = depth;
  if (kind === Saved.Attribute) storeAttribute(slot, value);
  else values[slot] = value;
  if (isTraced) traceSlot("into", slot);
}

/** An integer, a dimension or the current font, with none of the checks of `assignParameter`. */
export function assignWord(slot: number, value: number, isGlobal = false): void {
  assignSlot(Saved.Word, slot, value, isGlobal);
}

/** A token parameter or register, or a shape. */
export function assignList(slot: number, list: number, isGlobal = false): void {
  assignSlot(Saved.List, slot, list, isGlobal);
}

/** A box register (`Slot.Boxes` plus its number) or a local box. The box that it replaces is freed. */
export function assignBox(slot: number, box: NodeId, isGlobal = false): void {
  assignSlot(Saved.Box, slot, box, isGlobal);
}

export function assignAttribute(index: number, value: number, isGlobal = false): void {
  assignSlot(Saved.Attribute, Slot.Attributes + index, value, isGlobal);
}

export function assignGlue(slot: number, glue: GlueSpec, isGlobal = false): void {
  const isTraced = values[Int.TracingAssigns] > 0;
  if (isTraced) traceSlot(isGlobal ? "globally changing" : "changing", slot);
  const depth = isGlobal ? 0 : groups.depth;
  if (depth !== 0 && slotDepths[slot] !== depth) {
    pushSaved(Saved.GlueFlexibility, 0, values[slot + 1], values[slot + 2], values[slot + 3] | (values[slot + 4] << 8));
    pushSaved(Saved.Glue, slotDepths[slot], slot, values[slot], 0);
  }
  slotDepths[slot] = depth;
  storeGlue(slot, glue);
  if (isTraced) traceSlot("into", slot);
}

export function boxRegister(register: number): NodeId {
  return values[Slot.Boxes + register] as NodeId;
}

/** Changes a box register in place, at whatever depth it was set, and frees nothing. */
export function replaceBoxRegister(register: number, box: NodeId): void {
  values[Slot.Boxes + register] = box;
}
