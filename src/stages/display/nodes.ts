/** The lines that describe the nodes of horizontal and vertical lists (§183-§197). */
import { isZeroGlue } from "../../core/glue.js";
import {
  Adjust,
  Boundary,
  BoundaryKind,
  Box,
  DIRECTION_NAMES,
  Dir,
  DirKind,
  Disc,
  Glue,
  GlueKind,
  GlueSign,
  Glyph,
  GlyphFlag,
  glueOf,
  Insert,
  Kern,
  KernKind,
  LocalPar,
  Mark,
  MathEdge,
  MathKind,
  type NodeId,
  NodeType,
  NULL,
  nodeType,
  Penalty,
  payloadOf,
  Side,
  subtype,
  Unset,
} from "../../core/nodes/index.js";
import { print, printEscaped, printInt, printScaled, printText } from "../../core/print.js";
import { round, UNITY } from "../../core/scaled.js";
import { printCharacterOfGlyph, printFontOfGlyph } from "./fonts.js";
import {
  type Place,
  printFlexibility,
  printGlue,
  printLabelledInt,
  printLabelledScaled,
  printMark,
  printSize,
  startLine,
} from "./parts.js";
import { continueShortDisplay, resetShortDisplay } from "./short-display.js";

type Describer = (node: NodeId, place: Place) => void;

const GLUE_NAMES = `lineskip baselineskip parskip abovedisplayskip belowdisplayskip abovedisplayshortskip
belowdisplayshortskip leftskip rightskip topskip splittopskip tabskip spaceskip xspaceskip parfillskip mathsurroundskip
thinmuskip medmuskip thickmuskip`.split(/\s/);
const RULE_NAMES = ["rule", "box", "image", "norule", "userrule"];
const KERN_NOTES = [" (font)", "", " (accent)", " (italic)"];
const BOUNDARY_NAMES = ["noboundary", "boundary", "protrusionboundary", "wordboundary"];
const LARGEST_RATIO_SHOWN = 20000;

function describeGlyph(glyph: NodeId): void {
  printFontOfGlyph(glyph);
  printCharacterOfGlyph(glyph);
  if (!(subtype[glyph] & GlyphFlag.Ligature)) return;
  print(" (ligature ");
  if (subtype[glyph] & GlyphFlag.Left) printText("|");
  resetShortDisplay(Glyph.font[glyph]);
  continueShortDisplay(Glyph.components[glyph]);
  printText(subtype[glyph] & GlyphFlag.Right ? "|)" : ")");
}

function printGlueSetting(box: NodeId): void {
  const ratio = Box.glueSet[box];
  if (ratio === 0 || Box.glueSign[box] === GlueSign.Normal) return;
  print(Box.glueSign[box] === GlueSign.Shrinking ? ", glue set - " : ", glue set ");
  if (ratio > LARGEST_RATIO_SHOWN) printText(">");
  else if (ratio < -LARGEST_RATIO_SHOWN) print("< -");
  printFlexibility(
    round(UNITY * (Math.abs(ratio) > LARGEST_RATIO_SHOWN ? LARGEST_RATIO_SHOWN : ratio)),
    Box.glueOrder[box],
  );
}

function describeBox(box: NodeId, place: Place): void {
  printEscaped(nodeType[box] === NodeType.HList ? "hbox" : "vbox");
  printSize(box, false);
  printGlueSetting(box);
  if (Box.shift[box] !== 0) printLabelledScaled(", shifted ", Box.shift[box]);
  // The second name is what LuaTeX shows for a box that never got a direction.
  print(`, direction ${DIRECTION_NAMES[Box.direction[box]] ?? "+RTT"}`);
  place.showList(Box.list[box], `${place.prefix}.`);
}

function describeUnset(box: NodeId, place: Place): void {
  printEscaped("unsetbox");
  printSize(box, false);
  if (subtype[box] !== 0) {
    printLabelledInt(" (", subtype[box] + 1);
    print(" columns)");
  }
  if (Unset.stretch[box] !== 0) {
    print(", stretch ");
    printFlexibility(Unset.stretch[box], Box.glueOrder[box]);
  }
  if (Unset.shrink[box] !== 0) {
    print(", shrink ");
    printFlexibility(Unset.shrink[box], Box.glueSign[box]);
  }
  place.showList(Box.list[box], `${place.prefix}.`);
}

function describeRule(rule: NodeId): void {
  const name = RULE_NAMES[subtype[rule]];
  if (name !== undefined) printEscaped(name);
  printSize(rule, true, name === undefined ? "" : "(");
}

function describeInsert(insert: NodeId, place: Place): void {
  printEscaped("insert");
  printInt(subtype[insert]);
  printLabelledScaled(", natural size ", Insert.height[insert]);
  print("; split(");
  printGlue(glueOf(Insert.splitTopSkip[insert]));
  printText(",");
  printScaled(Insert.depth[insert]);
  printLabelledInt("); float cost ", Insert.cost[insert]);
  place.showList(Insert.list[insert], `${place.prefix}.`);
}

function printSetting(name: string, value: number): void {
  printEscaped(name);
  printText(`=${value}`);
}

