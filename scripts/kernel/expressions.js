// Expressions. Each is emitted for the type that is wanted of it, or else handed to JavaScript.
import { emitBinary, emitMath, emitUnary } from "./arithmetic.js";
import { emitChoice, emitComparison, emitLogical, emitOptionalCall, emitPresenceTest, Presence } from "./conditions.js";
import { nativelyOrInHost } from "./host.js";
import { emitAssignment, emitElementAddress, emitPlace, emitUpdate } from "./places.js";
import { isConstant, ReservedArray, typeOfConstant, WordView } from "./program.js";
import { fieldOf, isUndefined, mathFunctionOf } from "./syntax.js";
import { isArrayType, isNumeric, Unsupported } from "./types.js";
import { isComparison } from "./writer.js";

/** `wanted` is a type, or "test" for any integer that is zero when the value is falsy. */
export function emitAs(writer, node, wanted, wraps = false) {
  const emit = () => emitConversion(writer, emitExpression(writer, node, wanted, wraps), wanted, wraps, node);
  if (node.isSynthetic) emit();
  else nativelyOrInHost(writer, node, wanted, emit);
  if (wanted === "void" && writer.typeOf(node) === "never") writer.emit("unreachable");
}

function emitTruncation(writer, wraps) {
  if (writer.isChecked && !wraps) writer.emit("check.whole", writer.binding);
  const value = ["local.get", writer.keep("real")];
  writer.block("int", (done) => {
    // This sum has the integer in its lowest bits, and takes half as long as V8's own conversion.
    writer.code.push(value, ["f64.trunc"], ["f64.const", 1.5 * 2 ** 52], ["f64.add"], ["i64.reinterpret_f64"]);
    writer.code.push(["i32.wrap_i64"], value, ["f64.abs"], ["f64.const", 2 ** 51], ["f64.lt"], ["br_if", done]);
    // As in JavaScript, an infinity gives 0.
    writer.code.push(["drop"], value, ["i64.trunc_sat_f64_s"], ["i32.wrap_i64"], ["i32.const", 0]);
    writer.code.push(value, ["f64.const", 2 ** 63], ["f64.lt"], ["select"]);
  });
}

export function emitConversion(writer, type, wanted, wraps, node) {
  if (type === wanted) return;
  if (type === "never") writer.emit("unreachable");
  else if (wanted === "void") writer.emit("drop");
  else if (type === "void" || isArrayType(type) || isArrayType(wanted)) throw new Unsupported(node);
  else if (wanted === "real") writer.emit(type === "unsigned" ? "f64.convert_i32_u" : "f64.convert_i32_s");
  else if (type === "real" && wanted === "int") emitTruncation(writer, wraps);
  else if (type === "real") writer.code.push(["f64.abs"], ["f64.const", 0], ["f64.gt"]);
  else if (wanted === "bool") writer.code.push(["i32.const", 0], ["i32.ne"]);
}

function emitConstant(writer, value, wanted) {
  if (wanted === "void") return wanted;
  const type = wanted === "real" || wanted === "int" ? wanted : typeOfConstant(value);
  writer.emit(...(type === "real" ? ["f64.const", Number(value)] : ["i32.const", value | 0]));
  return type;
}

function emitConditional(writer, node, wanted, wraps) {
  const type = wanted === "test" ? "bool" : wanted;
  const emitBranch = (branch) => () => emitAs(writer, branch, type, wraps);
  emitChoice(writer, node.test, type, emitBranch(node.consequent), emitBranch(node.alternate));
  return type;
}

function emitCopy(writer, { callee, arguments: [target, start, end] }) {
  const { shift } = writer.typeOf(callee.object);
  emitElementAddress(writer, callee.object, target, shift);
  emitElementAddress(writer, callee.object, start, shift);
  const from = ["local.get", writer.keep("int")];
  writer.code.push(from);
  emitElementAddress(writer, callee.object, end, shift);
  writer.code.push(from, ["i32.sub"], ["memory.copy"]);
  return "void";
}

function emitMethodCall(writer, node, wanted) {
  const { callee, arguments: operands } = node;
  const method = fieldOf(callee);
  const object = writer.program.evaluate(callee.object);
  const isCopy = method === "copyWithin" && operands.length === 3 && wanted === "void";
  if (object instanceof ReservedArray && isCopy) return emitCopy(writer, node);
  const isWordAccess = object instanceof WordView && /^[gs]etInt32$/.test(method);
  if (!isWordAccess || writer.constantOf(operands.at(-1)) !== true) throw new Unsupported(node);
  emitElementAddress(writer, object.array, operands[0], 0);
  if (method === "setInt32") emitAs(writer, operands[1], "int", true);
  writer.emit(method === "setInt32" ? "i32.store" : "i32.load");
  return method === "setInt32" ? "void" : "int";
}

function emitCall(writer, node, wanted) {
  if (mathFunctionOf(node)) return emitMath(writer, node, mathFunctionOf(node), wanted);
  if (fieldOf(node.callee)) return emitMethodCall(writer, node, wanted);
  if (writer.program.intrinsicOf(node) === "real") {
    emitAs(writer, node.arguments[0], "real");
    return "real";
  }
  const callee = writer.program.bindings.get(node.callee.name);
  if (!writer.compiled.has(callee)) throw new Unsupported(node, `a call of ${node.callee.name}`);
  callee.signature.parameters.forEach((type, i) => {
    const operand = node.arguments[i] ?? callee.value.params[i].right;
    if (operand === undefined || operand.type === "SpreadElement" || isUndefined(operand)) throw new Unsupported(node);
    emitAs(writer, operand, type);
  });
  writer.emit("call", callee);
  return callee.signature.result;
}

/** Returns the type of what it leaves on the stack. */
function emitExpression(writer, node, wanted, wraps) {
  const value = writer.program.evaluate(node);
  if (isConstant(value)) return emitConstant(writer, value, wanted);
  if (value instanceof ReservedArray) {
    writer.emit("address", value, 0);
    return value.kind;
  }
  switch (node.type) {
    case "Identifier":
    case "MemberExpression":
      if (wanted === "test" && writer.cellOf(node) && !isNumeric(writer.typeOf(node)))
        return emitPresenceTest(writer, node, "eq", Presence.Truthy);
      return emitPlace(writer, node);
    case "AssignmentExpression":
      return emitAssignment(writer, node, wanted !== "void");
    case "UpdateExpression":
      return emitUpdate(writer, node, wanted !== "void");
    case "UnaryExpression":
      return emitUnary(writer, node, wanted, wraps);
    case "BinaryExpression":
      return isComparison(node.operator) ? emitComparison(writer, node) : emitBinary(writer, node, wanted, wraps);
    case "LogicalExpression":
      return emitLogical(writer, node, wanted);
    case "ConditionalExpression":
      return emitConditional(writer, node, wanted, wraps);
    case "SequenceExpression":
      for (const part of node.expressions.slice(0, -1)) emitAs(writer, part, "void");
      emitAs(writer, node.expressions.at(-1), wanted, wraps);
      return wanted;
    case "CallExpression":
      return emitCall(writer, node, wanted);
    case "ChainExpression":
      return emitOptionalCall(writer, node, wanted);
    default:
      throw new Unsupported(node);
  }
}
