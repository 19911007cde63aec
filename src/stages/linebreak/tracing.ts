/** What \tracingparagraphs prints (tex.web §846, §856). */
import { type NodeId, NodeType, NULL, next, nodeType } from "../../core/nodes/index.js";
import { print, printEscaped, printInt, printOnNewLine, printScaled, printText } from "../../core/print.js";
import { INFINITE_BADNESS } from "../../core/scaled.js";
import { continueShortDisplay, resetShortDisplay } from "../display/index.js";
import { Break, breaks, START, search } from "./search.js";

const trace = { lastShown: NULL };

const serialOf = (record: number): number => (record - START) / Break.Size;

export function tracePass(name: string | undefined, head: NodeId): void {
  if (name !== undefined) printOnNewLine(name);
  trace.lastShown = head;
  resetShortDisplay();
}

function printField(label: string, value: number | undefined): void {
  print(label);
  if (value === undefined) printText("*");
  else printInt(value);
}

export function traceBreak(record: number): void {
  printOnNewLine("@@");
  printInt(serialOf(record));
  printField(": line ", breaks[record + Break.Line] - 1);
  printText(`.${breaks[record + Break.Fitness]}${breaks[record + Break.IsHyphenated] ? "-" : ""}`);
  printField(" t=", breaks[record + Break.Demerits]);
  if (search.fitsLastLine) {
    print(" s=");
    printScaled(breaks[record + Break.Shortfall]);
    print(breaks[record + Break.Node] === NULL ? " a=" : " g=");
    printScaled(breaks[record + Break.Flexibility]);
  }
  printField(" -> @", serialOf(breaks[record + Break.Previous]));
}

function nameOfBreak(node: NodeId): string {
  if (node === NULL) return "par";
  if (nodeType[node] === NodeType.Penalty) return "penalty";
  if (nodeType[node] === NodeType.Disc) return "discretionary";
  return nodeType[node] === NodeType.Kern ? "kern" : "math";
}

/** `demerits` is `undefined` where the break is taken for want of any other. */
export function traceCandidate(
  origin: number,
  node: NodeId,
  badness: number,
  penalty: number,
  demerits: number | undefined,
): void {
  if (trace.lastShown !== node) {
    printOnNewLine("");
    continueShortDisplay(next[trace.lastShown], next[node]);
    trace.lastShown = node;
  }
  printOnNewLine("@");
  if (nodeType[node] !== NodeType.Glue) printEscaped(nameOfBreak(node));
  printField(" via @", serialOf(origin));
  printField(" b=", badness > INFINITE_BADNESS ? undefined : badness);
  printField(" p=", penalty);
  printField(" d=", demerits);
}
