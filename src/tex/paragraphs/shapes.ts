/** \parshape and e-TeX's penalty arrays. Each is stored as a list of its integers. */
import { Dim, Int, Shape, Slot, values } from "../../core/parameters.js";
import { assignList, assignWord } from "../assign/slots.js";
import { Cmd, Query } from "../commands.js";
import { definePrimitives, onAssign, onRead } from "../primitives.js";
import { dimenValue, intValue, scanDimen, scanInt, scanOptionalEquals } from "../scanning/index.js";
import { EMPTY_LIST, listStart, memory, storeList, tokensOf } from "../tokens/memory.js";

definePrimitives("tex", Cmd.SetTexShape, { parshape: Shape.ParShape });
definePrimitives("etex", Cmd.SetEtexShape, {
  interlinepenalties: Shape.InterLinePenalties,
  clubpenalties: Shape.ClubPenalties,
  widowpenalties: Shape.WidowPenalties,
  displaywidowpenalties: Shape.DisplayWidowPenalties,
});
definePrimitives("etex", Cmd.LastItem, {
  parshapelength: Query.ParShapeLength,
  parshapeindent: Query.ParShapeIndent,
  parshapedimen: Query.ParShapeDimen,
});

export function shapeAt(slot: Shape): Int32Array | undefined {
  return values[slot] === EMPTY_LIST ? undefined : tokensOf(values[slot]);
}

// LuaTeX means to reset a positive \shapemode after each paragraph, but clears this register instead.
const MISTAKEN_FOR_SHAPE_MODE = Slot.Dimens + 57;

/** Undoes the settings that last for one paragraph (`normal_paragraph`, tex.web §1070). */
export function resetParagraphShape(): void {
  if (values[Int.Looseness] !== 0) assignWord(Int.Looseness, 0);
  if (values[Dim.HangIndent] !== 0) assignWord(Dim.HangIndent, 0);
  if (values[Int.HangAfter] !== 1) assignWord(Int.HangAfter, 1);
  if (values[Shape.ParShape] !== EMPTY_LIST) assignList(Shape.ParShape, EMPTY_LIST);
  if (values[Shape.InterLinePenalties] !== EMPTY_LIST) assignList(Shape.InterLinePenalties, EMPTY_LIST);
  if (values[Int.ShapeMode] > 0) assignWord(MISTAKEN_FOR_SHAPE_MODE, 0);
}

function scanShape(itemsPerEntry: number, scanItem: () => number): number {
  scanOptionalEquals();
  const items: number[] = [];
  for (let missing = scanInt() * itemsPerEntry; missing > 0; missing--) items.push(scanItem());
  return storeList(items);
}

onAssign(Cmd.SetTexShape, (slot, isGlobal) => assignList(slot, scanShape(2, scanDimen), isGlobal));
onAssign(Cmd.SetEtexShape, (slot, isGlobal) => assignList(slot, scanShape(1, scanInt), isGlobal));

const lengthOf = (slot: Shape): number => memory[values[slot]];
const itemOf = (slot: Shape, index: number): number => memory[listStart(values[slot]) + index];

onRead(Cmd.SetTexShape, (slot) => intValue(lengthOf(slot) >> 1));
onRead(Cmd.SetEtexShape, (slot) => {
  const position = Math.min(scanInt(), lengthOf(slot));
  return intValue(position < 0 ? 0 : position === 0 ? lengthOf(slot) : itemOf(slot, position - 1));
});

function readParShape(query: Query): number {
  const position = scanInt();
  const lines = lengthOf(Shape.ParShape) >> 1;
  if (lines === 0 || position <= 0) return dimenValue(0);
  const line = query === Query.ParShapeDimen ? (position + 1) >>> 1 : position;
  const isIndent = query === Query.ParShapeDimen ? (position & 1) === 1 : query === Query.ParShapeIndent;
  return dimenValue(itemOf(Shape.ParShape, 2 * Math.min(line, lines) - (isIndent ? 2 : 1)));
}

for (const query of [Query.ParShapeLength, Query.ParShapeIndent, Query.ParShapeDimen]) {
  onRead(Cmd.LastItem, readParShape, query);
}
