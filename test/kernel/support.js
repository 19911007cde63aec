import { transformSync } from "esbuild";
import { Annotations, compileKernel } from "../../scripts/kernel/index.js";

const RESERVE = `
var reserveInt32 = (length) => new Int32Array(length), reserveUint8 = (length) => new Uint8Array(length);
// src/core/kernel.ts
var real = (value) => value;
`;
const memory = new WebAssembly.Memory({ initial: 65535, maximum: 65535, shared: true });

/** Runs a kernel file both ways. Each result has the file's `exported` names. */
export function load(typeScript, exported, options = {}) {
  const path = "src/sample.ts";
  const annotations = new Annotations([path], () => `// @kernel\n${typeScript}`);
  const bundle = `${RESERVE}// ${path}\n${transformSync(typeScript, { loader: "ts" }).code}\nresult.names = { ${exported} };`;
  const { wasm, javaScript, refusals } = compileKernel(bundle, annotations, options);
  const run = (text, kernel) => {
    const result = {};
    new Function("result", "$kernel", "require", text)(result, kernel, options.require);
    return result.names;
  };
  new Uint8Array(memory.buffer, 0, 1 << 16).fill(0);
  const instantiate = (host, area) =>
    new WebAssembly.Instance(new WebAssembly.Module(wasm), { host, thread: { memory, area } }).exports;
  return { plain: run(bundle), kernel: run(javaScript, { memory, thread: 0, instantiate }), refusals };
}

export const isWebAssembly = (callee) => String(callee).includes("[native code]");
