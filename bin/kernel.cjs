// Gives a bundle its kernel: the WebAssembly that `scripts/kernel` has compiled from it, and the memory of both.
const fs = require("node:fs");

const MEMORY_PAGES = 65535;
const MOST_NODES = 1 << 24;

/** Without a memory the bundle runs as plain JavaScript, which gives the same results. */
function reserveMemory() {
  if (process.env.QUOIN_KERNEL === "0" || Number(process.env.QUOIN_MAX_NODES) > MOST_NODES) return undefined;
  try {
    return new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES, shared: true });
  } catch {
    return undefined;
  }
}

/** For a build with `--count-host-calls`. */
function countHostCalls() {
  const counts = {};
  process.once("exit", () => {
    const busiest = Object.entries(counts).sort((one, other) => other[1] - one[1]);
    for (const [label, count] of busiest.slice(0, 50)) fs.writeSync(2, `${String(count).padStart(9)} ${label}\n`);
  });
  return counts;
}

/** What the bundle knows as `$kernel`. A stage worker passes its engine's `memory`, and its `thread` number. */
function openKernel(path, { memory, thread } = { thread: 0 }) {
  if (!fs.existsSync(path)) return undefined;
  const kernel = { memory: thread === 0 ? reserveMemory() : memory, thread, countHostCalls };
  kernel.instantiate = (host, area) => {
    const imports = { host, thread: { memory: kernel.memory, area: area | 0 } };
    return new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(path)), imports).exports;
  };
  return kernel.memory && kernel;
}

module.exports = { openKernel };
