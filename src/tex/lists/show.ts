/** What `\showbox` and `\showlists` print (§218, §986). */
import {
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  PAGE_HEAD,
  PAGE_INSERTS_HEAD,
  PageInsert,
  subtype,
} from "../../core/nodes/index.js";
import { endLine, print, printEscaped, printInt, printOnNewLine, printScaled, printText } from "../../core/print.js";
import { IGNORE_DEPTH } from "../../core/scaled.js";
import { showBox } from "../../stages/display/index.js";
import { packing } from "../../stages/packing/index.js";
import { Page, PageContents, page, pageNode, printPageTotals } from "../../stages/page-builder/index.js";
import { boxRegister } from "../assign/slots.js";
import { Cmd, Display } from "../commands.js";
import { describeMode, type ListState, Mode, nest } from "../nest.js";
import { magnified } from "../page/insertions.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanRegisterNumber } from "../scanning/index.js";
import { showAsDiagnostic } from "../show.js";

definePrimitives("tex", Cmd.Show, { showbox: Display.Box, showlists: Display.Lists });

function showBoxRegister(register: number): void {
  printOnNewLine("> \\box");
  printText(`${register}=`);
  if (boxRegister(register) === NULL) print("void");
  else showBox(boxRegister(register));
}

/** Which insertion of its class on the page is the one that may be split. */
function ordinalOfSplit(record: NodeId): number {
  let ordinal = 0;
  for (let node = next[PAGE_HEAD]; node !== NULL; node = next[node]) {
    if (nodeType[node] === NodeType.Insert && subtype[node] === subtype[record]) ordinal++;
    if (node === PageInsert.brokenInsert[record]) break;
  }
  return ordinal;
}

function showInsertRecord(record: NodeId): void {
  endLine();
  printEscaped("insert");
  printInt(subtype[record]);
  print(" adds ");
  printScaled(magnified(PageInsert.height[record], subtype[record]));
  if (nodeType[record] === NodeType.SplitInsert) print(`, #${ordinalOfSplit(record)} might split`);
}

function showCurrentPage(): void {
  printOnNewLine("### current page:");
  if (packing.isOutputActive) print(" (held over for next output)");
  showBox(next[PAGE_HEAD]);
  if (page[Page.Contents] === PageContents.Empty) return;
  printOnNewLine("total height ");
  printPageTotals();
  printOnNewLine(" goal height ");
  printScaled(page[Page.Goal]);
  for (let record = next[PAGE_INSERTS_HEAD]; record !== NULL; record = next[record]) showInsertRecord(record);
}

function showAuxiliaries({ mode, prevDepth, prevGraf, spaceFactor, incompleteNoad }: ListState): void {
  if (Math.abs(mode) <= Mode.Vertical) {
    printOnNewLine("prevdepth ");
    if (prevDepth <= IGNORE_DEPTH) print("ignored");
    else printScaled(prevDepth);
    if (prevGraf !== 0) print(`, prevgraf ${prevGraf} line${prevGraf === 1 ? "" : "s"}`);
  } else if (Math.abs(mode) === Mode.Horizontal) printOnNewLine(`spacefactor ${spaceFactor}`);
  else if (incompleteNoad !== NULL) {
    print("this will be denominator of:");
    showBox(incompleteNoad);
  }
}

function showActivities(): void {
  printOnNewLine("");
  endLine();
  for (let depth = nest.depth; depth >= 0; depth--) {
    const list = nest.levels[depth];
    printOnNewLine(`### ${describeMode(list.mode)} entered at line ${Math.abs(list.line)}`);
    if (list.line < 0) print(" (\\output routine)");
    if (depth === 0 && pageNode[Page.Tail] !== PAGE_HEAD) showCurrentPage();
    if (depth === 0 && next[list.head] !== NULL) printOnNewLine("### recent contributions:");
    showBox(next[list.head]);
    showAuxiliaries(list);
  }
}

onExecute(Cmd.Show, Modes.Any, () => showAsDiagnostic(showActivities), Display.Lists);
onExecute(
  Cmd.Show,
  Modes.Any,
  () => {
    const register = scanRegisterNumber();
    showAsDiagnostic(() => showBoxRegister(register));
  },
  Display.Box,
);
