// WebAssembly's binary format.

import { MEMORY_BYTES } from "./layout.js";
import { allocateLocals } from "./locals.js";
import { wasmType } from "./types.js";

const VALUE_TYPES = { i32: 0x7f, i64: 0x7e, f64: 0x7c, undefined: 0x40 };
const WASM_PAGE = 65536;
const Section = { Custom: 0, Type: 1, Import: 2, Function: 3, Export: 7, Code: 10 };
const Import = { Function: 0, Memory: 2, Global: 3 };
const SHARED_WITH_MAXIMUM = 3;

const OPCODES = { "i32.trunc_sat_f64_s": [0xfc, 2], "i64.trunc_sat_f64_s": [0xfc, 6], "memory.copy": [0xfc, 10, 0, 0] };
/** Runs of consecutive opcodes. A dash is one that is not used. */
const OPCODE_RUNS = {
  0: "unreachable - block loop",
  11: "end br br_if br_table return call",
  26: "drop select - - - - local.get local.set local.tee global.get",
  40: "i32.load - - f64.load - i32.load8_u - i32.load16_u",
  54: "i32.store - - f64.store i32.store8 i32.store16",
  65: "i32.const - - f64.const i32.eqz i32.eq i32.ne i32.lt_s i32.lt_u i32.gt_s i32.gt_u i32.le_s i32.le_u",
  78: "i32.ge_s i32.ge_u i64.eqz",
  97: "f64.eq f64.ne f64.lt f64.gt f64.le f64.ge i32.clz - - i32.add i32.sub i32.mul i32.div_s - i32.rem_s -",
  113: "i32.and i32.or i32.xor i32.shl i32.shr_s i32.shr_u - - - - - i64.add - - - - i64.rem_s",
  153: "f64.abs f64.neg f64.ceil f64.floor f64.trunc - f64.sqrt f64.add f64.sub f64.mul f64.div f64.min f64.max -",
  167: "i32.wrap_i64 - - - - - i64.extend_i32_u",
  182: "f32.demote_f64 f64.convert_i32_s f64.convert_i32_u f64.convert_i64_s - f64.promote_f32 - i64.reinterpret_f64",
};
for (const [first, names] of Object.entries(OPCODE_RUNS))
  for (const [i, name] of names.split(" ").entries()) OPCODES[name] = [Number(first) + i];

const unsigned = (value) => (value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...unsigned(value >>> 7)]);
const signed = (value) =>
  value >= -64 && value < 64 ? [value & 0x7f] : [0x80 | (value & 0x7f), ...signed(value >> 7)];
const sized = (bytes) => unsigned(bytes.length).concat(bytes);
const vector = (items) => unsigned(items.length).concat(...items);
const text = (string) => sized([...Buffer.from(string)]);
const section = (id, items) => [id].concat(sized(vector(items)));
const valueType = (type) => VALUE_TYPES[type === "long" ? "i64" : wasmType(type)];

function encodeBody(body, indexOf, layout) {
  const { indices, types } = allocateLocals(body, ({ type }) => valueType(type));
  const isNear = (array) => !layout.isRelative(array) && layout.addresses.get(array) < 2 ** 31 - 2 ** 24;
  const labels = [];
  const depthOf = (label) => unsigned(labels.length - 1 - labels.lastIndexOf(label));
  const operandsOf = ([name, first, ...rest]) => {
    if (name === "block" || name === "loop") return labels.push(first) && [valueType(rest[0])];
    if (name === "end") return labels.pop() && [];
    if (name === "br_table") return [...unsigned(rest.length), ...[first, ...rest].flatMap(depthOf)];
    if (name === "br" || name === "br_if") return depthOf(first);
    if (name === "call") return unsigned(indexOf.get(first));
    if (name === "i32.const") return signed(first | 0);
    if (name === "f64.const") return new Uint8Array(Float64Array.of(first).buffer);
    return name.startsWith("local.")
      ? unsigned(indices.get(first))
      : /\.(load|store)/.test(name)
        ? [0, ...unsigned(first && isNear(first) ? layout.addresses.get(first) + rest[0] : 0)]
        : [];
  };
  const bytes = [];
  for (const instruction of body.code) {
    const [name, item, offset] = instruction;
    if (name === "displace" && isNear(item)) continue;
    if (name !== "address" && name !== "displace") bytes.push(...OPCODES[name], ...operandsOf(instruction));
    else {
      bytes.push(...OPCODES["i32.const"], ...signed((layout.addresses.get(item) + offset) | 0));
      if (layout.isRelative(item)) bytes.push(...OPCODES["global.get"], 0, ...OPCODES["i32.add"]);
      if (name === "displace") bytes.push(...OPCODES["i32.add"]);
    }
  }
  const declared = types.slice(body.parameters.length).map((type) => [1, type]);
  return sized(vector(declared).concat(bytes, OPCODES.end));
}

/** The module imports `host[i]` for each of `hostCalls`, and exports each of `entries` under its index. */
export function encodeModule(bodies, hostCalls, entries, layout) {
  const types = [];
  const typeIndex = (parameters, result) => {
    const encoded = [0x60, ...sized(parameters), ...sized(result === VALUE_TYPES.undefined ? [] : [result])];
    const known = types.findIndex((type) => String(type) === String(encoded));
    return unsigned(known < 0 ? types.push(encoded) - 1 : known);
  };
  const imports = hostCalls.map(({ type, arity }, i) => {
    const index = typeIndex(new Array(arity).fill(VALUE_TYPES[type]), VALUE_TYPES[type]);
    return [...text("host"), ...text(String(i)), Import.Function, ...index];
  });
  const pages = unsigned(MEMORY_BYTES / WASM_PAGE);
  imports.push([...text("thread"), ...text("memory"), Import.Memory, SHARED_WITH_MAXIMUM, ...pages, ...pages]);
  imports.push([...text("thread"), ...text("area"), Import.Global, VALUE_TYPES.i32, 0]);
  const bindings = [...bodies.keys()];
  const indexOf = new Map([...hostCalls, ...bindings].map((callee, i) => [callee, i]));
  const functions = bindings.map(({ signature }) =>
    typeIndex(signature.parameters.map(valueType), valueType(signature.result)),
  );
  const exports = entries.map((binding, i) => [...text(String(i)), Import.Function, ...unsigned(indexOf.get(binding))]);
  const names = bindings.map((binding) => [...unsigned(indexOf.get(binding)), ...text(binding.name)]);
  const parts = [
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(Section.Type, types),
    section(Section.Import, imports),
    section(Section.Function, functions),
    section(Section.Export, exports),
    section(
      Section.Code,
      [...bodies.values()].map((body) => encodeBody(body, indexOf, layout)),
    ),
    [Section.Custom, ...sized([...text("name"), ...section(1, names)])],
  ];
  return Uint8Array.from([].concat(...parts));
}
