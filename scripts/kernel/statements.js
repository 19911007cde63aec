// Statements, and whole functions.
import { emitChoice, emitJump } from "./conditions.js";
import { emitAs } from "./expressions.js";
import { nativelyOrInHost } from "./host.js";
import { cellPlace, emitRead } from "./places.js";
import { Cell, StaticObject } from "./program.js";
import { jumpsOut } from "./syntax.js";
import { isArrayType, isNumeric, Unsupported } from "./types.js";
import { Retyped, Writer } from "./writer.js";

const LONGEST_JUMP_TABLE = 512;

function emitDestructuring(writer, { id, init }) {
  const object = writer.program.evaluate(init);
  for (const { key, value } of id.properties ?? [{}]) {
    const cell = object instanceof StaticObject && value?.name && writer.program.fieldOf(object, key.name);
    if (!(cell instanceof Cell) || cell.type === undefined) throw new Unsupported(id, "a field that is no number");
    emitRead(writer, cellPlace(writer, cell));
    const variable = writer.declare(value, cell.type);
    if (variable.type === "real" && cell.type !== "real") writer.emit("f64.convert_i32_s");
    writer.emit("local.set", variable);
  }
}

function emitDeclarator(writer, declarator) {
  const { id, init } = declarator;
  if (id.type !== "Identifier") emitDestructuring(writer, declarator);
  else if (init === null) writer.declare(id, "never");
  else {
    const type = writer.retyped.get(id) ?? writer.typeOf(init);
    if (!isNumeric(type) && !isArrayType(type)) throw new Unsupported(init, `the value of ${id.name}`);
    emitAs(writer, init, type);
    writer.emit("local.set", writer.declare(id, type));
  }
}

function emitLoop(writer, { type, init, test, update, body }) {
  if (init?.type === "VariableDeclaration") emitNatively(writer, init);
  else if (init) emitAs(writer, init, "void");
  const testsLast = type === "DoWhileStatement";
  const emitRound = (end) => (start) => {
    if (test && !testsLast) emitJump(writer, test, false, end);
    writer.block("void", (next) => {
      writer.exits = { break: end, continue: next };
      emitStatement(writer, body);
    });
    if (update) emitAs(writer, update, "void");
    if (testsLast) emitJump(writer, test, true, start);
    else writer.emit("br", start);
  };
  writer.block("void", (end) => writer.block("void", emitRound(end), "loop"));
}

function emitDispatch(writer, { discriminant, cases }, labels, end) {
  const values = cases.map(({ test }) => test && writer.constantOf(test));
  if (values.includes(undefined) || writer.typeOf(discriminant) !== "int") throw new Unsupported(discriminant);
  const otherwise = labels[values.indexOf(null)] ?? end;
  const numbers = values.filter((value) => value !== null);
  const [lowest, highest] = [Math.min(...numbers), Math.max(...numbers)];
  emitAs(writer, discriminant, "int");
  if (highest - lowest < LONGEST_JUMP_TABLE) {
    const table = Array.from(
      { length: highest - lowest + 1 },
      (_, i) => labels[values.indexOf(lowest + i)] ?? otherwise,
    );
    writer.code.push(["i32.const", lowest], ["i32.sub"], ["br_table", ...table, otherwise]);
    return;
  }
  const chosen = ["local.get", writer.keep("int")];
  for (const value of numbers)
    writer.code.push(chosen, ["i32.const", value], ["i32.eq"], ["br_if", labels[values.indexOf(value)]]);
  writer.emit("br", otherwise);
}

function emitSwitch(writer, node) {
  writer.block("void", (end) => {
    const labels = node.cases.map(() => ({}));
    for (const label of labels.toReversed()) writer.emit("block", label, "void");
    emitDispatch(writer, node, labels, end);
    writer.exits = { ...writer.exits, break: end };
    for (const { consequent } of node.cases) {
      writer.emit("end");
      for (const statement of consequent) emitStatement(writer, statement);
    }
  });
}

function emitReturn(writer, value) {
  const { result } = writer.binding.signature;
  if (value) emitAs(writer, value, result === "never" ? "void" : result);
  writer.emit("return");
}

function emitNatively(writer, node) {
  switch (node.type) {
    case "EmptyStatement":
      return undefined;
    case "ExpressionStatement":
      return emitAs(writer, node.expression, "void");
    case "VariableDeclaration":
      for (const declarator of node.declarations) emitDeclarator(writer, declarator);
      return undefined;
    case "BlockStatement":
      return writer.scoped(() => {
        for (const statement of node.body) emitStatement(writer, statement);
      });
    case "IfStatement": {
      const emitBranch = (branch) => () => branch && emitStatement(writer, branch);
      return emitChoice(writer, node.test, "void", emitBranch(node.consequent), emitBranch(node.alternate));
    }
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return writer.scoped(() => emitLoop(writer, node));
    case "SwitchStatement":
      return writer.scoped(() => emitSwitch(writer, node));
    case "BreakStatement":
    case "ContinueStatement":
      if (node.label) throw new Unsupported(node);
      return writer.emit("br", writer.exits[node.type === "BreakStatement" ? "break" : "continue"]);
    case "ReturnStatement":
      return emitReturn(writer, node.argument);
    default:
      throw new Unsupported(node);
  }
}

function emitStatement(writer, node) {
  if (node.type === "VariableDeclaration" || jumpsOut(node)) emitNatively(writer, node);
  else nativelyOrInHost(writer, node, "statement", () => emitNatively(writer, node));
}

/** Returns the function's `parameters` and `code`, or throws `Unsupported`. */
export function compileFunction(program, compiled, binding, isChecked) {
  const { value, signature } = binding;
  for (const retyped = new Map(); ; ) {
    const writer = new Writer(program, compiled, binding, retyped, isChecked);
    const parameters = value.params.map((node, i) => writer.declare(node.left ?? node, signature.parameters[i]));
    for (const parameter of parameters) parameter.isParameter = true;
    try {
      if (value.expression) emitReturn(writer, value.body);
      else emitNatively(writer, value.body);
      if (signature.result !== "void") writer.emit("unreachable");
      return { parameters, code: writer.code };
    } catch (error) {
      if (!(error instanceof Retyped)) throw error;
    }
  }
}
