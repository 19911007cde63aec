/** Walks a box and everything inside it (tex.web §619 and §629), in any of the four directions. */
import { fatalError } from "../../core/errors.js";
import {
  Box,
  Direction,
  Disc,
  DiscKind,
  GlueKind,
  Kern,
  link,
  MathEdge,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import { type Turn, turn } from "./direction-changes.js";
import { areOpposite, areParallel, Frame, pen, stacksAlong } from "./frame.js";
import { hasGlue, shipGlyphs } from "./glyphs.js";
import { shipHorizontalLeaders, shipVerticalLeaders } from "./leaders.js";
import { shipRuleInLine, shipRuleInStack } from "./rules.js";

/** Ships out a box that has its reference point here. */
export function shipOutermostBox(box: NodeId, x: Scaled, y: Scaled): void {
  if (nodeType[box] > NodeType.VList) fatalError("pdf backend", "no vlist or hlist in (xform) shipout");
  pen.x = pen.shippedX = x;
  pen.y = pen.shippedY = y;
  pen.level = -1;
  pen.isInLeaders = false;
  shipBox(box);
  pen.x = x;
  pen.y = y;
}

/** Ships a box whose reference point is at the pen. */
export function shipBox(box: NodeId): void {
  const frame = new Frame(box);
  const isVertical = nodeType[box] === NodeType.VList;
  if (isVertical) frame.v = 0 - Box.height[box];
  pen.level = frame.level;
  pen.device.enterBox(frame);
  pen.observer?.enterBox(frame);
  if (isVertical) shipVerticalList(frame);
  else shipHorizontalList(frame);
  pen.observer?.leaveBox(frame);
  pen.device.leaveBox(frame);
  pen.level = frame.level - 1;
}

function shipWhatsit(frame: Frame, node: NodeId): void {
  frame.movePen(frame.h, frame.v);
  pen.device.whatsit(node, frame);
}

function shipHorizontalList(frame: Frame): void {
  let turns: Turn[] | undefined;
  for (let node = Box.list[frame.box]; node !== NULL; node = next[node]) {
    switch (nodeType[node]) {
      case NodeType.Glyph:
        node = shipGlyphs(frame, node);
        if (pen.observer && (next[node] === NULL || nodeType[next[node]] !== NodeType.Glyph))
          pen.observer.textEnd(frame);
        break;
      case NodeType.HList:
      case NodeType.VList:
        shipBoxInLine(frame, node);
        break;
      case NodeType.Glue:
        if (subtype[node] >= GlueKind.Leaders) shipHorizontalLeaders(frame, node, frame.setGlue(node));
        else {
          frame.h += frame.setGlue(node);
          pen.observer?.glueOrRule(frame, node);
        }
        break;
      case NodeType.Kern:
        pen.observer?.kern(frame, node);
        frame.h += Kern.width[node] + Kern.expansion[node];
        break;
      case NodeType.MarginKern:
        frame.h += Kern.width[node];
        break;
      case NodeType.Math:
        pen.observer?.math(frame, node);
        frame.h += hasGlue(node) ? frame.setGlue(node) : MathEdge.surround[node];
        break;
      case NodeType.Disc:
        releaseReplacement(node);
        break;
      case NodeType.Rule:
        shipRuleInLine(frame, node);
        pen.observer?.glueOrRule(frame, node);
        break;
      case NodeType.Dir:
        turn(frame, node, (turns ??= []));
        break;
      case NodeType.Whatsit:
        shipWhatsit(frame, node);
    }
  }
}

/** Moves a discretionary's unbroken text into the list that holds it. */
function releaseReplacement(disc: NodeId): void {
  const replacement = Disc.replace[disc];
  if (replacement === NULL || subtype[disc] === DiscKind.Second) return;
  link(tailOf(replacement), next[disc]);
  link(disc, replacement);
  Disc.replace[disc] = NULL;
}

/** The room that a box takes along a line of this direction. */
export function lengthInLine(box: NodeId, direction: Direction): Scaled {
  return areParallel(Box.direction[box], direction) ? Box.width[box] : Box.height[box] + Box.depth[box];
}

/** How far along the enclosing box's lines a box's reference point lies from its near edge. */
export function referenceOffset(box: NodeId, outer: Direction): Scaled {
  const inner = Box.direction[box];
  if (areParallel(inner, outer)) return areOpposite(inner, outer) ? Box.width[box] : 0;
  return stacksAlong(inner, outer) ? Box.height[box] : Box.depth[box];
}

/** How far below the baseline a box's reference point lies, if the box is centred on it. */
export function centringOffset(box: NodeId, outer: Direction): Scaled {
  if (areParallel(Box.direction[box], outer)) return 0;
  return (Box.width[box] / (stacksAlong(outer, Box.direction[box]) ? -2 : 2)) | 0;
}

function baselineOffset(box: NodeId, outer: Direction): Scaled {
  if (outer === Direction.RTT) return centringOffset(box, outer);
  return stacksAlong(outer, Box.direction[box]) ? 0 - Box.width[box] : 0;
}

function shipBoxInLine(frame: Frame, box: NodeId): void {
  const { direction } = frame;
  if (Box.list[box] !== NULL) {
    frame.movePen(frame.h + referenceOffset(box, direction), baselineOffset(box, direction) + Box.shift[box]);
    shipBox(box);
  } else pen.observer?.emptyBox(frame, box);
  frame.h += lengthInLine(box, direction);
}

function shipBoxInStack(frame: Frame, box: NodeId): void {
  const { direction } = frame;
  const isParallel = areParallel(Box.direction[box], direction);
  if (Box.list[box] !== NULL) {
    const below = isParallel ? Box.height[box] : stacksAlong(direction, Box.direction[box]) ? 0 : Box.width[box];
    frame.movePen(referenceOffset(box, direction) + Box.shift[box], frame.v + below);
    shipBox(box);
  }
  frame.v += isParallel ? Box.height[box] + Box.depth[box] : Box.width[box];
  if (Box.list[box] === NULL) pen.observer?.emptyBox(frame, box);
}

function shipVerticalList(frame: Frame): void {
  for (let node = Box.list[frame.box]; node !== NULL; node = next[node]) {
    switch (nodeType[node]) {
      case NodeType.HList:
      case NodeType.VList:
        shipBoxInStack(frame, node);
        break;
      case NodeType.Glue:
        if (subtype[node] >= GlueKind.Leaders) shipVerticalLeaders(frame, node, frame.setGlue(node));
        else frame.v += frame.setGlue(node);
        break;
      case NodeType.Kern:
        frame.v += Kern.width[node];
        break;
      case NodeType.Rule:
        shipRuleInStack(frame, node);
        break;
      case NodeType.Whatsit:
        shipWhatsit(frame, node);
        break;
      case NodeType.Glyph:
      case NodeType.Disc:
        fatalError("shipout", "a vertical list holds a glyph or a discretionary");
    }
  }
}
