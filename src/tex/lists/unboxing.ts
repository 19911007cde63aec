/** `\unhbox` and its kin, and the discards (§1110). */

import { reportError } from "../../core/errors.js";
import { Box, copyList, freeNode, type NodeId, NodeType, NULL, next, nodeType } from "../../core/nodes/index.js";
import { Page, pageNode } from "../../stages/page-builder/index.js";
import { boxRegister, replaceBoxRegister } from "../assign/slots.js";
import { Cmd } from "../commands.js";
import { appendNode, inMathMode, inVerticalMode, nest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanRegisterNumber } from "../scanning/index.js";
import { rejectIfListed } from "./editing.js";

const enum Source {
  Box,
  Copy,
  PageDiscards,
  SplitDiscards,
}

definePrimitives("tex", Cmd.UnHBox, { unhbox: Source.Box, unhcopy: Source.Copy });
definePrimitives("tex", Cmd.UnVBox, { unvbox: Source.Box, unvcopy: Source.Copy });
definePrimitives("etex", Cmd.UnVBox, { pagediscards: Source.PageDiscards, splitdiscards: Source.SplitDiscards });

function takeDiscards(slot: Page): NodeId {
  const list = pageNode[slot];
  pageNode[slot] = NULL;
  return list;
}

function scanContents(isCopy: boolean): NodeId {
  const register = scanRegisterNumber();
  const box = boxRegister(register);
  if (box === NULL) return NULL;
  if (inMathMode() || nodeType[box] !== (inVerticalMode() ? NodeType.VList : NodeType.HList)) {
    reportError(
      "Incompatible list can't be unboxed",
      "Sorry, Pandora. (You sneaky devil.)",
      "I refuse to unbox an \\hbox in vertical mode or vice versa.",
      "And I can't open any boxes in math mode.",
    );
    return NULL;
  }
  const list = Box.list[box];
  if (isCopy) return copyList(list);
  replaceBoxRegister(register, NULL);
  Box.list[box] = NULL;
  freeNode(box);
  return list;
}

/** Margin kerns belong to the line that they came from, and are dropped. */
function unbox(source: Source): void {
  let node =
    source <= Source.Copy
      ? scanContents(source === Source.Copy)
      : takeDiscards(source === Source.PageDiscards ? Page.Discards : Page.SplitDiscards);
  if (source === Source.Box) rejectIfListed(node);
  while (node !== NULL) {
    const following = next[node];
    if (nodeType[node] === NodeType.MarginKern) freeNode(node);
    else appendNode(node);
    node = following;
  }
  next[nest.list.tail] = NULL;
}

onExecute(Cmd.UnHBox, Modes.Horizontal | Modes.Math, unbox);
onExecute(Cmd.UnVBox, Modes.Vertical, unbox);
