/** Packing, measuring, glue and math layout. */

import {
  Box,
  Direction,
  Glue,
  GlueSign,
  link,
  type NodeId,
  NodeType,
  NULL,
  nodeType,
} from "../../../core/nodes/index.js";
import { Int, Slot, values } from "../../../core/parameters.js";
import { MAX_DIMEN } from "../../../core/scaled.js";
import { familyFont, makeExtensible, mlistToHlist } from "../../../stages/math/index.js";
import { hpack, naturalSize, PackMode, packing, vpack } from "../../../stages/packing/index.js";
import { interlineGlue } from "../../../stages/vertical-list.js";
import { assignBox } from "../../../tex/assign/slots.js";
import { Cmd } from "../../../tex/commands.js";
import { settleScriptSpace } from "../../../tex/math/parameters.js";
import { commandOf, findControlSequence, modifierOf } from "../../../tex/tokens/control-sequences.js";
import {
  checkInteger,
  checkPresent,
  float,
  type Hash,
  isNumber,
  isTruthy,
  type LuaResult,
  type LuaValue,
  NONE,
  numberOrZero,
  runtimeError,
} from "../../runtime/api.js";
import { detached, directionByName, directionByNumber, type Flavor } from "./field-access.js";
import { mathStyleOf } from "./field-tables.js";
import { liveHandle, orNil, soundList, toFont, toInt, toOrder, toScaled } from "./handles.js";
import { lendBox } from "./lent-lists.js";
import { nameOfNode } from "./names.js";
import { holdsGlue, isBox } from "./traits.js";
import { checkNode, checkNodeList, optionalNode, wrapNode } from "./userdata.js";

const MODE_NAMES = ["exactly", "additional", "cal_expand_ratio", "subst_ex_font"];
const MODES = [PackMode.Exactly, PackMode.Additional, PackMode.ExpandFonts, PackMode.ApplyExpansion];
const GLUE_PARTS = [Glue.width, Glue.stretch, Glue.shrink, Glue.stretchOrder, Glue.shrinkOrder];

function optionalDirection(value: LuaValue): Direction {
  if (typeof value === "string") return directionByName(value);
  return isNumber(value) ? directionByNumber(value) : Direction.Unset;
}

function packMode(value: LuaValue, names: readonly string[], isLenient: boolean): PackMode {
  const mode = typeof value === "string" ? names.indexOf(value) : isNumber(value) ? toInt(value) : 1;
  if (typeof value === "string" && mode < 0) {
    if (!isLenient) throw runtimeError("3rd argument should be either additional or exactly");
  } else if (isLenient && MODES[mode] === undefined) throw runtimeError("wrong mode in hpack");
  return MODES[mode] ?? PackMode.Additional;
}

function measure(
  head: NodeId,
  end: NodeId,
  set: number,
  sign: GlueSign,
  order: number,
  direction: Direction,
): LuaResult {
  const { width, height, depth } = naturalSize(soundList(head, end), end, set, sign, order, direction);
  return [width, height, depth];
}

function dimensions(flavor: Flavor, args: LuaValue[]): LuaResult {
  if (args.length === 0)
    throw runtimeError(`missing argument to 'dimensions' (${flavor.isDirect ? "direct " : ""}node expected)`);
  const hasGlueSetting = flavor.isDirect ? args.length > 3 : isNumber(args[0]);
  if (hasGlueSetting && args.length < 4) return undefined;
  const [set, sign, order, head, second, third] = hasGlueSetting ? args : [1, 0, 0, ...args];
  const isDirectionSecond = typeof second === "string";
  const direction = optionalDirection(third ?? (isDirectionSecond ? second : undefined));
  const end = isDirectionSecond ? NULL : flavor.optional(second);
  return measure(flavor.node(head), end, numberOrZero(set), toInt(sign), toInt(order), direction);
}

function effectiveGlue(glue: NodeId, box: NodeId, isRounded: boolean): LuaResult {
  if (nodeType[glue] !== NodeType.Glue) return undefined;
  if (!isBox(nodeType[box])) return Glue.width[glue];
  let width = Glue.width[glue];
  if (Box.glueSign[box] === GlueSign.Stretching && Glue.stretchOrder[glue] === Box.glueOrder[box]) {
    width += Glue.stretch[glue] * Box.glueSet[box];
  } else if (Box.glueSign[box] === GlueSign.Shrinking && Glue.shrinkOrder[glue] === Box.glueOrder[box]) {
    width -= Glue.shrink[glue] * Box.glueSet[box];
  }
  return isRounded ? Math.sign(width) * Math.round(Math.abs(width)) + 0 : float(width);
}

