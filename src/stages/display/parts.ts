/** What the descriptions of several node types have in common. */
import { frontEnd } from "../../core/front-end.js";
import { type GlueSpec, Order } from "../../core/glue.js";
import { Box, type NodeId } from "../../core/nodes/index.js";
import { endLine, escapeText, print, printer, printInt, printScaled, printText } from "../../core/print.js";
import { RUNNING, type Scaled } from "../../core/scaled.js";

/** Where a node stands in a display: the marks that begin its line, and how to show its sublists. */
export interface Place {
  readonly prefix: string;
  readonly depthLimit: number;
  showList(list: NodeId, prefix: string): void;
}

export function startLine(prefix: string): void {
  endLine();
  printText(prefix);
}

export function printLabelledInt(label: string, value: number): void {
  print(label);
  printInt(value);
}

export function printLabelledScaled(label: string, value: Scaled): void {
  print(label);
  printScaled(value);
}

export function printHex(value: number): void {
  printText(`"${value.toString(16).toUpperCase()}`);
}

export function printFlexibility(amount: Scaled, order: Order, unit = ""): void {
  printScaled(amount);
  if (order === Order.Normal) print(unit);
  else if (order < Order.Normal || order > Order.Filll) print("foul");
  else {
    print("fi");
    printText("l".repeat(order - Order.Fi));
  }
}

export function printGlue(glue: GlueSpec, unit = ""): void {
  printFlexibility(glue.width, Order.Normal, unit);
  if (glue.stretch !== 0) {
    print(" plus ");
    printFlexibility(glue.stretch, glue.stretchOrder, unit);
  }
  if (glue.shrink !== 0) {
    print(" minus ");
    printFlexibility(glue.shrink, glue.shrinkOrder, unit);
  }
}

const ELLIPSIS = "ETC.";

function shorten(text: unknown, limit: number): string {
  if (typeof text !== "string") return "";
  return text.length > limit ? text.slice(0, limit) + escapeText() + ELLIPSIS : text;
}

/** A payload's tokens or text in braces, cut off to about a line. */
export function printMark(contents: unknown): void {
  const limit = printer.lineWidth - 10;
  const text = contents instanceof Int32Array ? frontEnd.showTokens(contents, limit) : shorten(contents, limit);
  const ellipsis = text.length > limit && text.endsWith(ELLIPSIS) ? ELLIPSIS : "";
  printText(`{${text.slice(0, text.length - ellipsis.length)}`);
  print(ellipsis);
  printText("}");
}

function printDimension(value: Scaled, canRun: boolean): void {
  if (canRun && value === RUNNING) printText("*");
  else printScaled(value);
}

/** `(height+depth)xwidth` */
export function printSize(node: NodeId, canRun: boolean, opening = "("): void {
  print(opening);
  printDimension(Box.height[node], canRun);
  printText("+");
  printDimension(Box.depth[node], canRun);
  print(")x");
  printDimension(Box.width[node], canRun);
}
