/** `tex.get` and `tex.set`, which also serve the fields of `tex`: parameters and queries by their primitives' names. */

import type { ByteString } from "../../../core/bytes.js";
import { glueSpec } from "../../../core/glue.js";
import { glueOf, newGlueSpecNode } from "../../../core/nodes/index.js";
import { Shape, values } from "../../../core/parameters.js";
import { banner, LUATEX_REVISION } from "../../../core/version.js";
import { assignParameter } from "../../../tex/assign/parameters.js";
import { assignGlue, assignList } from "../../../tex/assign/slots.js";
import { Cmd, Conversion, Query } from "../../../tex/commands.js";
import { randomStream } from "../../../tex/expansion/random-numbers.js";
import { formatQuantity } from "../../../tex/expansion/the.js";
import { job, shownJobName } from "../../../tex/job.js";
import { inMathMode, nest } from "../../../tex/nest.js";
import { shapeAt } from "../../../tex/paragraphs/index.js";
import { allPrimitives, Level, type Primitive } from "../../../tex/primitives.js";
import { quantity } from "../../../tex/scanning/index.js";
import { readQuantity } from "../../../tex/scanning/quantities.js";
import { commandOf, modifierOf } from "../../../tex/tokens/control-sequences.js";
import { listToString } from "../../../tex/tokens/text.js";
import { isNumber, type LuaResult, LuaTable, type LuaValue, NONE, runtimeError } from "../../runtime/api.js";
import { checkNode, wrapNode } from "../node/userdata.js";
import { knownControlSequence } from "../token/definitions.js";
import { storeText } from "../token/text.js";
import { toDimension, toRounded, toWord } from "./arguments.js";
import { readListField } from "./nest.js";
import { OLD_TOKEN_PARAMETERS, readOldName } from "./old-names.js";
import { glueResults } from "./registers.js";

const CONVERSIONS: Readonly<Partial<Record<Conversion, () => ByteString>>> = {
  [Conversion.JobName]: () => (job.name === undefined ? "" : shownJobName()),
  [Conversion.FormatName]: () => job.formatName,
  [Conversion.Banner]: banner,
  [Conversion.Revision]: () => LUATEX_REVISION,
  [Conversion.ETeXVersion]: () => "2.2",
  [Conversion.ETeXRevision]: () => ".2",
  [Conversion.NormalDeviate]: () => String(randomStream().normal()),
  [Conversion.MathStyle]: () => String(inMathMode() ? nest.list.mathStyle : -1),
};

/** Glue is a node, or with `wantsAll` its five numbers or its width. */
function quantityForLua(cmd: Cmd, modifier: number, wantsAll: LuaValue): LuaResult {
  const value = readQuantity(cmd, modifier, Level.Tokens);
  const { level, glue } = quantity;
  if (level <= Level.Dimen) return value;
  if (level === Level.Tokens) return listToString(value);
  if (level === Level.Direction) return formatQuantity(value);
  if (wantsAll === undefined) return wrapNode(newGlueSpecNode(glue));
  return wantsAll ? glueResults(glue) : glue.width;
}

function readShape(slot: Shape): LuaValue {
  const items = shapeAt(slot);
  if (items === undefined) return undefined;
  // LuaTeX stops soon after half of an array of penalties.
  if (slot !== Shape.ParShape) return new LuaTable([...items, 0].slice(0, (items.length >> 1) + 2));
  return new LuaTable(
    Array.from({ length: items.length / 2 }, (_, i) => new LuaTable([items[2 * i], items[2 * i + 1]])),
  );
}

function readPrimitive({ name, cmd, modifier }: Primitive, wantsAll: LuaValue): LuaResult {
  switch (cmd) {
    case Cmd.AssignInt:
    case Cmd.AssignDimen:
      return values[modifier];
    case Cmd.SetAux:
    case Cmd.SetPrevGraf:
      return readListField(nest.list, name);
    case Cmd.AssignToks:
    case Cmd.AssignGlue:
    case Cmd.AssignMuGlue:
    case Cmd.AssignDir:
    case Cmd.AssignDirection:
    case Cmd.SetPageInt:
    case Cmd.SetPageDimen:
      return quantityForLua(cmd, modifier, wantsAll);
    case Cmd.LastItem:
      // The later queries need operands.
      return modifier <= Query.IfBranch ? quantityForLua(cmd, modifier, undefined) : undefined;
    case Cmd.Convert:
      return CONVERSIONS[modifier as Conversion]?.();
    default:
      return cmd === Cmd.SetTexShape || cmd === Cmd.SetEtexShape ? readShape(modifier) : undefined;
  }
}

export function getParameter(name: LuaValue, wantsAll?: LuaValue): LuaResult {
  const primitive = allPrimitives().get(name as string);
  return primitive === undefined ? readOldName(name) : readPrimitive(primitive, wantsAll);
}

function checked<Value>(value: Value | undefined): Value {
  if (value === undefined) throw runtimeError("unsupported value type");
  return value;
}

const checkedNumber = (value: LuaValue): LuaValue => checked(isNumber(value) ? value : undefined);

function assignSlot(cmd: Cmd, slot: number, value: LuaValue, isGlobal: boolean): boolean {
  if (cmd === Cmd.AssignInt) assignParameter(slot, toWord(checkedNumber(value)), isGlobal);
  else if (cmd === Cmd.AssignDimen) assignParameter(slot, checked(toDimension(value)), isGlobal);
  else if (cmd === Cmd.AssignToks)
    assignList(slot, checked(typeof value === "string" ? storeText(value) : undefined), isGlobal);
  else if (cmd === Cmd.AssignGlue)
    assignGlue(slot, isNumber(value) ? glueSpec(toRounded(value)) : glueOf(checkNode(value)));
  else return false;
  return true;
}

/** Returns false if the name is no parameter. It is the name's present meaning that counts. */
function setParameter(name: string, value: LuaValue, isGlobal: boolean): boolean {
  if (name === "prevdepth") nest.list.prevDepth = checked(toDimension(value));
  else if (name === "prevgraf") nest.list.prevGraf = toWord(checkedNumber(value));
  else if (name === "spacefactor") nest.list.spaceFactor = toRounded(checkedNumber(value));
  else if (allPrimitives().has(name)) {
    const cs = knownControlSequence(name);
    return assignSlot(commandOf[cs], modifierOf[cs], value, isGlobal);
  } else {
    const slot = OLD_TOKEN_PARAMETERS.get(name);
    return slot !== undefined && assignSlot(Cmd.AssignToks, slot, value, isGlobal);
  }
  return true;
}

export function setField(...args: LuaValue[]): LuaResult {
  const [owner, name, value] = [args.at(-3), args.at(-2), args.at(-1)];
  const isParameter = typeof name === "string" && setParameter(name, value, owner === "global");
  if (!isParameter && owner instanceof LuaTable && name !== undefined) owner.set(name, value);
  return NONE;
}

export function getField(...args: LuaValue[]): LuaResult {
  const wantsAll = args.length > 1 && typeof args.at(-1) === "boolean" ? args.pop() : undefined;
  return getParameter(args.at(-1), wantsAll);
}
