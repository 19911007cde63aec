/** `\tracingpages` */
import {
  beginDiagnostic,
  endDiagnostic,
  print,
  printInt,
  printOnNewLine,
  printScaled,
  printText,
} from "../../core/print.js";
import { AWFUL_BAD } from "./cost.js";
import { Page, page } from "./state.js";

export function printPageTotals(): void {
  printScaled(page[Page.Total]);
  ["", "fil", "fill", "filll"].forEach((unit, order) => {
    if (page[Page.Stretch + order] === 0) return;
    print(" plus ");
    printScaled(page[Page.Stretch + order]);
    print(unit);
  });
  if (page[Page.Shrink] === 0) return;
  print(" minus ");
  printScaled(page[Page.Shrink]);
}

export function traceGoal(): void {
  beginDiagnostic();
  printOnNewLine("%% goal height=");
  printScaled(page[Page.Goal]);
  print(", max depth=");
  printScaled(page[Page.MaxDepth]);
  endDiagnostic(false);
}

function printRating(label: string, value: number): void {
  print(label);
  printText(value === AWFUL_BAD ? "*" : String(value));
}

export function traceBreak(badness: number, penalty: number, cost: number): void {
  beginDiagnostic();
  printOnNewLine("% t=");
  printPageTotals();
  print(" g=");
  printScaled(page[Page.Goal]);
  printRating(" b=", badness);
  print(" p=");
  printInt(penalty);
  printRating(" c=", cost);
  if (cost <= page[Page.LeastCost]) printText("#");
  endDiagnostic(false);
}