function glueFunctions(flavor: Flavor): Hash {
  const notGlue = (): LuaResult => {
    if (flavor.isDirect) return NONE;
    throw runtimeError("glue (spec) or list expected");
  };
  return {
    getglue(value) {
      const node = flavor.node(value);
      if (isBox(nodeType[node])) return [float(Box.glueSet[node]), Box.glueOrder[node], Box.glueSign[node]];
      return holdsGlue(nodeType[node]) ? GLUE_PARTS.map((part) => part[node]) : notGlue();
    },
    setglue(value, ...parts) {
      const node = flavor.node(value);
      if (holdsGlue(nodeType[node])) {
        for (let i = 0; i < GLUE_PARTS.length; i++)
          GLUE_PARTS[i][node] = i < 3 ? toScaled(parts[i]) : toOrder(parts[i]);
      } else if (isBox(nodeType[node])) {
        Box.glueSet[node] = numberOrZero(parts[0]);
        Box.glueOrder[node] = toInt(parts[1]);
        Box.glueSign[node] = toInt(parts[2]);
      }
      return NONE;
    },
    is_zero_glue(value) {
      const node = flavor.node(value);
      if (isBox(nodeType[node])) return Box.glueSet[node] === 0 && (Box.glueOrder[node] | Box.glueSign[node]) === 0;
      return holdsGlue(nodeType[node]) ? (Glue.width[node] | Glue.stretch[node] | Glue.shrink[node]) === 0 : notGlue();
    },
    effective_glue: (glue, box, isRounded) => effectiveGlue(flavor.link(glue), flavor.link(box), isTruthy(isRounded)),
  };
}

export function boxFunctions(flavor: Flavor): Hash {
  const { node: required, wrap } = flavor;
  return {
    ...glueFunctions(flavor),
    hpack(head, size, mode, direction) {
      const list = soundList(required(head));
      const box = hpack(
        list,
        toScaled(size),
        packMode(mode, MODE_NAMES, !flavor.isDirect),
        optionalDirection(direction),
      );
      return [wrap(box), packing.lastBadness];
    },
    vpack(head, size, mode, direction) {
      const list = soundList(required(head));
      const way = typeof mode === "string" ? optionalDirection(direction) : Direction.Unset;
      const box = vpack(list, toScaled(size), packMode(mode, MODE_NAMES.slice(0, 2), false), MAX_DIMEN, way);
      return [wrap(box), packing.lastBadness];
    },
    dimensions: (...args) => dimensions(flavor, args),
    rangedimensions(...args) {
      if (args.length < 2) {
        throw runtimeError(
          `missing argument to 'rangedimensions' (2 or more ${flavor.isDirect ? "direct " : ""}nodes expected)`,
        );
      }
      const box = required(args[0]);
      const [head, end] = [required(args[1]), flavor.optional(args[2])];
      if (!isBox(nodeType[box]) && nodeType[box] !== NodeType.Unset)
        throw runtimeError("a box is expected as the parent");
      return measure(head, end, Box.glueSet[box], Box.glueSign[box], Box.glueOrder[box], Box.direction[box]);
    },
    prepend_prevdepth(value, prevDepth) {
      const box = required(value);
      // In LuaTeX 1.15 the direct form refuses exactly the nodes that it is meant for.
      if (box === NULL || isBox(nodeType[box]) === flavor.isDirect) return undefined;
      const glue = interlineGlue(box, toInt(prevDepth));
      if (glue !== NULL) link(glue, box);
      return [wrap(glue || box), Box.depth[box]];
    },
  };
}

export const mathFunctions = (): Hash => ({
  family_font: (family, size) => familyFont(checkInteger(family, 1) & 255, Math.min(Math.max(toInt(size), 0), 2)),
  mlist_to_hlist(...args) {
    const head = checkNode(args[0]);
    checkPresent(args.length, 3);
    settleScriptSpace();
    return wrapNode(detached(mlistToHlist(checkNodeList(wrapNode(head)), mathStyleOf(args[1]), isTruthy(args[2]))));
  },
  make_extensible(...args) {
    if (args.length < 3) return undefined;
    const [font, char, size, overlap = 65536] = args.slice(0, 4).map(toInt);
    return wrapNode(makeExtensible(toFont(font), char, size, overlap, isTruthy(args[4]), optionalNode(args[5])));
  },
});

function registerNumber(value: LuaValue, action: string): number {
  if (typeof value !== "string" && !isNumber(value)) throw runtimeError("argument must be a string or a number");
  let register = toInt(value);
  if (typeof value === "string") {
    const cs = findControlSequence(value);
    register = commandOf[cs] === Cmd.CharGiven || commandOf[cs] === Cmd.MathGiven ? modifierOf[cs] : -1;
  }
  if (register < 0 || register > 65535) throw runtimeError(`incorrect index value ${register} for tex.${action}()`);
  return register;
}

export const registerFunctions = (): Hash => ({
  getbox: (...args) => orNil(lendBox(registerNumber(args.at(-1), "getbox"))),
  setbox(...args) {
    const register = registerNumber(args.at(-2), "setbox");
    if (args.at(-1) === true) return NONE;
    const box = liveHandle(args.at(-1));
    if (box !== NULL && !isBox(nodeType[box]))
      throw runtimeError(`setbox: incompatible node type (${nameOfNode(box)})\n`);
    const isGlobal = (args.length === 3 && args[0] === "global") || values[Int.GlobalDefs] > 0;
    assignBox(Slot.Boxes + register, soundList(box), isGlobal);
    return NONE;
  },
});
