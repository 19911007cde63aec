// Loads a bundle of `dist/` through V8's code cache, which saves parsing it and compiling what earlier runs used.
const fs = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");
const { cachePath, readCache, readInto, setV8Flags, writeCache } = require("./code-cache.cjs");
const { openKernel } = require("./kernel.cjs");

const WRAPPER = ["(function (module, exports, require, __filename, $kernel) {", "\n})"];

/** Returns the bundle's exports, and a function that brings the cache up to date after the work. */
function load(entry, { worker, command = "main" } = {}) {
  const kernel = openKernel(entry, worker);
  const name = kernel === undefined ? entry : `${entry}.kernel`;
  const filename = join(__dirname, "..", "dist", `${name}.cjs`);
  const { mtimeMs: modified, size } = fs.statSync(filename);
  const path = cachePath(`${name}-${command}`);
  const room = Buffer.allocUnsafeSlow(4 * size + 65536);
  const end = readInto(room, room.write(WRAPPER[0]), filename);
  const source = room.toString("latin1", 0, end + room.write(WRAPPER[1], end));
  const cache = readCache(path, modified, room);
  const script = new Script(source, { filename, cachedData: cache?.data });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, bundle.exports, require, filename, kernel);
  // A much longer run has probably compiled more of the bundle.
  const isStale = () => cache === undefined || script.cachedDataRejected || process.uptime() > 3 * cache.runLength;
  const saveCache = () => {
    if (isStale()) writeCache(path, modified, () => script.createCachedData());
    kernel?.saveCache();
  };
  return { exports: bundle.exports, saveCache };
}

// The commands enlarge the stack and the young heap in their first line, because V8 reads those sizes only at start.
// They also keep the hash seed of Node's snapshot: drawing a new one takes 4 ms, and a document can waste time anyway.
// A pool size of 0 gives V8 one helper fewer than there are cores, so that its optimiser leaves one to the engine.
// That line has no room for more: Linux before 5.1 reads only 127 characters of it.
const DEFAULT_FLAGS = ["--stack-size=984", "--min-semi-space-size=0", "--initial-heap-size=0", "--rehash-snapshot"];

/** Under any other flags V8 rejects the code that Node has cached for its own modules, which costs 35 ms a run. */
function restoreDefaultFlags() {
  if (process.execArgv.includes("--stack-size=7000") && process.version.startsWith("v20.")) setV8Flags(DEFAULT_FLAGS);
}

/** Runs a bundle whose function `command` returns the exit status. */
function runCommand(name, command = "main") {
  restoreDefaultFlags();
  const { exports, saveCache } = load(name, { command });
  const status = exports[command](saveCache);
  saveCache();
  process.exit(status);
}

module.exports = { load, runCommand };
