/** Overfull and underfull boxes (§660-§667, §674-§678). */
import { frontEnd } from "../../core/front-end.js";
import { hooks } from "../../core/hooks.js";
import { Box, link, type NodeId, NodeType, NULL, newNode, nodeType, Rule, tailOf } from "../../core/nodes/index.js";
import { Dim, values } from "../../core/parameters.js";
import {
  beginDiagnostic,
  endDiagnostic,
  endLine,
  print,
  printInt,
  printOnNewLine,
  printScaled,
} from "../../core/print.js";
import { shortDisplay, showBox } from "../display/index.js";
import { packing } from "./state.js";

type Incident = "overfull" | "underfull" | "loose" | "tight";

/** `detail` is the overshoot of an overfull box, and otherwise the badness. */
export function reportBadBox(box: NodeId, incident: Incident, detail: number): void {
  const isHorizontal = nodeType[box] === NodeType.HList;
  const firstLine = Math.abs(packing.beginLine);
  if (isHorizontal && hooks.hpackQuality) {
    const marker = hooks.hpackQuality(incident, detail, box, firstLine, frontEnd.lineNumber());
    if (marker !== NULL) appendToBox(box, marker);
  } else if (!isHorizontal && hooks.vpackQuality) {
    hooks.vpackQuality(incident, detail, box, firstLine, frontEnd.lineNumber());
  } else {
    if (isHorizontal && incident === "overfull" && values[Dim.OverfullRule] > 0) appendOverfullRule(box);
    printReport(box, incident, detail, isHorizontal);
  }
}

function appendToBox(box: NodeId, node: NodeId): void {
  if (Box.list[box] === NULL) Box.list[box] = node;
  else link(tailOf(Box.list[box]), node);
}

function appendOverfullRule(box: NodeId): void {
  const rule = newNode(NodeType.Rule);
  Rule.direction[rule] = Box.direction[box];
  Rule.width[rule] = values[Dim.OverfullRule];
  appendToBox(box, rule);
}

function printReport(box: NodeId, incident: Incident, detail: number, isHorizontal: boolean): void {
  endLine();
  printOnNewLine(`${incident[0].toUpperCase()}${incident.slice(1)} \\${isHorizontal ? "h" : "v"}box (`);
  if (incident === "overfull") {
    printScaled(detail);
    print(isHorizontal ? "pt too wide" : "pt too high");
  } else {
    print("badness ");
    printInt(detail);
  }
  printPlace(isHorizontal);
  if (isHorizontal || !packing.isOutputActive) endLine();
  if (isHorizontal) {
    shortDisplay(Box.list[box]);
    endLine();
  }
  beginDiagnostic();
  showBox(box);
  endDiagnostic(true);
}

function printPlace(isHorizontal: boolean): void {
  if (packing.isOutputActive) {
    print(") has occurred while \\output is active");
    return;
  }
  if (packing.beginLine === 0) print(") detected at line ");
  else {
    print(`) in ${isHorizontal && packing.beginLine > 0 ? "paragraph" : "alignment"} at lines `);
    printInt(Math.abs(packing.beginLine));
    print("--");
  }
  printInt(frontEnd.lineNumber());
}
