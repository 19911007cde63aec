// Comparisons, and the branches that tests lead to.
import { emitAs } from "./expressions.js";
import { nativelyOrInHost } from "./host.js";
import { cellPlace, emitRead } from "./places.js";
import { isUndefined } from "./syntax.js";
import { isNumeric, isWhole, Unsupported } from "./types.js";

/** What the cell of a field that holds no number says about it. */
export const Presence = { Undefined: 0, Falsy: 1, Truthy: 2 };

const RELATIONS = { "<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq", "===": "eq", "!=": "ne", "!==": "ne" };

/** For a field such as a hook: emits whether its `Presence` has this relation to `presence`. */
export function emitPresenceTest(writer, node, relation, presence) {
  const cell = writer.cellOf(node);
  if (cell === undefined || cell.type !== undefined) throw new Unsupported(node);
  emitRead(writer, cellPlace(writer, cell));
  writer.code.push(["i32.const", presence], [`i32.${relation}`]);
  return "bool";
}

export function emitComparison(writer, node) {
  const { left, right } = node;
  const relation = RELATIONS[node.operator];
  const isEquality = relation === "eq" || relation === "ne";
  if (isEquality && isUndefined(right)) return emitPresenceTest(writer, left, relation, Presence.Undefined);
  const types = [writer.typeOf(left), writer.typeOf(right)];
  if (!types.every(isNumeric)) throw new Unsupported(node);
  const isUnsigned = left.operator === ">>>" && types[1] === "int" && writer.constantOf(right) >= 0;
  const type = isUnsigned || types.every(isWhole) ? "int" : "real";
  emitAs(writer, left, type, isUnsigned);
  emitAs(writer, right, type);
  if (type === "real") writer.emit(`f64.${relation}`);
  else writer.emit(`i32.${relation}${isEquality ? "" : isUnsigned ? "_u" : "_s"}`);
  return "bool";
}

function emitCompoundJump(writer, node, sense, label) {
  if (node.operator === "!") emitJump(writer, node.argument, !sense, label);
  else if (node.type === "SequenceExpression") {
    for (const part of node.expressions.slice(0, -1)) emitAs(writer, part, "void");
    emitJump(writer, node.expressions.at(-1), sense, label);
  } else if ((node.operator === "||") === sense) {
    emitJump(writer, node.left, sense, label);
    emitJump(writer, node.right, sense, label);
  } else {
    writer.block("void", (decided) => {
      emitJump(writer, node.left, !sense, decided);
      emitJump(writer, node.right, sense, label);
    });
  }
}

/** Branches to `label` if the truth of `node` is `sense`. */
export function emitJump(writer, node, sense, label) {
  if (/^(!|&&|\|\|)$/.test(node.operator) || node.type === "SequenceExpression") {
    emitCompoundJump(writer, node, sense, label);
    return;
  }
  emitAs(writer, node, "test");
  if (!sense) writer.emit("i32.eqz");
  writer.emit("br_if", label);
}

/** Emits one of two parts, which leave a value of `type`. */
export function emitChoice(writer, test, type, emitFirst, emitSecond) {
  const constant = writer.constantOf(test);
  if (constant !== undefined) (constant ? emitFirst : emitSecond)();
  else {
    writer.block(type, (end) => {
      writer.block("void", (otherwise) => {
        emitJump(writer, test, false, otherwise);
        emitFirst();
        writer.emit("br", end);
      });
      emitSecond();
    });
  }
}

export function emitLogical(writer, node, wanted) {
  const { operator, left, right } = node;
  if (operator === "??") throw new Unsupported(node);
  if (wanted === "void") {
    writer.block("void", (end) => {
      emitJump(writer, left, operator === "||", end);
      emitAs(writer, right, "void");
    });
    return "void";
  }
  if (wanted === "test" || wanted === "bool" || writer.typeOf(node) === "bool") {
    const truth = (value) => () => writer.emit("i32.const", value);
    emitChoice(writer, node, "bool", truth(1), truth(0));
    return "bool";
  }
  if (!isWhole(writer.typeOf(node))) throw new Unsupported(node);
  writer.block("int", (end) => {
    emitAs(writer, left, "int");
    const first = writer.keep("int");
    writer.code.push(["local.get", first], ["local.get", first]);
    if (operator === "&&") writer.emit("i32.eqz");
    writer.code.push(["br_if", end], ["drop"]);
    emitAs(writer, right, "int");
  });
  return "int";
}

/** `object.hook?.(…)` stays in WebAssembly while there is no hook. */
export function emitOptionalCall(writer, node, wanted) {
  const { optional, callee } = node.expression;
  if (!optional || (wanted !== "void" && wanted !== "test")) throw new Unsupported(node);
  const type = wanted === "void" ? "void" : "bool";
  writer.block(type, (end) => {
    if (type === "bool") writer.emit("i32.const", 0);
    emitPresenceTest(writer, callee, "eq", Presence.Undefined);
    writer.emit("br_if", end);
    if (type === "bool") writer.emit("drop");
    nativelyOrInHost(writer, node, wanted, () => {
      throw new Unsupported(node);
    });
  });
  return type;
}
