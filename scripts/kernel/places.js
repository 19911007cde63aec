// Reading and assigning variables, cells and the elements of arrays.
import { emitAs, emitConversion } from "./expressions.js";
import { Cell, ReservedArray } from "./program.js";
import { isArrayType, isWhole, join, Unsupported } from "./types.js";

const LARGEST_DISPLACEMENT = 1024;

/** Splits an index into a constant and the rest, which may be missing. */
function splitIndex(writer, node) {
  const constant = writer.constantOf(node);
  if (constant !== undefined) return [constant];
  const step = node.type === "BinaryExpression" && /^[-+]$/.test(node.operator) && writer.constantOf(node.right);
  if (!Number.isInteger(step)) return [0, node];
  const [inner, rest] = splitIndex(writer, node.left);
  return [node.operator === "+" ? inner + step : inner - step, rest];
}

/**
 * Emits the address of an element, which is `shift` bits to the left of its index. With a `displacement` to fill, it
 * may leave the array's own address for the load or store to add.
 */
export function emitElementAddress(writer, arrayNode, indexNode, shift, displacement) {
  const array = arrayNode instanceof ReservedArray ? arrayNode : writer.program.evaluate(arrayNode);
  const isKnown = array instanceof ReservedArray;
  const [constant, rest] = splitIndex(writer, indexNode);
  if (!isKnown) emitAs(writer, arrayNode, writer.typeOf(arrayNode));
  if (rest !== undefined) {
    emitAs(writer, rest, "int");
    if (isKnown && writer.isChecked) writer.emit("check.index", array, constant, writer.binding);
    if (shift > 0) writer.code.push(["i32.const", shift], ["i32.shl"]);
    if (!isKnown) writer.emit("i32.add");
  }
  if (isKnown && rest !== undefined && displacement && Math.abs(constant) < LARGEST_DISPLACEMENT) {
    displacement.push(array, constant << shift);
    writer.emit("displace", ...displacement);
    return;
  }
  writer.emit(...(isKnown ? ["address", array, constant << shift] : ["i32.const", constant << shift]));
  if (rest !== undefined || !isKnown) writer.emit("i32.add");
}

export function cellPlace(writer, cell) {
  const type = cell.type === "real" ? "f64" : "i32";
  return {
    type: cell.type,
    address: () => writer.emit("address", cell, 0),
    displacement: [],
    load: `${type}.load`,
    store: `${type}.store`,
  };
}

/** A place is a `variable`, or has an `address` to emit and the instructions that `load` and `store` there. */
function placeOf(writer, node) {
  const variable = node.type === "Identifier" && writer.variables.get(node.name);
  if (variable) return { type: variable.type, variable };
  const cell = writer.program.evaluate(node);
  if (cell instanceof Cell && cell.type !== undefined) return cellPlace(writer, cell);
  const kind = node.computed && writer.typeOf(node.object);
  if (!isArrayType(kind)) throw new Unsupported(node);
  const displacement = [];
  const address = () => emitElementAddress(writer, node.object, node.property, kind.shift, displacement);
  return { type: kind.element, address, displacement, load: kind.load, store: kind.store, truncates: true };
}

export function emitRead(writer, place) {
  if (place.variable) writer.emit("local.get", place.variable);
  else {
    place.address();
    writer.emit(place.load, ...place.displacement);
  }
  return place.type;
}

export const emitPlace = (writer, node) => emitRead(writer, placeOf(writer, node));

/** The same place, with its address worked out now. */
function pinned(writer, place) {
  if (place.variable) return place;
  place.address();
  const address = writer.keep("int");
  return { ...place, address: () => writer.emit("local.get", address) };
}

/** Stores `value`, an expression, and if `isUsed` leaves it on the stack. Returns its type. */
function emitStore(writer, place, value, isUsed) {
  const given = writer.typeOf(value);
  if (place.variable) writer.widen(place.variable, given);
  if (place.type === "never" || (place.type === "bool" && given === "int")) throw new Unsupported(value);
  place.address?.();
  const type = isUsed ? (join(place.type, given) ?? place.type) : place.type;
  emitAs(writer, value, type, place.truncates);
  const result = isUsed && { type };
  if (isUsed) writer.emit("local.tee", result);
  emitConversion(writer, type, place.type, place.truncates);
  writer.emit(...(place.variable ? ["local.set", place.variable] : [place.store, ...place.displacement]));
  if (isUsed) writer.emit("local.get", result);
  return isUsed ? (type === "real" || !isWhole(given) ? type : given) : "void";
}

/** A node for a value that `emit` leaves on the stack. */
function computed(writer, type, emit) {
  emit();
  const name = `$${writer.code.length}`;
  writer.variables.set(name, writer.keep(type));
  return { type: "Identifier", name };
}

export function emitAssignment(writer, node, isUsed) {
  if (node.operator === "=") return emitStore(writer, placeOf(writer, node.left), node.right, isUsed);
  const operator = node.operator.slice(0, -1);
  if (operator === "??" || writer.typeOf(node.right) === undefined) throw new Unsupported(node);
  const place = pinned(writer, placeOf(writer, node.left));
  const left = computed(writer, place.type, () => emitRead(writer, place));
  const type = operator === "&&" || operator === "||" ? "LogicalExpression" : "BinaryExpression";
  return emitStore(writer, place, { type, operator, left, right: node.right, isSynthetic: true }, isUsed);
}

export function emitUpdate(writer, node, isUsed) {
  const place = pinned(writer, placeOf(writer, node.argument));
  const left = computed(writer, place.type, () => emitRead(writer, place));
  const right = { type: "Literal", value: 1 };
  const value = { type: "BinaryExpression", operator: node.operator[0], left, right, isSynthetic: true };
  const type = emitStore(writer, place, value, isUsed && node.prefix);
  return isUsed && !node.prefix ? emitPlace(writer, left) : type;
}
