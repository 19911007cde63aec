// The parts of a kernel function that stay in JavaScript, such as an error's text or a call of a hook.
// Each becomes a function that WebAssembly imports, and that takes the variables which the part mentions.
import { variablesOf } from "./syntax.js";
import { isArrayType, isNumeric, Unsupported } from "./types.js";

/** V8 compiles an adapter for each signature when the kernel loads, so there are few, and calls are padded. */
const INTEGER_ARITIES = [0, 2, 6];
const REAL_ARITY = 8;

/** Emits `emitNatively()`, or a call of JavaScript if `node` is beyond it. `wanted` is a type, or "test" or "statement". */
export function nativelyOrInHost(writer, node, wanted, emitNatively) {
  const { length } = writer.code;
  try {
    emitNatively();
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    writer.code.length = length;
    if (!emitHostCall(writer, node, wanted)) throw error;
  }
}

/** Returns false if the part cannot be cut out. */
export function emitHostCall(writer, node, wanted) {
  const { mentioned, assigned } = variablesOf(node);
  const names = [...mentioned].filter((name) => writer.variables.has(name));
  const variables = names.map((name) => writer.variables.get(name));
  const canPass = variables.every(({ type }) => isNumeric(type)) && variables.length <= REAL_ARITY;
  if (!canPass || isArrayType(wanted) || names.some((name) => assigned.has(name))) return false;
  const hasReals = wanted === "real" || variables.some(({ type }) => type === "real");
  const integerArity = hasReals ? undefined : INTEGER_ARITIES.find((arity) => arity >= variables.length);
  const type = integerArity === undefined ? "f64" : "i32";
  const arity = integerArity ?? REAL_ARITY;
  for (const variable of variables) {
    writer.emit("local.get", variable);
    if (type === "f64" && variable.type !== "real") writer.emit("f64.convert_i32_s");
  }
  for (let i = variables.length; i < arity; i++) writer.emit(`${type}.const`, 0);
  writer.emit("call", { isHost: true, node, wanted, names, variables, mentioned, type, arity, owner: writer.binding });
  if (wanted === "void" || wanted === "statement") writer.emit("drop");
  else if (type === "f64" && wanted !== "real") writer.emit("i32.trunc_sat_f64_s");
  return true;
}

/** The imported function. `text` is that of its part, and `prologue` runs before it. */
export function hostFunctionText({ wanted, names, variables, arity }, text, prologue = "") {
  const parameters = Array.from({ length: arity }, (_, i) => names[i] ?? `$${i}`);
  const truths = names.filter((_, i) => variables[i].type === "bool").map((name) => `${name}=${name}!==0;`);
  const results = { int: `return(${text})|0`, real: `return(${text})`, void: `(${text});return 0` };
  const body = wanted === "statement" ? `${text};return 0` : (results[wanted] ?? `return(${text})?1:0`);
  return `(${parameters})=>{${prologue}${truths.join("")}${body}}`;
}
