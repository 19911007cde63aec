/** The room that insertions take on the page (§1008), and their way into their boxes (§1018). */
import { reportError } from "../../core/errors.js";
import { Order } from "../../core/glue.js";
import { hooks } from "../../core/hooks.js";
import {
  Box,
  freeList,
  freeNode,
  glueOf,
  Insert,
  insertAfter,
  link,
  type NodeId,
  NodeType,
  NULL,
  newEmptyBox,
  newNode,
  next,
  nodeType,
  PAGE_INSERTS_HEAD,
  PageInsert,
  Penalty,
  prev,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import { glueAt, Int, Skip, Slot, skipSlot, storeGlue, values } from "../../core/parameters.js";
import {
  beginDiagnostic,
  endDiagnostic,
  print,
  printInt,
  printOnNewLine,
  printScaled,
  printText,
} from "../../core/print.js";
import { EJECT_PENALTY, MAX_DIMEN, type Scaled } from "../../core/scaled.js";
import { vpack } from "../../stages/packing/index.js";
import {
  addPageFlexibility,
  findVerticalBreak,
  freezePageSpecs,
  Page,
  PageContents,
  page,
  pruneTop,
} from "../../stages/page-builder/index.js";
import { boxRegister, replaceBoxRegister } from "../assign/slots.js";
import { deleteWithNotice } from "../lists/editing.js";
import { verticalExtent } from "../lists/inserts.js";

const magnification = (insertClass: number): number => values[Slot.Counts + insertClass];

/** How much of the page a height takes, given the class's `\count`. */
export function magnified(height: Scaled, insertClass: number): Scaled {
  const factor = magnification(insertClass);
  return factor === 1000 ? height : Math.imul((height / 1000) | 0, factor);
}

/** The page's record of a class, or null. */
export function insertRecord(insertClass: number): NodeId {
  let record = next[PAGE_INSERTS_HEAD];
  while (record !== NULL && subtype[record] !== insertClass) record = next[record];
  return record;
}

/** Empties a register after an error about it. */
export function discardBoxRegister(register: number): void {
  const box = boxRegister(register);
  replaceBoxRegister(register, NULL);
  deleteWithNotice(box, "box");
}

function ensureVerticalBox(register: number): void {
  if (boxRegister(register) === NULL || nodeType[boxRegister(register)] !== NodeType.HList) return;
  reportError(
    "Insertions can only be added to a vbox",
    "Tut tut: You're trying to \\insert into a",
    "\\box register that now contains an \\hbox.",
    "Proceed, and I'll discard its present contents.",
  );
  discardBoxRegister(register);
}

/** The first insertion of a class also pays for the class's `\skip` and for what its box holds already (§1009). */
function addInsertRecord(insertClass: number): NodeId {
  let before = PAGE_INSERTS_HEAD;
  let ordinal = 1;
  for (; next[before] !== NULL && subtype[next[before]] < insertClass; before = next[before]) ordinal++;
  const skipRegister = hooks.buildPageInsert ? hooks.buildPageInsert(insertClass, ordinal) : insertClass;
  const record = newNode(NodeType.PageInsert, insertClass);
  insertAfter(before, record);
  ensureVerticalBox(insertClass);
  const box = boxRegister(insertClass);
  PageInsert.height[record] = box === NULL ? 0 : Box.height[box] + Box.depth[box];
  const skip = glueAt(skipSlot(skipRegister & 0xffff));
  page[Page.Goal] -= magnified(PageInsert.height[record], insertClass) + skip.width;
  addPageFlexibility(skip.stretch, skip.stretchOrder, skip.shrink);
  if (skip.shrinkOrder !== Order.Normal && skip.shrink !== 0) {
    reportError(
      `Infinite glue shrinkage inserted from \\skip${insertClass}`,
      "The correction glue for page breaking with insertions",
      "must have finite shrinkability. But you may proceed,",
      "since the offensive shrinkability has been made finite.",
    );
  }
  return record;
}

export function accountForInsertion(insert: NodeId): void {
  if (page[Page.Contents] === PageContents.Empty) freezePageSpecs(PageContents.InsertsOnly);
  const insertClass = subtype[insert];
  const record = insertRecord(insertClass) || addInsertRecord(insertClass);
  if (nodeType[record] === NodeType.SplitInsert) {
    page[Page.InsertPenalties] += Insert.cost[insert];
    return;
  }
  PageInsert.last[record] = insert;
  const roomOnPage = (page[Page.Goal] - page[Page.Total] - page[Page.Depth]) | 0;
  const roomInClass = values[Slot.Dimens + insertClass] - PageInsert.height[record];
  const needed = magnified(Insert.height[insert], insertClass);
  if ((needed <= 0 || needed <= roomOnPage + page[Page.Shrink]) && Insert.height[insert] <= roomInClass) {
    page[Page.Goal] -= needed;
    PageInsert.height[record] += Insert.height[insert];
    return;
  }
  const factor = magnification(insertClass);
  const room = factor <= 0 ? MAX_DIMEN : factor === 1000 ? roomOnPage : Math.imul((roomOnPage / factor) | 0, 1000);
  planSplit(record, insert, Math.min(room, roomInClass));
}

/** Finds how much of an insertion that does not fit can stay on this page (§1010). */
function planSplit(record: NodeId, insert: NodeId, room: Scaled): void {
  const { place, size } = findVerticalBreak(Insert.list[insert], room, Insert.depth[insert]);
  const penalty = place === NULL ? EJECT_PENALTY : nodeType[place] === NodeType.Penalty ? Penalty.value[place] : 0;
  if (values[Int.TracingPages] > 0) traceSplit(subtype[record], room, size, penalty);
  nodeType[record] = NodeType.SplitInsert;
  PageInsert.height[record] += size;
  PageInsert.brokenAt[record] = place;
  PageInsert.brokenInsert[record] = insert;
  page[Page.Goal] -= magnified(size, subtype[record]);
  page[Page.InsertPenalties] += penalty;
}

function traceSplit(insertClass: number, room: Scaled, size: Scaled, penalty: number): void {
  beginDiagnostic();
  printOnNewLine("% split");
  printInt(insertClass);
  print(" to ");
  printScaled(room);
  printText(",");
  printScaled(size);
  print(" p=");
  printInt(penalty);
  endDiagnostic(false);
}

/** Gives each class that has material on the page a box. From here on, `PageInsert.last` is the tail of its list. */
export function prepareInsertBoxes(): void {
  for (let record = next[PAGE_INSERTS_HEAD]; record !== NULL; record = next[record]) {
    if (PageInsert.best[record] === NULL) continue;
    const register = subtype[record];
    ensureVerticalBox(register);
    if (boxRegister(register) === NULL) replaceBoxRegister(register, newEmptyBox());
    PageInsert.last[record] = tailOf(Box.list[boxRegister(register)]);
  }
}

/** Leaves in `insert` only what comes from `place` on, pruned under its own `\splittopskip`. Returns the part before. */
function takeMaterialBefore(insert: NodeId, place: NodeId): NodeId {
  const list = Insert.list[insert] === place ? NULL : Insert.list[insert];
  Insert.list[insert] = NULL;
  if (place === NULL) return list;
  for (let node = list; node !== NULL; node = next[node]) if (next[node] === place) next[node] = NULL;
  const splitTopSkip = glueAt(Skip.SplitTopSkip);
  storeGlue(Skip.SplitTopSkip, glueOf(Insert.splitTopSkip[insert]));
  Insert.list[insert] = pruneTop(place, false);
  storeGlue(Skip.SplitTopSkip, splitTopSkip);
  if (Insert.list[insert] !== NULL) Insert.height[insert] = verticalExtent(Insert.list[insert]);
  return list;
}

/** Moves what belongs on this page from an insertion to its box. Returns whether the insertion is held over (§1020). */
export function deliverInsertion(insert: NodeId): boolean {
  const register = subtype[insert];
  const record = insertRecord(register);
  if (record === NULL || PageInsert.best[record] === NULL) return true;
  const isLast = PageInsert.best[record] === insert;
  const isSplit = isLast && nodeType[record] === NodeType.SplitInsert && PageInsert.brokenInsert[record] === insert;
  const material = takeMaterialBefore(insert, isSplit ? PageInsert.brokenAt[record] : NULL);
  const box = boxRegister(register);
  if (material !== NULL) {
    prev[material] = NULL;
    if (PageInsert.last[record] === NULL) Box.list[box] = material;
    else link(PageInsert.last[record], material);
    PageInsert.last[record] = tailOf(material);
  }
  if (isLast) {
    PageInsert.best[record] = NULL;
    replaceBoxRegister(register, vpack(Box.list[box]));
    Box.list[box] = NULL;
    freeNode(box);
  }
  return Insert.list[insert] !== NULL;
}

export function clearInsertRecords(): void {
  freeList(next[PAGE_INSERTS_HEAD]);
  next[PAGE_INSERTS_HEAD] = NULL;
}
