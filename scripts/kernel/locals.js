// Shares WebAssembly's locals among variables. V8's first compiler gives each local a place on the stack and clears it
// on entry, so that hundreds of them would make calls slow and recursion shallow.

/** By variable, the first and the last instruction at which it holds a value. It is always set before it is read. */
function lifetimesOf({ parameters, code }) {
  const lifetimes = new Map(parameters.map((parameter) => [parameter, { first: -1, last: -1 }]));
  const open = [];
  for (const [position, [name, variable]] of code.entries()) {
    if (name === "block" || name === "loop") open.push({ name, start: position });
    else if (name.startsWith("local.")) {
      if (!lifetimes.has(variable)) lifetimes.set(variable, { first: position });
      lifetimes.get(variable).last = position;
    } else if (name === "end") {
      const { name: kind, start } = open.pop();
      // The next round needs what was set before the loop.
      for (const lifetime of kind === "loop" ? lifetimes.values() : [])
        if (lifetime.first < start && lifetime.last > start) lifetime.last = position;
    }
  }
  return lifetimes;
}

/** Returns each variable's index, and the types of all locals, parameters first. */
export function allocateLocals(body, typeOf) {
  const indices = new Map();
  const locals = [];
  for (const [variable, { first, last }] of lifetimesOf(body)) {
    const type = typeOf(variable);
    const free = locals.findIndex((local) => local.type === type && local.last < first);
    indices.set(variable, free < 0 ? locals.length : free);
    locals[indices.get(variable)] = { type, last };
  }
  return { indices, types: locals.map(({ type }) => type) };
}
