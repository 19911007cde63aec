// V8 does not inline WebAssembly, so small functions are copied into their callers here.

/** In instructions that do work. */
const LARGEST_INLINED = 90;
const LARGEST_INLINED_ONCE = 300;
const FREE = /^(local\.|block|loop|end|address|displace|i32\.const|i32\.shl|i32\.add|i32\.eqz|drop|check)/;

export const calleesOf = (code) => code.filter(([name]) => name === "call").map(([, callee]) => callee);
const sizeOf = (code) => code.filter(([name]) => !FREE.test(name)).length;

function copyOfBody({ parameters, code }, result) {
  const copies = new Map();
  const copyOf = (symbol) => copies.get(symbol) ?? copies.set(symbol, { ...symbol }).get(symbol);
  const end = {};
  const body = code.map((instruction) => {
    const [name, ...operands] = instruction;
    if (name === "return") return ["br", end];
    if (name === "block" || name === "loop") return [name, copyOf(operands[0]), operands[1]];
    return /^(local\.|br)/.test(name) ? [name, ...operands.map(copyOf)] : instruction;
  });
  const entry = parameters.toReversed().map((parameter) => ["local.set", copyOf(parameter)]);
  return [...entry, ["block", end, result], ...body, ["end"]];
}

/** `bodies` has the compiled functions by their bindings, and `entries` those that JavaScript calls. */
export function inlineCalls(bodies, entries) {
  const uses = new Map();
  for (const callee of [...entries, ...[...bodies.values()].flatMap(({ code }) => calleesOf(code))])
    uses.set(callee, (uses.get(callee) ?? 0) + 1);
  const done = new Map();
  const finish = (binding) => {
    if (done.has(binding)) return done.get(binding);
    // A function that calls itself, however indirectly, finds nothing here and keeps the call.
    done.set(binding, undefined);
    const { parameters, code } = bodies.get(binding);
    const expanded = code.flatMap((instruction) => {
      const callee = instruction[0] === "call" && bodies.has(instruction[1]) && instruction[1];
      const body = callee && finish(callee);
      const isWorthIt = body && sizeOf(body.code) <= (uses.get(callee) === 1 ? LARGEST_INLINED_ONCE : LARGEST_INLINED);
      return isWorthIt ? copyOfBody(body, callee.signature.result) : [instruction];
    });
    return done.set(binding, { parameters, code: expanded }).get(binding);
  };
  // Leaves first, or the order of the search would decide which calls of a cycle stay.
  for (const binding of [...bodies.keys()].sort((a, b) => bodies.get(b).code.length - bodies.get(a).code.length))
    finish(binding);
  const needed = new Map();
  const need = (binding) => {
    if (needed.has(binding) || !bodies.has(binding)) return;
    needed.set(binding, done.get(binding));
    calleesOf(done.get(binding).code).forEach(need);
  };
  entries.forEach(need);
  return needed;
}
