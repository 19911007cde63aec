/** The lines that describe the nodes of math lists (§690-§698). */
import {
  Accent,
  Choice,
  Delimiter,
  Fence,
  Fraction,
  MathKernel,
  Noad,
  NoadKind,
  type NodeId,
  NodeType,
  NULL,
  nodeType,
  Radical,
  subtype,
} from "../../core/nodes/index.js";
import { print, printCharacter, printEscaped, printScaled, printText } from "../../core/print.js";
import { DEFAULT_THICKNESS } from "../math/noads.js";
import { type Place, printHex, printLabelledInt, printLabelledScaled, startLine } from "./parts.js";

const STYLE_NAMES = ["display", "text", "script", "scriptscript"];
const NOAD_NAMES =
  `mathord mathop mathop mathop mathbin mathrel mathopen mathclose mathpunct mathinner underline overline
vcenter`.split(/\s/);
const RADICAL_NAMES =
  "radical radical Uroot Uunderdelimiter Uoverdelimiter Udelimiterunder Udelimiterover Uhextensible".split(" ");
const FENCE_NAMES = ["middle", "left", "middle", "right"];
const HAS_OPTIONS = 0x08;
const RADICAL_OPTIONS = { exact: 0x18, left: 0x19, middle: 0x1a, right: 0x1c };

function printMathCharacter(kernel: NodeId): void {
  printEscaped("fam");
  printText(`${MathKernel.family[kernel]} `);
  printCharacter(MathKernel.char[kernel]);
}

function printDelimiter(delimiter: NodeId): void {
  const smallFamily = Delimiter.smallFamily[delimiter];
  const smallChar = Delimiter.smallChar[delimiter];
  const largeFamily = Delimiter.largeFamily[delimiter];
  const largeChar = Delimiter.largeChar[delimiter];
  if (smallFamily < 0) printText("-1");
  else if (smallFamily < 16 && largeFamily < 16 && smallChar < 256 && largeChar < 256) {
    printHex((smallFamily * 256 + smallChar) * 0x1000 + largeFamily * 256 + largeChar);
  } else if ((largeFamily === 0 && largeChar === 0) || smallChar > 0xffff || largeChar > 0xffff) {
    printHex(smallFamily);
    printHex(smallChar);
  }
}

function showKernel(kernel: NodeId, marker: string, place: Place): void {
  if (kernel === NULL) return;
  const prefix = place.prefix + marker;
  const type = nodeType[kernel];
  if (prefix.length > place.depthLimit) print(" []");
  else if (type === NodeType.MathChar) {
    startLine(prefix);
    printMathCharacter(kernel);
  } else if (type === NodeType.SubMList && MathKernel.list[kernel] === NULL) {
    startLine(prefix);
    print("{}");
  } else if (type === NodeType.SubBox || type === NodeType.SubMList) place.showList(MathKernel.list[kernel], prefix);
}

function describeSimpleNoad(noad: NodeId): void {
  const kind = subtype[noad];
  if (kind < NOAD_NAMES.length) printEscaped(NOAD_NAMES[kind]);
  else print("<unknown noad type!>");
  if (kind === NoadKind.OpLimits) printEscaped("limits");
  else if (kind === NoadKind.OpNoLimits) printEscaped("nolimits");
}

function describeRadical(radical: NodeId, place: Place): void {
  printEscaped(RADICAL_NAMES[subtype[radical]] ?? "radical");
  printDelimiter(Radical.delimiter[radical]);
  showKernel(Radical.degree[radical], "/", place);
  if (Radical.width[radical] !== 0) {
    printLabelledScaled("width=", Radical.width[radical]);
    print(" ");
  }
  const options = Radical.options[radical];
  if (!(options & HAS_OPTIONS)) return;
  const chosen = Object.entries(RADICAL_OPTIONS).filter(([, bits]) => (options & bits) === bits);
  print(` [ ${chosen.map(([name]) => `${name} `).join("")}]`);
}

function describeAccent(accent: NodeId): void {
  const top = Accent.top[accent];
  const bottom = Accent.bottom[accent];
  if (top === NULL) printEscaped(bottom === NULL ? "Umathaccent overlay" : "Umathaccent bottom");
  else printEscaped(bottom === NULL ? "Umathaccent" : "Umathaccent both");
  if (Accent.fraction[accent] !== 0) {
    printLabelledInt(" fraction=", Accent.fraction[accent]);
    print(" ");
  }
  if (top === NULL && bottom === NULL) printMathCharacter(Accent.overlay[accent]);
  for (const [kernel, fixedBit] of [
    [top, 1],
    [bottom, 2],
  ] as const) {
    if (kernel === NULL) continue;
    if (subtype[accent] & fixedBit) print(" fixed ");
    printMathCharacter(kernel);
  }
}

function printFractionDelimiter(side: string, delimiter: NodeId): void {
  if (delimiter === NULL || Object.values(Delimiter).every((column) => column[delimiter] === 0)) return;
  print(`, ${side}-delimiter `);
  printDelimiter(delimiter);
}

function describeFraction(fraction: NodeId, place: Place): void {
  printEscaped("fraction, thickness ");
  if (Fraction.thickness[fraction] === DEFAULT_THICKNESS) print("= default");
  else printScaled(Fraction.thickness[fraction]);
  printFractionDelimiter("left", Fraction.left[fraction]);
  printFractionDelimiter("right", Fraction.right[fraction]);
  showKernel(Fraction.numerator[fraction], "\\", place);
  showKernel(Fraction.denominator[fraction], "/", place);
}

function describeChoice(choice: NodeId, { prefix, showList }: Place): void {
  printEscaped("mathchoice");
  showList(Choice.display[choice], `${prefix}D`);
  showList(Choice.text[choice], `${prefix}T`);
  showList(Choice.script[choice], `${prefix}S`);
  showList(Choice.scriptScript[choice], `${prefix}s`);
}

export function describeNoad(node: NodeId, place: Place): void {
  const type = nodeType[node];
  const kind = subtype[node];
  if (type === NodeType.Style) printEscaped(`${kind & 1 ? "cramped" : ""}${STYLE_NAMES[kind >> 1]}style`);
  else if (type === NodeType.Choice) describeChoice(node, place);
  else if (type === NodeType.Fraction) describeFraction(node, place);
  else if (type === NodeType.Fence) {
    printEscaped(FENCE_NAMES[kind] ?? "middle");
    printDelimiter(Fence.delimiter[node]);
  } else {
    if (type === NodeType.Noad) describeSimpleNoad(node);
    else if (type === NodeType.Radical) describeRadical(node, place);
    else describeAccent(node);
    showKernel(Noad.nucleus[node], ".", place);
    showKernel(Noad.sup[node], "^", place);
    showKernel(Noad.sub[node], "_", place);
  }
}
