/** The commands that yield a box, and those that take one (§1071-§1084). */
import { finishError, reportError } from "../../core/errors.js";
import { Box, copyList, GlueKind, type NodeId, NodeType, NULL, nodeType } from "../../core/nodes/index.js";
import { PackMode } from "../../stages/packing/index.js";
import { assignment } from "../assign/prefixed.js";
import { boxRegister, replaceBoxRegister } from "../assign/slots.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { Group } from "../groups.js";
import { isAtPageBoundary, removeTail } from "../lists/editing.js";
import { inMathMode, nest } from "../nest.js";
import { definePrimitives, Modes, onAssign, onExecute } from "../primitives.js";
import { beginYouCant } from "../recovery.js";
import {
  backError,
  getNonBlankNonRelax,
  scanDimen,
  scanKeyword,
  scanOptionalEquals,
  scanRegisterNumber,
} from "../scanning/index.js";
import { beginBoxGroup } from "./box-group.js";
import { type BoxDestination, BoxUse, deliverBox, destinationOf, toCurrentList } from "./destination.js";
import { scanRule } from "./rules.js";
import { splitBox } from "./split.js";

/** LuaTeX's modifiers. Those of `\vbox` and `\hbox` add its number for their mode to that of `\vtop`. */
const enum BoxCommand {
  Box,
  Copy,
  LastBox,
  VSplit,
  TPack,
  VPack,
  HPack,
  VTop,
  VBox,
  HBox = 141,
}

const SHIP_OUT = GlueKind.Leaders - 2;

definePrimitives("tex", Cmd.MakeBox, {
  box: BoxCommand.Box,
  copy: BoxCommand.Copy,
  lastbox: BoxCommand.LastBox,
  vsplit: BoxCommand.VSplit,
  tpack: BoxCommand.TPack,
  vpack: BoxCommand.VPack,
  hpack: BoxCommand.HPack,
  vtop: BoxCommand.VTop,
  vbox: BoxCommand.VBox,
  hbox: BoxCommand.HBox,
});
definePrimitives("tex", Cmd.HMove, { moveleft: 1, moveright: 0 });
definePrimitives("tex", Cmd.VMove, { raise: 1, lower: 0 });
definePrimitives("tex", Cmd.LeaderShip, {
  shipout: SHIP_OUT,
  leaders: GlueKind.Leaders,
  cleaders: GlueKind.CLeaders,
  xleaders: GlueKind.XLeaders,
});
definePrimitives("luatex", Cmd.LeaderShip, { gleaders: GlueKind.GLeaders });
definePrimitives("tex", Cmd.SetBox, { setbox: 0 });

function takeBoxRegister(register: number): NodeId {
  const box = boxRegister(register);
  replaceBoxRegister(register, NULL);
  return box;
}

function takeLastBox(): NodeId {
  if (inMathMode()) {
    beginYouCant();
    finishError("Sorry; this \\lastbox will be void.");
  } else if (isAtPageBoundary()) {
    beginYouCant();
    finishError("Sorry...I usually can't take things from the current page.", "This \\lastbox will therefore be void.");
  } else if (nodeType[nest.list.tail] <= NodeType.VList) {
    const box = removeTail();
    Box.shift[box] = 0;
    return box;
  }
  return NULL;
}

function scanSplit(): NodeId {
  const register = scanRegisterNumber();
  const mode = scanKeyword("upto") ? PackMode.Additional : PackMode.Exactly;
  if (mode === PackMode.Exactly && !scanKeyword("to")) {
    reportError(
      "Missing `to' inserted",
      "I'm working on `\\vsplit<box number> to <dimen>';",
      "will look for the <dimen> next.",
    );
  }
  return splitBox(register, scanDimen(), mode);
}

function beginBox(command: BoxCommand, destination: BoxDestination): void {
  if (command >= BoxCommand.TPack) {
    const isTop = command === BoxCommand.VTop || command === BoxCommand.TPack;
    const isHorizontal = command === BoxCommand.HBox || command === BoxCommand.HPack;
    beginBoxGroup(isHorizontal ? Group.HBox : isTop ? Group.VTop : Group.VBox, destination, command >= BoxCommand.VTop);
  } else if (command === BoxCommand.Box) deliverBox(takeBoxRegister(scanRegisterNumber()), destination);
  else if (command === BoxCommand.Copy) deliverBox(copyList(boxRegister(scanRegisterNumber())), destination);
  else deliverBox(command === BoxCommand.LastBox ? takeLastBox() : scanSplit(), destination);
}

/** Reads a box. One that has a list to build reaches its destination only when its group ends. */
export function scanBox(destination: BoxDestination): void {
  const cmd = getNonBlankNonRelax();
  if (cmd === Cmd.MakeBox) beginBox(current.chr, destination);
  else if (destination.use === BoxUse.Leaders && cmd >= Cmd.VRule && cmd <= Cmd.NoHRule) {
    deliverBox(scanRule(cmd), destination);
  } else {
    backError(
      "A <box> was supposed to be here",
      "I was expecting to see \\hbox or \\vbox or \\copy or \\box or",
      "something like that. So you might find something missing in",
      "your output. But keep trying; you can fix this later.",
    );
    destination.receiver?.(NULL);
  }
}

function moveBox(isBackwards: number): void {
  const distance = scanDimen();
  scanBox(toCurrentList(isBackwards ? -distance | 0 : distance));
}

onExecute(Cmd.MakeBox, Modes.Any, (command) => beginBox(command, toCurrentList(0)));
onExecute(Cmd.HMove, Modes.Vertical, moveBox);
onExecute(Cmd.VMove, Modes.Horizontal | Modes.Math, moveBox);
onExecute(Cmd.LeaderShip, Modes.Any, (kind) =>
  scanBox(destinationOf(kind === SHIP_OUT ? BoxUse.ShipOut : BoxUse.Leaders, kind)),
);

onAssign(Cmd.SetBox, (_, isGlobal) => {
  const register = scanRegisterNumber();
  scanOptionalEquals();
  if (assignment.isSetBoxAllowed) scanBox(destinationOf(isGlobal ? BoxUse.SetGlobally : BoxUse.Set, register));
  else {
    reportError(
      "Improper \\setbox",
      "Sorry, \\setbox is not allowed after \\halign in a display,",
      "between \\accent and an accented character, or in immediate",
      "assignments.",
    );
  }
});
