/** Between the library's parameters and the breaker's. */
import { type GlueSpec, glueSpec, Order, ZERO_GLUE } from "../../core/glue.js";
import { UNITY } from "../../core/scaled.js";
import { type LineBreakParameters, parametersFromValues } from "../../stages/linebreak/index.js";
import type { BreakParameters } from "./api.js";
import { checkGlue, checkInteger, checkKeys, checkLength, glueInPoints, reject } from "./checks.js";

export interface Settings {
  readonly breaker: LineBreakParameters;
  readonly parFillSkip: GlueSpec;
  readonly hyphenPenalty: number;
  readonly exHyphenPenalty: number;
}

/** The library's name, the breaker's name, and plain TeX's value. */
const INTEGERS = [
  ["pretolerance", "pretolerance", 100],
  ["tolerance", "tolerance", 200],
  ["looseness", "looseness", 0],
  ["linepenalty", "linePenalty", 10],
  ["adjdemerits", "adjDemerits", 10000],
  ["doublehyphendemerits", "doubleHyphenDemerits", 10000],
  ["finalhyphendemerits", "finalHyphenDemerits", 5000],
  ["lastlinefit", "lastLineFit", 0],
  ["hangafter", "hangAfter", 1],
] as const;
const LENGTHS = [
  ["hsize", "hsize", 30785863 / UNITY],
  ["emergencystretch", "emergencyStretch", 0],
  ["hangindent", "hangIndent", 0],
] as const;
const HYPHEN_PENALTY = 50;
const FILL = glueSpec(0, UNITY, 0, Order.Fil);

export const PARAMETER_NAMES: readonly string[] = [
  ...[...LENGTHS, ...INTEGERS].map(([name]) => name),
  ...["hyphenpenalty", "exhyphenpenalty", "parshape", "leftskip", "rightskip", "parfillskip"],
];

function checkShape(shape: BreakParameters["parshape"]): Int32Array | undefined {
  if (shape === undefined) return undefined;
  if (!Array.isArray(shape) || !Array.from(shape).every((line) => Array.isArray(line) && line.length === 2))
    reject("parshape", "an array of [indent, width] pairs", shape);
  if (shape.length === 0) return undefined;
  return Int32Array.from(shape.flat(), (length, i) => checkLength(length, `parshape[${i >> 1}][${i & 1}]`));
}

export function checkParameters(given: BreakParameters, known = PARAMETER_NAMES): Settings {
  checkKeys(given, "the parameters", known);
  const glue = (name: "leftskip" | "rightskip" | "parfillskip", usual: GlueSpec): GlueSpec =>
    given[name] === undefined ? usual : checkGlue(given[name], name);
  const breaker = parametersFromValues(0);
  for (const [name, field, usual] of INTEGERS) breaker[field] = checkInteger(given[name] ?? usual, name);
  for (const [name, field, usual] of LENGTHS) breaker[field] = checkLength(given[name] ?? usual, name);
  breaker.parShape = checkShape(given.parshape);
  breaker.leftSkip = glue("leftskip", ZERO_GLUE);
  breaker.rightSkip = glue("rightskip", ZERO_GLUE);
  return {
    breaker,
    parFillSkip: glue("parfillskip", FILL),
    hyphenPenalty: checkInteger(given.hyphenpenalty ?? HYPHEN_PENALTY, "hyphenpenalty"),
    exHyphenPenalty: checkInteger(given.exhyphenpenalty ?? HYPHEN_PENALTY, "exhyphenpenalty"),
  };
}

export function describeParameters(breaker: LineBreakParameters, parFillSkip: GlueSpec): BreakParameters {
  const shape = Array.from(breaker.parShape ?? [], (length) => length / UNITY);
  return {
    ...Object.fromEntries(LENGTHS.map(([name, field]) => [name, breaker[field] / UNITY])),
    ...Object.fromEntries(INTEGERS.map(([name, field]) => [name, breaker[field]])),
    parshape: shape.flatMap((indent, i) => (i % 2 === 0 ? [[indent, shape[i + 1]] as const] : [])),
    leftskip: glueInPoints(breaker.leftSkip),
    rightskip: glueInPoints(breaker.rightSkip),
    parfillskip: glueInPoints(parFillSkip),
  };
}
