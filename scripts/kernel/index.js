// Compiles the integer functions of a bundle to WebAssembly. docs/kernel.md has the rules.
import { expandChecks } from "./checks.js";
import { encodeModule } from "./encode.js";
import { calleesOf, inlineCalls } from "./inline.js";
import { Layout } from "./layout.js";
import { Cell, Program, ReservedArray } from "./program.js";
import { rewriteBundle } from "./rewrite.js";
import { compileFunction } from "./statements.js";
import { isReference, walk } from "./syntax.js";
import { isArrayType, Unsupported } from "./types.js";

export { Annotations } from "./types.js";

/** Up to this many instructions, V8 does better inlining a function's JavaScript than calling WebAssembly. */
const LARGEST_LEFT_IN_JAVASCRIPT = 60;

/** A function that fails is called as JavaScript, which may in turn be beyond its callers. */
function compileCandidates(program, isChecked, refusals) {
  const compiled = new Set(program.candidates());
  const bodies = new Map();
  for (let waiting = [...compiled]; waiting.length > 0; ) {
    for (const binding of waiting) {
      try {
        bodies.set(binding, compileFunction(program, compiled, binding, isChecked));
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        refusals.push(`${binding.file} ${binding.name}: ${error.reason}`);
        compiled.delete(binding);
        bodies.delete(binding);
      }
    }
    const isStale = ({ code }) => calleesOf(code).some((callee) => !callee.isHost && !compiled.has(callee));
    waiting = [...bodies.keys()].filter((binding) => isStale(bodies.get(binding)));
  }
  return bodies;
}

/** The instructions of a function and its callees, or infinity if there is a loop in them. */
function straightLength(binding, bodies, callers = []) {
  const code = bodies.get(binding)?.code ?? [];
  if (callers.includes(binding) || code.some(([name]) => name === "loop")) return Number.POSITIVE_INFINITY;
  let length = code.filter(([name]) => !/^(local\.|block|end)/.test(name)).length;
  for (const callee of calleesOf(code))
    if (length <= LARGEST_LEFT_IN_JAVASCRIPT) length += straightLength(callee, bodies, [...callers, binding]);
  return length;
}

/** Follows the calls from JavaScript into the kernel and back. */
function findUses(program, bodies) {
  const [entries, inJavaScript, inKernel] = [new Set(), new Set(), new Set()];
  const compiledValues = new Set([...bodies.keys()].map(({ value }) => value));
  const callInKernel = (callee) => {
    if (inKernel.has(callee)) return;
    inKernel.add(callee);
    if (callee.isHost) callee.mentioned.forEach(mention);
    else calleesOf(bodies.get(callee).code).forEach(callInKernel);
  };
  const mentionAll = (root) =>
    walk(root, (node, parent) => {
      if (isReference(node, parent) && parent.id !== node) mention(node.name);
      return node === root || !compiledValues.has(node);
    });
  function mention(name) {
    const binding = program.bindings.get(name);
    if (!bodies.has(binding) || inJavaScript.has(binding) || entries.has(binding)) return;
    // JavaScript may pass an array that is not in the kernel's memory.
    if (
      binding.signature.parameters.some(isArrayType) ||
      straightLength(binding, bodies) <= LARGEST_LEFT_IN_JAVASCRIPT
    ) {
      inJavaScript.add(binding);
      mentionAll(binding.value);
    } else {
      entries.add(binding);
      callInKernel(binding);
    }
  }
  mentionAll(program.tree);
  const unused = [...bodies.keys()].filter((binding) => !entries.has(binding) && !inJavaScript.has(binding));
  return { entries: [...entries], unused, used: new Map([...bodies].filter(([binding]) => inKernel.has(binding))) };
}

function layOut(program, bodies, engine) {
  const instructions = [...bodies.values()].flatMap(({ code }) => code);
  const items = new Set(
    instructions.filter(([name]) => name === "address" || name === "displace").map(([, item]) => item),
  );
  // A worker's JavaScript must find a shared array where the engine's kernel has it.
  for (const name of engine ? program.bindings.keys() : []) program.valueOfName(name);
  for (const array of program.arrays.values())
    if (array.sharedName !== undefined && engine?.sharedAddress(array.sharedName) !== undefined) items.add(array);
  const ofClass = (kind) => [...items].filter((item) => item instanceof kind);
  return new Layout(ofClass(Cell), ofClass(ReservedArray), engine);
}

/**
 * Returns the `wasm`, the `javaScript` to load with it, the `layout`, and the `refusals`: functions left uncompiled.
 * A stage worker's bundle is given the `engine`'s layout.
 */
export function compileKernel(
  source,
  annotations,
  { assumed = {}, engine, isChecked = false, countsHostCalls = false },
) {
  const program = new Program(source, annotations, assumed);
  const refusals = [];
  const { entries, unused, used } = findUses(program, compileCandidates(program, isChecked, refusals));
  const messages = [];
  for (const body of isChecked ? used.values() : []) body.code = expandChecks(body.code, messages);
  const bodies = inlineCalls(used, entries);
  const layout = layOut(program, bodies, engine);
  const hostCalls = [...new Set([...bodies.values()].flatMap(({ code }) => calleesOf(code)))].filter(
    ({ isHost }) => isHost,
  );
  const javaScript = rewriteBundle(program, layout, { entries, unused, hostCalls, messages, countsHostCalls });
  return { wasm: encodeModule(bodies, hostCalls, entries, layout), javaScript, layout, refusals };
}
