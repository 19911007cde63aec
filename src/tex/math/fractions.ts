/** `\over` and its kin (tex.web §1181). */
import { reportError } from "../../core/errors.js";
import { Fraction, type NodeId, NodeType, NULL, newNode } from "../../core/nodes/index.js";
import { DEFAULT_THICKNESS, NoadOption, newListKernel } from "../../stages/math/noads.js";
import { crampedStyle } from "../../stages/math/styles.js";
import { Cmd } from "../commands.js";
import { nest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanDimen, scanKeyword } from "../scanning/index.js";
import { takeCurrentList } from "./lists.js";
import { scanDelimiter, scanDelimiterToken } from "./scan-codes.js";

const enum FractionKind {
  Above,
  Over,
  Atop,
  Skewed,
  /** Added to one of the others. */
  WithDelimiters,
}

definePrimitives("tex", Cmd.Above, {
  above: FractionKind.Above,
  over: FractionKind.Over,
  atop: FractionKind.Atop,
  abovewithdelims: FractionKind.WithDelimiters + FractionKind.Above,
  overwithdelims: FractionKind.WithDelimiters + FractionKind.Over,
  atopwithdelims: FractionKind.WithDelimiters + FractionKind.Atop,
});
definePrimitives("luatex", Cmd.Above, {
  Uskewed: FractionKind.Skewed,
  Uskewedwithdelims: FractionKind.WithDelimiters + FractionKind.Skewed,
});

function scanOptions(fraction: NodeId, keyword: string, option: NoadOption): void {
  for (;;) {
    if (scanKeyword("exact")) Fraction.options[fraction] |= NoadOption.Exact;
    else if (scanKeyword(keyword)) Fraction.options[fraction] |= option;
    else return;
  }
}

function skipAmbiguousFraction(kind: FractionKind, hasDelimiters: boolean): void {
  if (hasDelimiters) {
    scanDelimiterToken();
    scanDelimiterToken();
  }
  if (kind === FractionKind.Above) scanDimen();
  reportError(
    "Ambiguous; you need another { and }",
    "I'm ignoring this fraction specification, since I don't",
    "know whether a construction like `x \\over y \\over z'",
    "means `{x \\over y} \\over z' or `x \\over {y \\over z}'.",
  );
}

onExecute(Cmd.Above, Modes.Math, (modifier) => {
  const kind: FractionKind = modifier % FractionKind.WithDelimiters;
  const hasDelimiters = modifier >= FractionKind.WithDelimiters;
  const { list } = nest;
  if (list.incompleteNoad !== NULL) {
    skipAmbiguousFraction(kind, hasDelimiters);
    return;
  }
  const fraction = newNode(NodeType.Fraction);
  list.incompleteNoad = fraction;
  list.mathStyle = crampedStyle(list.mathStyle);
  Fraction.numerator[fraction] = newListKernel(NodeType.SubMList, takeCurrentList());
  if (kind === FractionKind.Skewed) Fraction.middle[fraction] = scanDelimiter();
  if (hasDelimiters) {
    Fraction.left[fraction] = scanDelimiter();
    Fraction.right[fraction] = scanDelimiter();
  }
  if (kind === FractionKind.Over) Fraction.thickness[fraction] = DEFAULT_THICKNESS;
  else if (kind === FractionKind.Skewed) scanOptions(fraction, "noaxis", NoadOption.NoAxis);
  else if (kind === FractionKind.Above) {
    scanOptions(fraction, "norule", NoadOption.NoRule);
    Fraction.thickness[fraction] = scanDimen();
  }
});