function describeLocalPar(node: NodeId, place: Place): void {
  const prefix = `${place.prefix}.`;
  const showLocalBox = (name: string, box: NodeId): void => {
    startLine(prefix);
    printEscaped(name);
    if (box === NULL) print("=null");
    else place.showList(box, `${prefix}.`);
  };
  printEscaped("localpar");
  startLine(prefix);
  printSetting("localinterlinepenalty", LocalPar.interLinePenalty[node]);
  startLine(prefix);
  printSetting("localbrokenpenalty", LocalPar.brokenPenalty[node]);
  showLocalBox("localleftbox", LocalPar.leftBox[node]);
  showLocalBox("localrightbox", LocalPar.rightBox[node]);
}

function describeBoundary(node: NodeId): void {
  const kind = subtype[node];
  if (kind === BoundaryKind.Cancel) printEscaped(BOUNDARY_NAMES[kind]);
  else printSetting(BOUNDARY_NAMES[kind] ?? `boundary:${kind}`, Boundary.value[node]);
}

function describeLeaders(glue: NodeId, place: Place): void {
  printEscaped("");
  printText(["", "c", "x", "g"][subtype[glue] - GlueKind.Leaders] ?? "");
  print("leaders ");
  printGlue(glueOf(glue));
  place.showList(Glue.leader[glue], `${place.prefix}.`);
}

function describeGlue(glue: NodeId, place: Place): void {
  const kind = subtype[glue];
  if (kind >= GlueKind.Leaders) {
    describeLeaders(glue, place);
    return;
  }
  printEscaped("glue");
  if (kind !== GlueKind.User) {
    const name = kind === GlueKind.Conditional ? "nonscript" : kind === GlueKind.Mu ? "mskip" : GLUE_NAMES[kind - 1];
    printText("(");
    if (name === undefined) printEscaped(`muskip${kind - GLUE_NAMES.length - 1}`);
    else printEscaped(name);
    printText(")");
  }
  if (kind === GlueKind.Conditional) return;
  printText(" ");
  printGlue(glueOf(glue), kind === GlueKind.Mu ? "mu" : "");
}

function describeKern(kern: NodeId): void {
  const isMu = subtype[kern] === KernKind.Mu;
  printEscaped(isMu ? "mkern" : "kern");
  printScaled(Kern.width[kern]);
  if (nodeType[kern] === NodeType.MarginKern) print(subtype[kern] === Side.Left ? " (left margin)" : " (right margin)");
  else print(isMu ? "mu" : (KERN_NOTES[subtype[kern]] ?? ""));
}

function describeMath(math: NodeId): void {
  printEscaped(subtype[math] === MathKind.Begin ? "mathon" : "mathoff");
  const glue = glueOf(math);
  if (!isZeroGlue(glue)) {
    print(", glued ");
    printGlue(glue);
  } else if (MathEdge.surround[math] !== 0) printLabelledScaled(", surrounded ", MathEdge.surround[math]);
}

function describeDisc(disc: NodeId, place: Place): void {
  printEscaped("discretionary");
  printLabelledInt(" (penalty ", Disc.penalty[disc]);
  printText(")");
  place.showList(Disc.pre[disc], `${place.prefix}.< `);
  place.showList(Disc.post[disc], `${place.prefix}.> `);
  place.showList(Disc.replace[disc], `${place.prefix}.= `);
}

const DESCRIBERS: Readonly<Partial<Record<NodeType, Describer>>> = {
  [NodeType.Glyph]: describeGlyph,
  [NodeType.HList]: describeBox,
  [NodeType.VList]: describeBox,
  [NodeType.Unset]: describeUnset,
  [NodeType.Rule]: describeRule,
  [NodeType.Insert]: describeInsert,
  [NodeType.LocalPar]: describeLocalPar,
  [NodeType.Boundary]: describeBoundary,
  [NodeType.Glue]: describeGlue,
  [NodeType.Kern]: describeKern,
  [NodeType.MarginKern]: describeKern,
  [NodeType.Math]: describeMath,
  [NodeType.Disc]: describeDisc,
  [NodeType.Dir](node) {
    printEscaped(subtype[node] === DirKind.Cancel ? "enddir" : "begindir");
    printText(" ");
    print(DIRECTION_NAMES[Dir.direction[node]] ?? "");
  },
  [NodeType.Penalty](node) {
    printEscaped("penalty ");
    printInt(Penalty.value[node]);
  },
  [NodeType.Mark](node) {
    printEscaped("mark");
    if (Mark.class[node] !== 0) printText(`s${Mark.class[node]}`);
    printMark(payloadOf(node).mark);
  },
  [NodeType.Adjust](node, place) {
    printEscaped(subtype[node] === 0 ? "vadjust" : "vadjust pre ");
    place.showList(Adjust.list[node], `${place.prefix}.`);
  },
  [NodeType.GlueSpec](node) {
    print("<glue_spec ");
    printGlue(glueOf(node));
    print(">");
  },
};

export function describeNode(node: NodeId, place: Place): void {
  const describe = DESCRIBERS[nodeType[node]];
  if (describe === undefined) print("Unknown node type!");
  else describe(node, place);
}
