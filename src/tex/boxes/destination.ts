/** What becomes of a box once it is complete (§1075). */
import { Box, freeList, Glue, type GlueKind, type NodeId, NULL } from "../../core/nodes/index.js";
import { Slot } from "../../core/parameters.js";
import { appendWithInterlineGlue } from "../../stages/vertical-list.js";
import { assignBox } from "../assign/slots.js";
import { shipOut } from "../backend/index.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { appendList, rejectIfListed } from "../lists/editing.js";
import { appendGlue } from "../lists/spacing.js";
import { appendMathBox } from "../math/index.js";
import { appendNode, inHorizontalMode, inVerticalMode, Mode, nest } from "../nest.js";
import { buildPage } from "../page/index.js";
import { backError, getNonBlankNonRelax } from "../scanning/index.js";

export const enum BoxUse {
  Append,
  Set,
  SetGlobally,
  ShipOut,
  Leaders,
  Receive,
}

export interface BoxDestination {
  readonly use: BoxUse;
  /** The shift, the register, or the kind of leaders. */
  readonly value: number;
  readonly receiver: ((box: NodeId) => void) | undefined;
}

export function destinationOf(use: BoxUse, value: number): BoxDestination {
  return { use, value, receiver: undefined };
}

export function toCurrentList(shift: number): BoxDestination {
  return destinationOf(BoxUse.Append, shift);
}

/** For Lua's scanner. The receiver gets null for a void or missing box. */
export function toReceiver(receiver: (box: NodeId) => void): BoxDestination {
  return { use: BoxUse.Receive, value: 0, receiver };
}

export function appendToVerticalList(box: NodeId, location: string): void {
  appendWithInterlineGlue(nest.list, box, location);
}

/** Appends a box to a vertical list, between the material that has migrated out of it. */
export function contributeBox(box: NodeId, shift: number, before: NodeId, after: NodeId): void {
  Box.shift[box] = shift;
  appendList(before);
  appendToVerticalList(box, "box");
  appendList(after);
  if (nest.list.mode === Mode.Vertical) buildPage("box");
}

function appendBox(box: NodeId, shift: number): void {
  rejectIfListed(box);
  if (inVerticalMode()) {
    contributeBox(box, shift, NULL, NULL);
    return;
  }
  Box.shift[box] = shift;
  if (inHorizontalMode()) {
    nest.list.spaceFactor = 1000;
    appendNode(box);
  } else appendMathBox(box);
}

function appendLeaders(leader: NodeId, kind: GlueKind): void {
  if (getNonBlankNonRelax() === (inVerticalMode() ? Cmd.VSkip : Cmd.HSkip)) {
    Glue.leader[appendGlue(current.chr, kind)] = leader;
    return;
  }
  backError(
    "Leaders not followed by proper glue",
    "You should say `\\leaders <box or rule><hskip or vskip>'.",
    "I found the <box or rule>, but there's no suitable",
    "<hskip or vskip>, so I'm ignoring these leaders.",
  );
  freeList(leader);
}

/** `box` is null if it is void. */
export function deliverBox(box: NodeId, { use, value, receiver }: BoxDestination): void {
  if (use === BoxUse.Set || use === BoxUse.SetGlobally) assignBox(Slot.Boxes + value, box, use === BoxUse.SetGlobally);
  else if (receiver !== undefined) receiver(box);
  else if (box === NULL) return;
  else if (use === BoxUse.Leaders) appendLeaders(box, value);
  else if (use === BoxUse.ShipOut) shipOut(box);
  else appendBox(box, value);
}
