// Operators and the functions of `Math`. Integers are 32 bits wide, and all else is computed as JavaScript would.
import { emitAs } from "./expressions.js";
import { isNumeric, isWhole, Unsupported } from "./types.js";
import { isBitwise } from "./writer.js";

const OPERATIONS = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const BIT_OPERATIONS = { "&": "and", "|": "or", "^": "xor", "<<": "shl", ">>": "shr_s", ">>>": "shr_u" };
const REAL_FUNCTIONS = {
  floor: ["f64.floor"],
  ceil: ["f64.ceil"],
  trunc: ["f64.trunc"],
  sqrt: ["f64.sqrt"],
  abs: ["f64.abs"],
  fround: ["f32.demote_f64", "f64.promote_f32"],
};

function operand(writer, node, type, wraps = false) {
  emitAs(writer, node, type, wraps);
  return ["local.get", writer.keep(type)];
}

/** WebAssembly traps on a divisor of 0, and on -1 with the least integer. JavaScript's results truncate to these. */
function emitDivision(writer, { operator, left, right }) {
  const instruction = [operator === "/" ? "i32.div_s" : "i32.rem_s"];
  const [dividend, divisor] = [operand(writer, left, "int"), operand(writer, right, "int")];
  if (Math.abs(writer.constantOf(right)) > 1)
    writer.code.push(dividend, ["i32.const", writer.constantOf(right)], instruction);
  else {
    writer.block("int", (end) => {
      writer.code.push(...(operator === "/" ? [dividend, divisor, ["i32.mul"]] : [["i32.const", 0]]));
      writer.code.push(divisor, ["i32.const", 1], ["i32.add"], ["i32.const", 1], ["i32.le_u"], ["br_if", end]);
      writer.code.push(["drop"], dividend, divisor, instruction);
    });
  }
  return "int";
}

/** Of whole numbers, and not by zero. */
function emitRealRemainder(writer, { left, right }) {
  for (const part of [left, right]) {
    emitAs(writer, part, "real");
    writer.emit("i64.trunc_sat_f64_s");
  }
  const divisor = ["local.get", writer.keep("long")];
  writer.code.push(
    divisor,
    divisor,
    ["i64.eqz"],
    ["i64.extend_i32_u"],
    ["i64.add"],
    ["i64.rem_s"],
    ["f64.convert_i64_s"],
  );
  return "real";
}

function emitBitwise(writer, { operator, left, right }) {
  emitAs(writer, left, "int", true);
  if (writer.constantOf(right) === 0 && operator !== "&") return operator === ">>>" ? "unsigned" : "int";
  emitAs(writer, right, "int", true);
  writer.emit(`i32.${BIT_OPERATIONS[operator]}`);
  return "int";
}

/** `wraps` says that only the low 32 bits matter, so that an overflow is no fault. */
export function emitBinary(writer, node, wanted, wraps) {
  const { operator, left, right } = node;
  if (isBitwise(operator)) return emitBitwise(writer, node);
  const type = writer.typeOf(node);
  if (!isNumeric(type)) throw new Unsupported(node);
  if (operator === "%") return type === "int" ? emitDivision(writer, node) : emitRealRemainder(writer, node);
  if (operator === "/" && wanted === "int" && isWhole(writer.typeOf(left)) && isWhole(writer.typeOf(right)))
    return emitDivision(writer, node);
  const width =
    wanted !== "real" && (wanted === "int" ? writer.isMadeOfIntegers(node) : type === "int") ? "int" : "real";
  emitAs(writer, left, width, wraps);
  emitAs(writer, right, width, wraps);
  if (width === "int" && writer.isChecked && !wraps)
    writer.emit("check.overflow", OPERATIONS[operator], writer.binding);
  writer.emit(`${width === "int" ? "i32" : "f64"}.${OPERATIONS[operator]}`);
  return width;
}

export function emitUnary(writer, node, wanted, wraps) {
  const { operator, argument } = node;
  if (operator === "!") {
    emitAs(writer, argument, "test");
    writer.emit("i32.eqz");
    return "bool";
  }
  const type = wanted === "real" && operator === "-" ? wanted : writer.typeOf(node);
  if (!isNumeric(writer.typeOf(node))) throw new Unsupported(node);
  if (operator === "-" && type === "int") writer.emit("i32.const", 0);
  emitAs(writer, argument, type, wraps || operator === "~");
  if (operator === "-") writer.emit(type === "int" ? "i32.sub" : "f64.neg");
  if (operator === "~") writer.code.push(["i32.const", -1], ["i32.xor"]);
  return type;
}

function emitExtreme(writer, name, operands, type) {
  emitAs(writer, operands[0], type);
  for (const node of operands.slice(1)) {
    if (type === "real") {
      emitAs(writer, node, type);
      writer.emit(`f64.${name}`);
      continue;
    }
    const [first, second] = [["local.get", writer.keep(type)], operand(writer, node, type)];
    writer.code.push(first, second, first, second, [name === "min" ? "i32.lt_s" : "i32.gt_s"], ["select"]);
  }
  return type;
}

export function emitMath(writer, node, name, wanted) {
  const [first, second] = node.arguments;
  if (name === "imul" || name === "clz32") {
    emitAs(writer, first, "int", true);
    if (name === "imul") emitAs(writer, second, "int", true);
    writer.emit(name === "imul" ? "i32.mul" : "i32.clz");
    return "int";
  }
  if (!node.arguments.every((part) => isNumeric(writer.typeOf(part)))) throw new Unsupported(node);
  const type = wanted === "real" ? wanted : writer.typeOf(node);
  if (name === "min" || name === "max") return emitExtreme(writer, name, node.arguments, type);
  if (name === "sign") {
    const value = operand(writer, first, "real");
    writer.code.push(value, ["f64.const", 0], ["f64.gt"], value, ["f64.const", 0], ["f64.lt"], ["i32.sub"]);
    return "int";
  }
  if (name === "abs" && type === "int") {
    const value = operand(writer, first, "int");
    writer.code.push(["i32.const", 0], value, ["i32.sub"], value, value, ["i32.const", 0], ["i32.lt_s"], ["select"]);
    return "int";
  }
  if (!Object.hasOwn(REAL_FUNCTIONS, name)) throw new Unsupported(node);
  emitAs(writer, first, "real");
  for (const instruction of REAL_FUNCTIONS[name]) writer.emit(instruction);
  return "real";
}
