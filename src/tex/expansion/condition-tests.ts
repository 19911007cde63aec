// @kernel
/** The tests of the conditionals (§501). */
import type { Real } from "../../core/kernel.js";
import { NodeType, NULL, nodeType } from "../../core/nodes/index.js";
import { characterExists } from "../../fonts/store.js";
import { boxRegister } from "../assign/slots.js";
import { Catcode, Cmd, Modifier } from "../commands.js";
import { current } from "../current.js";
import { getTokenEvenIfOuter } from "../input/next-token.js";
import { backError } from "../input/stack.js";
import { isStreamClosed } from "../io/read.js";
import { describeCommand } from "../meaning.js";
import { inHorizontalMode, inMathMode, inVerticalMode, nest } from "../nest.js";
import { definePrimitives } from "../primitives.js";
import {
  getNonBlank,
  getXToken,
  scanCharacterCode,
  scanDimen,
  scanFont,
  scanInt,
  scanReadStream,
  scanRegisterNumber,
} from "../scanning/index.js";
import { characterOf, isActive } from "../tokens/control-sequences.js";
import { areListsEqual } from "../tokens/memory.js";
import { text } from "../tokens/text.js";
import { CHARACTER_MASK, COMMAND_SHIFT, Token } from "../tokens/token.js";
import { Test } from "./condition-stack.js";
import { isCsnameDefined } from "./csname.js";
import { scanPrimitiveName } from "./primitive-escape.js";

definePrimitives("tex", Cmd.IfTest, {
  if: Test.Char,
  ifcat: Test.Cat,
  ifnum: Test.Num,
  ifdim: Test.Dim,
  ifodd: Test.Odd,
  ifvmode: Test.VMode,
  ifhmode: Test.HMode,
  ifmmode: Test.MMode,
  ifinner: Test.Inner,
  ifvoid: Test.Void,
  ifhbox: Test.HBox,
  ifvbox: Test.VBox,
  ifx: Test.X,
  ifeof: Test.Eof,
  iftrue: Test.True,
  iffalse: Test.False,
  ifcase: Test.Case,
});
definePrimitives("etex", Cmd.IfTest, { ifdefined: Test.Defined, ifcsname: Test.CsName, iffontchar: Test.FontChar });
definePrimitives("luatex", Cmd.IfTest, {
  ifincsname: Test.InCsName,
  ifprimitive: Test.Primitive,
  ifabsnum: Test.AbsNum,
  ifabsdim: Test.AbsDim,
  ifcondition: Test.Condition,
});

export function evaluateTest(test: Test): boolean {
  switch (test) {
    case Test.X:
      return haveSameMeaning();
    case Test.True:
      return true;
    case Test.False:
      return false;
    case Test.Num:
      return compare(scanInt(), scanRelation(test), scanInt());
    case Test.Char:
      return (scanDifference() & CHARACTER_MASK) === 0;
    case Test.Cat:
      return scanDifference() >> COMMAND_SHIFT === 0;
    case Test.Dim:
      return compare(scanDimen(), scanRelation(test), scanDimen());
    case Test.CsName:
      return isCsnameDefined();
    case Test.Defined:
      return getTokenEvenIfOuter() !== Cmd.Undefined;
    default:
      return evaluateUncommonTest(test);
  }
}

function evaluateUncommonTest(test: Test): boolean {
  switch (test) {
    case Test.Odd:
      return (scanInt() & 1) === 1;
    case Test.VMode:
      return inVerticalMode();
    case Test.HMode:
      return inHorizontalMode();
    case Test.MMode:
      return inMathMode();
    case Test.Inner:
      return nest.list.mode < 0;
    case Test.Void:
      return boxRegister(scanRegisterNumber()) === NULL;
    case Test.HBox:
    case Test.VBox: {
      const box = boxRegister(scanRegisterNumber());
      return box !== NULL && nodeType[box] === (test === Test.HBox ? NodeType.HList : NodeType.VList);
    }
    case Test.Eof:
      return isStreamClosed(scanReadStream());
    case Test.FontChar:
      return characterExists(scanFont(), scanCharacterCode());
    case Test.InCsName:
      return text.csnameDepth > 0;
    case Test.Primitive:
      return isStillPrimitive();
    case Test.AbsNum:
      return compare(Math.abs(scanInt()), scanRelation(test), Math.abs(scanInt()));
    case Test.AbsDim:
      return compare(Math.abs(scanDimen()), scanRelation(test), Math.abs(scanDimen()));
    default:
      return false;
  }
}

function isStillPrimitive(): boolean {
  const primitive = scanPrimitiveName();
  return primitive?.cmd === current.cmd && primitive.modifier === current.chr;
}

/** -1 for `<`, 0 for `=`, 1 for `>`. */
function scanRelation(test: Test): number {
  getNonBlank();
  const relation = current.token - (Token.Other + 0x3d);
  if (relation >= -1 && relation <= 1) return relation;
  backError(
    `Missing = inserted for ${describeCommand(Cmd.IfTest, test)}`,
    "I was expecting to see `<', `=', or `>'. Didn't.",
  );
  return 0;
}

function compare(left: Real, relation: number, right: Real): boolean {
  return relation === 0 ? left === right : relation < 0 ? left < right : left > right;
}

/** The next unexpandable token as a character token. All tokens that are not like characters are alike. */
function scanCharacterMeaning(): number {
  const cmd = getXToken();
  if (cmd === Cmd.Relax && current.chr === Modifier.NotExpanded && isActive(current.cs)) {
    return (Catcode.Active << COMMAND_SHIFT) + characterOf(current.cs);
  }
  return cmd > Cmd.Other || current.chr >= Modifier.Relax ? Modifier.Relax : (cmd << COMMAND_SHIFT) + current.chr;
}

/** The bits in which the next two tokens differ as characters. */
function scanDifference(): number {
  const first = scanCharacterMeaning();
  return first ^ scanCharacterMeaning();
}

function haveSameMeaning(): boolean {
  const cmd = getTokenEvenIfOuter();
  const modifier = current.chr;
  if (getTokenEvenIfOuter() !== cmd) return false;
  return cmd < Cmd.Call ? current.chr === modifier : areListsEqual(modifier, current.chr);
}
