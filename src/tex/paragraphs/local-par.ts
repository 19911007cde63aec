/** local_par nodes, which carry the local boxes and penalties from their place in a paragraph onwards. */
import { hooks } from "../../core/hooks.js";
import {
  Box,
  copyList,
  Direction,
  LocalPar,
  LocalParKind,
  type NodeId,
  NodeType,
  NULL,
  newNode,
  next,
  prev,
  repairPrevLinks,
} from "../../core/nodes/index.js";
import { Int, Slot, values } from "../../core/parameters.js";
import { kernList } from "../../stages/kerning/index.js";
import { ligatureList } from "../../stages/ligaturing/index.js";
import { hpack } from "../../stages/packing/index.js";
import { onParameterAssignment } from "../assign/parameters.js";
import { assignBox, assignWord } from "../assign/slots.js";
import { Cmd } from "../commands.js";
import { closeGroup, Group, openGroup } from "../groups.js";
import { appendNode, inHorizontalMode, Mode, nest, popNest, pushNest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanLeftBrace } from "../scanning/index.js";

const OCCASIONS = ["new_graf", "local_box", "hmode_par", "penalty", "math"];

export function newLocalPar(kind: LocalParKind): NodeId {
  const node = newNode(NodeType.LocalPar, kind);
  const left = values[Slot.LocalLeftBox] as NodeId;
  const right = values[Slot.LocalRightBox] as NodeId;
  LocalPar.interLinePenalty[node] = values[Int.LocalInterLinePenalty];
  LocalPar.brokenPenalty[node] = values[Int.LocalBrokenPenalty];
  LocalPar.leftBox[node] = copyList(left);
  LocalPar.leftWidth[node] = Box.width[left];
  LocalPar.rightBox[node] = copyList(right);
  LocalPar.rightWidth[node] = Box.width[right];
  LocalPar.direction[node] = values[Int.ParDirection];
  if (hooks.insertLocalPar) hooks.insertLocalPar(node, OCCASIONS[kind]);
  return node;
}

/** The count tells the end of the group that it needs a node too. */
function countLocalChange(): void {
  assignWord(Int.NoLocalWhatsits, values[Int.NoLocalWhatsits] + 1);
}

function assignLocalPenalty(penalty: number, isGlobal: boolean, slot: number): void {
  assignWord(slot, penalty, isGlobal);
  if (!inHorizontalMode()) return;
  appendNode(newLocalPar(LocalParKind.Penalty));
  countLocalChange();
}

onParameterAssignment(Int.LocalInterLinePenalty, assignLocalPenalty);
onParameterAssignment(Int.LocalBrokenPenalty, assignLocalPenalty);

function packLocalBox(first: NodeId): NodeId {
  // LuaTeX takes the first node for the list's head here, so it joins no ligature and gets no kern.
  kernList(first, ligatureList(first, repairPrevLinks(first)));
  prev[first] = NULL;
  const filter = hooks.hpackFilter;
  const list = filter ? filter(first, "local_box", 0, "additional", Direction.Unset, NULL) : first;
  repairPrevLinks(list);
  return hpack(list);
}

function finishLocalBox(slot: Slot): void {
  closeGroup();
  const first = next[nest.list.head];
  popNest();
  assignBox(slot, first === NULL ? NULL : packLocalBox(first));
  if (inHorizontalMode()) appendNode(newLocalPar(LocalParKind.LocalBox));
  countLocalChange();
}

definePrimitives("luatex", Cmd.AssignLocalBox, { localleftbox: 0, localrightbox: 1 });
onExecute(Cmd.AssignLocalBox, Modes.Any, (side) => {
  openGroup(Group.LocalBox, { onRightBrace: () => finishLocalBox(Slot.LocalLeftBox + side), describe: () => "{" });
  scanLeftBrace();
  pushNest(Mode.RestrictedHorizontal).spaceFactor = 1000;
});
