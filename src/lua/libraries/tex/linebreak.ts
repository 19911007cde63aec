/** `tex.linebreak`: the line breaker alone, with parameters that a table may override. */

import {
  DIRECTION_NAMES,
  freeNode,
  glueOf,
  LocalPar,
  link,
  NodeType,
  NULL,
  newTempHead,
  next,
  nodeType,
  prev,
  repairPrevLinks,
} from "../../../core/nodes/index.js";
import { breakIntoLines, type LineBreakParameters } from "../../../stages/linebreak/index.js";
import { nest, popNest, pushNest } from "../../../tex/nest.js";
import { currentParameters } from "../../../tex/paragraphs/index.js";
import { isNumber, type LuaResult, LuaTable, type LuaValue, runtimeError } from "../../runtime/api.js";
import { checkNode, checkNodeList, wrapNode } from "../node/userdata.js";
import { toRounded, toWord } from "./arguments.js";

// Lua's names are these in lower case.
const INTEGERS = [
  "pretolerance",
  "tolerance",
  "looseness",
  "tracingParagraphs",
  "adjustSpacing",
  "protrudeChars",
  "linePenalty",
  "adjDemerits",
  "doubleHyphenDemerits",
  "finalHyphenDemerits",
  "lastLineFit",
  "hangAfter",
  "brokenPenalty",
] as const;
const DIMENSIONS = ["emergencyStretch", "hangIndent", "hsize"] as const;
const SKIPS = ["leftSkip", "rightSkip"] as const;
const PENALTIES = [
  ["interLinePenalty", "interLinePenalties"],
  ["clubPenalty", "clubPenalties"],
  ["widowPenalty", "widowPenalties"],
] as const;

function shapeOf(table: LuaTable, numbersOf: (entry: LuaValue) => number[]): Int32Array | undefined {
  const items: number[] = [];
  table.forEach((entry) => {
    items.push(...numbersOf(entry));
  });
  return items.length === 0 ? undefined : Int32Array.from(items);
}

const indentAndWidth = (entry: LuaValue): number[] =>
  [1, 2].map((position) => (entry instanceof LuaTable ? toRounded(entry.getInteger(position)) : 0));

function override(parameters: LineBreakParameters, options: LuaTable): void {
  const option = (name: string): LuaValue => options.getString(name.toLowerCase());
  for (const name of INTEGERS) if (isNumber(option(name))) parameters[name] = toWord(option(name));
  for (const name of DIMENSIONS) if (isNumber(option(name))) parameters[name] = toRounded(option(name));
  for (const name of SKIPS) if (option(name) !== undefined) parameters[name] = glueOf(checkNode(option(name)));
  for (const [single, array] of PENALTIES) {
    const given = option(single);
    if (!isNumber(given) && !(given instanceof LuaTable)) continue;
    parameters[single] = toWord(given);
    // LuaTeX always takes this array from its parameter.
    if (array === "interLinePenalties") continue;
    parameters[array] = given instanceof LuaTable ? shapeOf(given, (entry) => [toWord(entry)]) : undefined;
  }
  const [shape, direction] = [option("parshape"), option("pardir")];
  if (shape instanceof LuaTable) parameters.parShape = shapeOf(shape, indentAndWidth);
  if (typeof direction !== "string") return;
  parameters.direction = DIRECTION_NAMES.indexOf(direction);
  if (parameters.direction < 0) throw runtimeError(`Bad direction specifier ${direction}`);
}

export function breakLines(paragraph: LuaValue, options: LuaValue): LuaResult {
  const start = checkNode(paragraph) && checkNodeList(paragraph);
  const parameters = currentParameters(0);
  // LuaTeX looks for the paragraph's direction in its second node.
  parameters.direction = nodeType[next[start]] === NodeType.LocalPar ? LocalPar.direction[next[start]] : 0;
  if (options instanceof LuaTable) override(parameters, options);
  const head = newTempHead();
  link(head, start);
  const tail = repairPrevLinks(head);
  const list = pushNest(nest.list.mode);
  const { demerits, looseness, prevGraf } = breakIntoLines(head, tail, tail, parameters, list);
  const lines = next[list.head];
  const facts = new LuaTable(undefined, { demerits, looseness, prevdepth: list.prevDepth, prevgraf: prevGraf });
  prev[lines] = NULL;
  popNest();
  freeNode(head);
  return [wrapNode(lines), facts];
}
