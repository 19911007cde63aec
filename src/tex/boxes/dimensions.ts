/** What can be read from a box register, and changed in it. */
import { fatalError } from "../../core/errors.js";
import {
  Box,
  type Column,
  MarginKern,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  repairPrevLinks,
  Side,
  subtype,
} from "../../core/nodes/index.js";
import { formatScaled } from "../../core/scaled.js";
import { packing } from "../../stages/packing/index.js";
import { boxRegister } from "../assign/slots.js";
import { Cmd, Conversion, Query } from "../commands.js";
import { scanDirection } from "../paragraphs/index.js";
import { definePrimitives, Level, Modes, onAssign, onExecute, onExpand, onRead } from "../primitives.js";
import {
  dimenValue,
  insertText,
  intValue,
  scanDimen,
  scanInt,
  scanOptionalEquals,
  scanRegisterNumber,
  valueOfLevel,
} from "../scanning/index.js";
import { scanDirectionNumber } from "./spec.js";

const enum Dimension {
  Width = 2,
  Depth,
  Height,
}

definePrimitives("tex", Cmd.SetBoxDimen, { wd: Dimension.Width, ht: Dimension.Height, dp: Dimension.Depth });
definePrimitives("luatex", Cmd.AssignBoxDir, { boxdir: 0 });
definePrimitives("luatex", Cmd.AssignBoxDirection, { boxdirection: 0 });
definePrimitives("tex", Cmd.LastItem, { badness: Query.Badness });
definePrimitives("luatex", Cmd.Convert, {
  leftmarginkern: Conversion.LeftMarginKern,
  rightmarginkern: Conversion.RightMarginKern,
});

function columnOf(dimension: Dimension): Column {
  return dimension === Dimension.Width ? Box.width : dimension === Dimension.Height ? Box.height : Box.depth;
}

function scanField(column: Column): number {
  const box = boxRegister(scanRegisterNumber());
  return box === NULL ? 0 : column[box];
}

function assignField(column: Column, scanValue: () => number): void {
  const register = scanRegisterNumber();
  scanOptionalEquals();
  const value = scanValue();
  if (boxRegister(register) !== NULL) column[boxRegister(register)] = value;
}

onRead(Cmd.SetBoxDimen, (dimension) => dimenValue(scanField(columnOf(dimension))));
onAssign(Cmd.SetBoxDimen, (dimension) => assignField(columnOf(dimension), scanDimen));
onRead(Cmd.AssignBoxDir, () => valueOfLevel(Level.Direction, scanField(Box.direction)));
// These two are not assignments to LuaTeX: `\afterassignment` passes them by.
onExecute(Cmd.AssignBoxDir, Modes.Any, () => assignField(Box.direction, scanDirection));
onExecute(Cmd.AssignBoxDirection, Modes.Any, () => assignField(Box.direction, scanDirectionNumber));
onRead(Cmd.LastItem, () => intValue(packing.lastBadness), Query.Badness);

function insertMarginKern(side: Side): void {
  const register = scanInt();
  const box = register >= 0 && register <= 0xffff ? boxRegister(register) : NULL;
  if (box === NULL || nodeType[box] !== NodeType.HList) fatalError("marginkern", "a non-empty hbox expected");
  const inwards = side === Side.Left ? next : prev;
  let node: NodeId = side === Side.Left ? Box.list[box] : repairPrevLinks(Box.list[box]);
  while (node !== NULL && nodeType[node] === NodeType.Glue) node = inwards[node];
  if (side === Side.Right && node !== NULL && nodeType[node] === NodeType.Disc) node = prev[node];
  const isFound = node !== NULL && nodeType[node] === NodeType.MarginKern && subtype[node] === side;
  insertText(`${isFound ? formatScaled(MarginKern.width[node]) : "0"}pt`);
}

onExpand(Cmd.Convert, () => insertMarginKern(Side.Left), Conversion.LeftMarginKern);
onExpand(Cmd.Convert, () => insertMarginKern(Side.Right), Conversion.RightMarginKern);
