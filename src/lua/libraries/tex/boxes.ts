/** Box registers, shipping out, and box resources. */

import { fatalError } from "../../../core/errors.js";
import { type NodeId, NodeType, NULL, nodeType, Rule, subtype } from "../../../core/nodes/index.js";
import { schemaOf } from "../../../core/nodes/schema.js";
import { Slot, values } from "../../../core/parameters.js";
import { RUNNING } from "../../../core/scaled.js";
import { formOf } from "../../../pdf/document/forms.js";
import { PdfDim } from "../../../pdf/document/variables.js";
import { PackMode } from "../../../stages/packing/index.js";
import { assignBox, boxRegister, replaceBoxRegister } from "../../../tex/assign/slots.js";
import { newBoxResourceRule, saveBoxResource, shipOut } from "../../../tex/backend/index.js";
import { splitBox } from "../../../tex/boxes/index.js";
import { Cmd } from "../../../tex/commands.js";
import { commandOf, findControlSequence, modifierOf } from "../../../tex/tokens/control-sequences.js";
import {
  type Hash,
  integerOrZero,
  isNumber,
  type LuaResult,
  type LuaValue,
  NONE,
  runtimeError,
  toNumber,
} from "../../runtime/api.js";
import { soundList } from "../node/handles.js";
import { lendBox } from "../node/lent-lists.js";
import { checkNode, isNode, wrapNode } from "../node/userdata.js";
import { assignsGlobally, checkRegisterNumber, isRegisterNumber, procedure, toRounded, toWord } from "./arguments.js";

function boxNumber(key: LuaValue): number {
  if (isNumber(key)) return integerOrZero(key);
  const cs = typeof key === "string" ? findControlSequence(key) : 0;
  return commandOf[cs] === Cmd.CharGiven || commandOf[cs] === Cmd.MathGiven ? modifierOf[cs] : -1;
}

function checkBoxNumber(key: LuaValue, caller: string): number {
  if (typeof key !== "string" && !isNumber(key)) throw runtimeError("argument must be a string or a number");
  return checkRegisterNumber(boxNumber(key), caller);
}

const isBox = (node: NodeId): boolean => nodeType[node] === NodeType.HList || nodeType[node] === NodeType.VList;

function setBox(...args: LuaValue[]): LuaResult {
  const register = checkBoxNumber(args.at(-2), "setbox");
  const value = args.at(-1);
  if (value === true) return NONE;
  const box = isNode(value) ? checkNode(value) : NULL;
  if (box !== NULL && !isBox(box))
    throw runtimeError(`setbox: incompatible node type (${schemaOf(nodeType[box], subtype[box]).name})\n`);
  assignBox(Slot.Boxes + register, soundList(box), assignsGlobally(args, 2));
  return NONE;
}

function split(key: LuaValue, height: LuaValue, givenMode: LuaValue): LuaValue {
  const register = checkBoxNumber(key, "splitbox");
  if (toNumber(height) === undefined) return undefined;
  const mode = isNumber(givenMode) ? integerOrZero(givenMode) : givenMode === "exactly" ? 0 : 1;
  if (mode !== 0 && mode !== 1) throw runtimeError("wrong mode in splitbox");
  soundList(boxRegister(register));
  return wrapNode(splitBox(register, toRounded(height), mode === 0 ? PackMode.Exactly : PackMode.Additional));
}

function takeBox(key: LuaValue, caller: string): NodeId {
  const register = checkBoxNumber(key, caller);
  const box = soundList(boxRegister(register));
  replaceBoxRegister(register, NULL);
  return box;
}

function ship(key: LuaValue): void {
  const box = takeBox(key, "shipout");
  if (box === NULL) throw runtimeError("a void box cannot be shipped out");
  shipOut(box);
}

function saveResource(...[source, attributeText, resources, isImmediate, type, margin]: LuaValue[]): number {
  const box = isNumber(source) ? takeBox(source, "saveboxresource") : soundList(checkNode(source));
  if (box === NULL) fatalError("pdf backend", "xforms cannot be used with a void box or empty [h|v]list");
  if (!isBox(box)) fatalError("pdf backend", "xforms can only be used with a box or [h|v]list");
  const options = {
    attributes: typeof attributeText === "string" ? attributeText : "",
    resources: typeof resources === "string" ? resources : "",
    type: isNumber(type) ? toWord(type) : 0,
    margin: isNumber(margin) ? toWord(margin) : values[PdfDim.XFormMargin],
  };
  return saveBoxResource(box, options, isImmediate === true);
}

const FOUR_NILS: LuaResult = [undefined, undefined, undefined, undefined];

function useResource(number: LuaValue, ...size: LuaValue[]): LuaResult {
  if (!isNumber(number)) return FOUR_NILS;
  const [width, height, depth] = [0, 1, 2].map((i) => (isNumber(size[i]) ? toRounded(size[i]) : RUNNING));
  const rule = newBoxResourceRule(toWord(number), { width, height, depth });
  return [wrapNode(rule), Rule.width[rule], Rule.height[rule], Rule.depth[rule]];
}

export const boxFunctions: Hash = {
  isbox: (...args) => isRegisterNumber(boxNumber(args.at(-1))),
  getbox: (keyOrTable, key) => wrapNode(lendBox(checkBoxNumber(key ?? keyOrTable, "getbox"))),
  setbox: setBox,
  splitbox: split,
  shipout: procedure(ship),
  saveboxresource: saveResource,
  useboxresource: useResource,
  getboxresourcebox: (number) => wrapNode(formOf(toWord(number)).box),
  getboxresourcedimensions(number) {
    if (!isNumber(number)) return FOUR_NILS;
    const { width, height, depth, margin } = formOf(toWord(number));
    return [width, height, depth, margin];
  },
};
