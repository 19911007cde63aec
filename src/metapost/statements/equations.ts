/** Equations and assignments. A chain of them is done from right to left, and each gives its right side. */
import { describeTokens, describeValue } from "../display.js";
import { checkOverflow, complain, reportError, showValue } from "../errors.js";
import { equateNumerics, type Numeric } from "../linear.js";
import { EPSILON, formatNumber, warningLimit } from "../numbers/arithmetic.js";
import { trace } from "../printing.js";
import { type Internal, mp } from "../state.js";
import { advance } from "../syntax/expansion.js";
import { scanExpression } from "../syntax/expressions.js";
import { isAt } from "../syntax/input.js";
import { promotePair } from "../syntax/paths.js";
import { reportObliterated } from "../syntax/primaries.js";
import { Command, type Token } from "../syntax/tokens.js";
import {
  copy,
  isKnownTuple,
  isNumeric,
  isPair,
  release,
  resolve,
  type Target,
  Tuple,
  Type,
  typeName,
  typeOf,
  Unknown,
  type Value,
} from "../values.js";
import { findVariable, type Variable } from "../variables.js";

const IGNORING = "But don't worry; continue and I'll just ignore it.";
const CONTRADICTION = `The equation I just read contradicts what was said before.\n${IGNORING}`;

function reportRedundant(): void {
  complain(
    "Redundant equation",
    "I already knew that this equation was true.\nBut perhaps no harm has been done; let's continue.",
  );
}

function equateParts(left: Numeric, right: Numeric, isWhole: boolean): void {
  const error = equateNumerics(left, right);
  if (error === undefined) return;
  if (Math.abs(error) > (mp.isScaled ? 64 * EPSILON : 0.001))
    complain(`Inconsistent equation (off by ${formatNumber(error)})`, CONTRADICTION);
  else if (isWhole) reportRedundant();
}

const wantedType = (value: Value): Type => (value instanceof Unknown ? value.wanted : typeOf(value));

/** Booleans, strings, pens, paths or pictures of one type. */
function equateWholes(left: Value, right: Value): void {
  if (left instanceof Unknown && left !== right) left.equal = right;
  else if (right instanceof Unknown && left !== right) right.equal = left;
  else if (typeof left === "object" && !(left instanceof Unknown))
    complain(
      "Redundant or inconsistent equation",
      `An equation between already-known quantities can't help.\n${IGNORING}`,
    );
  else if (left === right) reportRedundant();
  else complain("Inconsistent equation", CONTRADICTION);
}

/** Uses up the left side, and gives the right one. */
function equate(left: Value, written: Value): Value {
  const right = left instanceof Unknown && left.wanted === Type.Path ? promotePair(written) : written;
  if (isNumeric(left) && isNumeric(right)) equateParts(left, right, true);
  else if (left instanceof Tuple && right instanceof Tuple && left.type === right.type)
    for (let i = left.parts.length - 1; i >= 0; i--) equateParts(left.parts[i], right.parts[i], false);
  else if (wantedType(left) === wantedType(right) && wantedType(left) >= Type.Boolean) equateWholes(left, right);
  else if (!(left instanceof Unknown && isPair(right)))
    complain(
      `Equation cannot be performed (${[left, right].map((side) => (isNumeric(side) ? "numeric" : typeName(side))).join("=")})`,
      "I'm sorry, but I don't know how to make such things equal.\n(See the two expressions just above the error message.)",
      left,
      right,
    );
  checkOverflow();
  release(left);
  return right;
}

function scanRightSide(): Value {
  advance();
  return resolve(continueChain(scanExpression(Command.Assignment)));
}

function runEquation(written: Value): Value {
  const right = scanRightSide();
  const left = resolve(written);
  if (mp.internals.tracingcommands.value > 2) trace(`{(${describeValue(left, 0)})=(${describeValue(right, 0)})}`);
  return right instanceof Unknown && right.wanted === Type.Path && isPair(left)
    ? equate(right, left)
    : equate(left, right);
}

function assignInternal(internal: Internal, value: Value): void {
  const { numbersystem, numberprecision } = mp.internals;
  const { name } = internal;
  const isDecimal = numbersystem.value === "decimal";
  const fewestDigits = isDecimal ? 2 : numberprecision.value;
  const mostDigits = isDecimal ? 1000 : numberprecision.value;
  if (typeof value !== typeof internal.value) {
    const kind = typeof internal.value === "number" ? "numeric value" : "string";
    complain(
      `Internal quantity \`${name}' must receive a known ${kind}`,
      `I can't set this internal quantity to anything but a known\n${kind}, so I'll have to ignore this assignment.`,
      value,
    );
  } else if (internal === numbersystem)
    complain(
      `Internal quantity \`${name}' is read-only`,
      "I can't set this internal quantity to anything just yet\n(it is read-only), so I'll have to ignore this assignment.",
    );
  else if (internal === numberprecision && ((value as number) < fewestDigits || (value as number) > mostDigits))
    complain(
      `Bad '${name}' has been ignored`,
      `Precision values are limited by the current numbersystem.
Currently I am using '${numbersystem.value}'; the allowed precision range is [${fewestDigits},${mostDigits}].`,
    );
  else internal.value = value as Internal["value"];
}

export function findTarget(name: Token[]): Variable | undefined {
  const variable = findVariable(name);
  if (!variable)
    reportObliterated(
      name,
      `It seems you did a nasty thing---probably by accident,
but nevertheless you nearly hornswoggled me...
While I was evaluating the right-hand side of this
command, something happened, and the left-hand side
is no longer a variable! So I won't change anything.`,
    );
  return variable;
}

const isModest = (value: number): boolean => Math.abs(value) < warningLimit();

/** Whether an equation would do no more than store the value. */
function isPlain(value: Value): boolean {
  if (typeOf(value) < Type.Transform) return true;
  if (mp.internals.tracingequations.value > 0) return false;
  return typeof value === "number" ? isModest(value) : isKnownTuple(value) && (value.parts as number[]).every(isModest);
}

function assignVariable(variable: Variable, written: Value): Value {
  variable.forgetValue();
  const value = resolve(written);
  if (typeOf(value) !== variable.type || !isPlain(value)) return equate(copy(variable.currentValue()), value);
  // An equation never yields a negative zero.
  variable.value =
    typeof value === "number"
      ? value + 0
      : value instanceof Tuple && !mp.isScaled
        ? new Tuple(
            value.type,
            value.parts.map((part) => (part as number) + 0),
          )
        : value;
  return value;
}

function runAssignment({ name, internal }: Target): Value {
  const value = scanRightSide();
  if (mp.internals.tracingcommands.value > 2)
    trace(`{${internal?.name ?? describeTokens(name, 1000)}:=${describeValue(value, 0)}}`);
  if (internal) assignInternal(internal, value);
  const variable = internal ? undefined : findTarget(name);
  return variable ? assignVariable(variable, value) : value;
}

/** Does the equations and assignments that follow a left side, if there are any. */
export function continueChain(left: Value): Value {
  if (isAt(Command.Equals)) return runEquation(left);
  if (!isAt(Command.Assignment)) return left;
  if (typeof left === "object" && left.type === Type.Target) return runAssignment(left);
  showValue(left);
  reportError(
    "Improper `:=' will be changed to `='",
    "I didn't find a variable name at the left of the `:=',\nso I'm going to pretend that you said `=' instead.",
  );
  return runEquation(left);
}
