// @kernel
/** Reading, assigning and calculating with numeric registers and parameters (§1236). */
import { reportError } from "../../core/errors.js";
import { GLUE_WORDS, glueAt, muSkipSlot, Slot, skipSlot, values } from "../../core/parameters.js";
import { escapeText } from "../../core/print.js";
import { MAX_DIMEN, MAX_INTEGER } from "../../core/scaled.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { describeCommand } from "../meaning.js";
import { definePrimitives, Level, onAssign, onDescribe, onRead } from "../primitives.js";
import { combineGlue, mapGlue } from "../scanning/expressions.js";
import {
  getXToken,
  glueValue,
  intValue,
  scanDimen,
  scanGlue,
  scanInt,
  scanKeyword,
  scanOptionalEquals,
  scanRegisterNumber,
  valueOfLevel,
} from "../scanning/index.js";
import { assignParameter } from "./parameters.js";
import { assignAttribute, assignGlue } from "./slots.js";

definePrimitives("tex", Cmd.Register, { count: Level.Int, dimen: Level.Dimen, skip: Level.Glue, muskip: Level.MuGlue });
definePrimitives("luatex", Cmd.Register, { attribute: Level.Attribute });
definePrimitives("tex", Cmd.Advance, { advance: 0 });
definePrimitives("tex", Cmd.Multiply, { multiply: 0 });
definePrimitives("tex", Cmd.Divide, { divide: 0 });

const isGlue = (level: Level): level is Level.Glue | Level.MuGlue => level >= Level.Glue;

export function registerSlot(level: Level, register: number): number {
  if (level === Level.Int) return Slot.Counts + register;
  if (level === Level.Dimen) return Slot.Dimens + register;
  if (level === Level.Attribute) return Slot.Attributes + register;
  return level === Level.Glue ? skipSlot(register) : muSkipSlot(register);
}

function scanNumber(level: Level): number {
  return level === Level.Dimen ? scanDimen() : scanInt();
}

function assignNumber(level: Level, slot: number, value: number, isGlobal: boolean): void {
  if (level === Level.Attribute) assignAttribute(slot - Slot.Attributes, value, isGlobal);
  else assignParameter(slot, value, isGlobal);
}

export function scanAndAssignNumber(level: Level, slot: number, isGlobal: boolean): void {
  scanOptionalEquals();
  if (isGlue(level)) assignGlue(slot, scanGlue(level), isGlobal);
  else assignNumber(level, slot, scanNumber(level), isGlobal);
}

onAssign(Cmd.Register, (level, isGlobal) =>
  scanAndAssignNumber(level, registerSlot(level, scanRegisterNumber()), isGlobal),
);

onRead(Cmd.AssignAttr, (slot) => intValue(values[slot]));
onRead(Cmd.AssignGlue, (slot) => glueValue(glueAt(slot)));
onRead(Cmd.AssignMuGlue, (slot) => glueValue(glueAt(slot), Level.MuGlue));
onRead(Cmd.Register, (level) => {
  const slot = registerSlot(level, scanRegisterNumber());
  return isGlue(level) ? glueValue(glueAt(slot), level) : valueOfLevel(level, values[slot]);
});

function describeRegisters(cmd: Cmd, name: string, first: number, words = 1): void {
  onDescribe(cmd, (slot) => (slot < first ? undefined : `${escapeText()}${name}${(slot - first) / words}`));
}

describeRegisters(Cmd.AssignInt, "count", Slot.Counts);
describeRegisters(Cmd.AssignAttr, "attribute", Slot.Attributes);
describeRegisters(Cmd.AssignDimen, "dimen", Slot.Dimens);
describeRegisters(Cmd.AssignToks, "toks", Slot.TokenRegisters);
describeRegisters(Cmd.AssignGlue, "skip", Slot.Skips, GLUE_WORDS);
describeRegisters(Cmd.AssignMuGlue, "muskip", Slot.MuSkips, GLUE_WORDS);

function advance(level: Level, slot: number, isGlobal: boolean): void {
  if (isGlue(level)) {
    const increment = scanGlue(level);
    assignGlue(
      slot,
      combineGlue(increment, glueAt(slot), (left, right) => (left + right) | 0),
      isGlobal,
    );
  } else assignNumber(level, slot, (scanNumber(level) + values[slot]) | 0, isGlobal);
}

function multiplyOrDivide(isProduct: boolean, level: Level, slot: number, isGlobal: boolean): void {
  const operand = scanInt();
  const limit = level <= Level.Attribute ? MAX_INTEGER : MAX_DIMEN;
  const words = isGlue(level) ? 3 : 1;
  let overflows = !isProduct && operand === 0;
  for (let i = 0; i < words && isProduct; i++) overflows ||= Math.abs(values[slot + i] * operand) > limit;
  if (overflows) {
    reportError(
      "Arithmetic overflow",
      "I can't carry out that multiplication or division,",
      "since the result is out of range.",
    );
  } else if (isGlue(level))
    assignGlue(
      slot,
      mapGlue(glueAt(slot), (amount) => apply(isProduct, amount, operand)),
      isGlobal,
    );
  else assignNumber(level, slot, apply(isProduct, values[slot], operand), isGlobal);
}

function apply(isProduct: boolean, value: number, operand: number): number {
  return isProduct ? Math.imul(value, operand) : (value / operand) | 0;
}

/** `\advance`, `\multiply` or `\divide`. */
export function calculate(operation: Cmd, isGlobal: boolean): void {
  const cmd = getXToken();
  const isNamed = cmd >= Cmd.AssignInt && cmd <= Cmd.AssignMuGlue;
  if (!isNamed && cmd !== Cmd.Register) {
    reportError(
      `You can't use \`${describeCommand(cmd, current.chr)}' after ${describeCommand(operation, 0)}`,
      "I'm forgetting what you said and not changing anything.",
    );
    return;
  }
  const level: Level = isNamed ? cmd - Cmd.AssignInt : current.chr;
  const slot = isNamed ? current.chr : registerSlot(level, scanRegisterNumber());
  scanKeyword("by");
  if (operation === Cmd.Advance) advance(level, slot, isGlobal);
  else multiplyOrDivide(operation === Cmd.Multiply, level, slot, isGlobal);
}
