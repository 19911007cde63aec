// Gives a bundle its kernel: the WebAssembly that `scripts/kernel` has compiled from it, and the memory of both.
const fs = require("node:fs");
const { join } = require("node:path");
const { cachePath, readCache, setV8Flags, writeCache } = require("./code-cache.cjs");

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

// Node has no call that stores WebAssembly's machine code, but V8 has two of its own. They are used where they are known.
const HAS_CODE_FUNCTIONS = /^v(20|22|24)\./.test(process.version);
const OPTIMISE_AT_ONCE = [
  "no-liftoff",
  "no-wasm-lazy-compilation",
  "no-wasm-dynamic-tiering",
  "no-wasm-loop-unrolling",
];
/** An empty custom section, without which V8 would hand back the module that is already running. */
const NEW_ENDING = Buffer.of(0, 1, 0);
/** Optimising all of the kernel takes about 0.15 s, which a shorter run should not pay for. */
const SECONDS_WORTH_CODE = 0.5;
const CODE_BYTES_PER_WASM_BYTE = 8;

/** Caches belong to V8's flags, so these must be put back. */
function underFlags(flags, action) {
  setV8Flags(flags.map((flag) => `--${flag}`));
  try {
    return action();
  } finally {
    setV8Flags(flags.map((flag) => `--no-${flag}`.replace("no-no-", "")));
  }
}

const v8Function = (call) => underFlags(["allow-natives-syntax"], () => new Function("a", "b", `return %${call}`));

function machineCodeOf(wasm) {
  const module = underFlags(OPTIMISE_AT_ONCE, () => new WebAssembly.Module(Buffer.concat([wasm, NEW_ENDING])));
  return Buffer.from(v8Function("SerializeWasmModule(a)")(module));
}

/** Returns `undefined` unless the code is there, and is for this processor. */
function cachedModule(path, modified, wasm) {
  const code = readCache(path, modified, Buffer.allocUnsafeSlow(CODE_BYTES_PER_WASM_BYTE * wasm.length))?.data;
  return code && v8Function("DeserializeWasmModule(a, b)")(new Uint8Array(code).buffer, wasm);
}

/** What the bundle knows as `$kernel`. A stage worker passes its engine's `memory`, and its `thread` number. */
function openKernel(name, { memory: engineMemory, thread } = { thread: 0 }) {
  const file = join(__dirname, "..", "dist", `${name}.wasm`);
  const modified = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  const memory = thread === 0 && modified !== undefined ? reserveMemory() : engineMemory;
  if (memory === undefined) return undefined;
  const wasm = fs.readFileSync(file);
  const path = cachePath(`${name}.machine`);
  // A worker must not touch the flags, which all threads share.
  const usesCache = HAS_CODE_FUNCTIONS && thread === 0;
  const cached = usesCache ? cachedModule(path, modified, wasm) : undefined;
  let isWanted = usesCache && cached === undefined;
  return {
    memory,
    thread,
    countHostCalls,
    instantiate(host, area) {
      const imports = { host, thread: { memory, area: area | 0 } };
      return new WebAssembly.Instance(cached ?? new WebAssembly.Module(wasm), imports).exports;
    },
    saveCache() {
      if (!isWanted || process.uptime() < SECONDS_WORTH_CODE) return;
      isWanted = false;
      writeCache(path, modified, () => machineCodeOf(wasm));
    },
  };
}

module.exports = { openKernel };
