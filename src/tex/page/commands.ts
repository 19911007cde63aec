/** The page's dimensions and counters (§421, §1245), and `\end` (§1054). */
import { Box, NULL, newEmptyBox, newPenalty, PAGE_HEAD, PageInsert, PenaltyKind } from "../../core/nodes/index.js";
import { Dim, values } from "../../core/parameters.js";
import { formatScaled, MAX_DIMEN } from "../../core/scaled.js";
import { packing } from "../../stages/packing/index.js";
import { Page, PageContents, page, pageNode } from "../../stages/page-builder/index.js";
import { shipments } from "../backend/index.js";
import { Cmd, Conversion } from "../commands.js";
import { appendGlue, GlueCommand } from "../lists/spacing.js";
import { control } from "../main-loop.js";
import { appendNode, nest } from "../nest.js";
import { definePrimitives, Modes, onAssign, onExecute, onExpand, onRead } from "../primitives.js";
import { isPrivileged } from "../recovery.js";
import {
  backInput,
  dimenValue,
  insertText,
  intValue,
  scanDimen,
  scanInt,
  scanOptionalEquals,
  scanRegisterNumber,
} from "../scanning/index.js";
import { buildPage } from "./builder.js";
import { insertRecord } from "./insertions.js";

const enum Counter {
  DeadCycles,
  InsertPenalties,
}

const FINAL_PENALTY = -0x40000000;

definePrimitives("tex", Cmd.SetPageDimen, {
  pagegoal: Page.Goal,
  pagetotal: Page.Total,
  pagestretch: Page.Stretch,
  pagefilstretch: Page.FilStretch,
  pagefillstretch: Page.FillStretch,
  pagefilllstretch: Page.FilllStretch,
  pageshrink: Page.Shrink,
  pagedepth: Page.Depth,
});
definePrimitives("tex", Cmd.SetPageInt, { deadcycles: Counter.DeadCycles, insertpenalties: Counter.InsertPenalties });
definePrimitives("luatex", Cmd.Convert, { insertht: Conversion.InsertHeight });
definePrimitives("tex", Cmd.Stop, { end: 0, dump: 1 });

onRead(Cmd.SetPageDimen, (slot) => {
  const hasTotals = page[Page.Contents] !== PageContents.Empty || packing.isOutputActive;
  return dimenValue(hasTotals ? page[slot] : slot === Page.Goal ? MAX_DIMEN : 0);
});

onAssign(Cmd.SetPageDimen, (slot) => {
  scanOptionalEquals();
  page[slot] = scanDimen();
});

function assignCounter(counter: Counter): void {
  scanOptionalEquals();
  if (counter === Counter.DeadCycles) shipments.deadCycles = scanInt();
  else page[Page.InsertPenalties] = scanInt();
}

onRead(Cmd.SetPageInt, () => intValue(shipments.deadCycles), Counter.DeadCycles);
onRead(Cmd.SetPageInt, () => intValue(page[Page.InsertPenalties]), Counter.InsertPenalties);
onAssign(Cmd.SetPageInt, assignCounter, Counter.DeadCycles);
onAssign(Cmd.SetPageInt, assignCounter, Counter.InsertPenalties);

onExpand(
  Cmd.Convert,
  () => {
    const record = insertRecord(scanRegisterNumber());
    insertText(`${record === NULL ? "0" : formatScaled(PageInsert.height[record])}pt`);
  },
  Conversion.InsertHeight,
);

/** Forces out what is left, and has `\end` read again afterwards. */
function flushLastPage(): void {
  backInput();
  const filler = newEmptyBox();
  Box.width[filler] = values[Dim.HSize];
  appendNode(filler);
  appendGlue(GlueCommand.Fill);
  appendNode(newPenalty(FINAL_PENALTY, PenaltyKind.Final));
  buildPage("end");
}

onExecute(Cmd.Stop, Modes.Vertical, (isDump) => {
  if (!isPrivileged()) return;
  const isAllOver =
    pageNode[Page.Tail] === PAGE_HEAD && nest.list.head === nest.list.tail && shipments.deadCycles === 0;
  if (isAllOver) control.ending = isDump ? "dump" : "end";
  else flushLastPage();
});
