// Loads a bundle of `dist/` through V8's code cache, which saves parsing it and compiling what earlier runs used.
const fs = require("node:fs");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");
const { openKernel } = require("./kernel.cjs");

const HEADER_BYTES = 24;

/** V8 would run damaged bytecode, and crash. As in `src/core/checksum.ts`; a Node before 20.15 goes without. */
function checksumOf(bytes) {
  const zlib = process.version.startsWith("v20.") ? process.binding("zlib") : require("node:zlib");
  return (zlib.crc32?.(bytes, 0) ?? 0) >>> 0;
}

const WRAPPER = ["(function (module, exports, require, __filename, $kernel) {", "\n})"];

/** Reads a file into `room` from `start` on. Fresh memory is slow, so the bundle and its cache use the same in turn. */
function readInto(room, start, path) {
  const descriptor = fs.openSync(path, "r");
  let end = start;
  try {
    for (let count = 1; count > 0; end += count) count = fs.readSync(descriptor, room, end, room.length - end, null);
  } finally {
    fs.closeSync(descriptor);
  }
  return end;
}

function cachePath(name) {
  const base = process.env.XDG_CACHE_HOME || `${process.env.HOME ?? "/nonesuch"}/.cache`;
  const installation = `${__dirname}${process.execArgv}`.replace(/\W+/g, "-").slice(-180);
  return `${base}/quoin/code/${name}-${process.version}-${process.arch}${installation}`;
}

/** The header holds the bundle's modification time, the length of the run that it was made after, and a checksum. */
function readCache(path, modified, room) {
  try {
    const file = room.subarray(0, readInto(room, 0, path));
    const isSound = file.length < room.length && file.readUInt32LE(16) === checksumOf(file.subarray(HEADER_BYTES));
    if (isSound && file.readDoubleLE(0) === modified)
      return { runLength: file.readDoubleLE(8), data: file.subarray(HEADER_BYTES) };
  } catch {
    // No cache yet.
  }
  return undefined;
}

function writeCache(path, modified, script) {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeDoubleLE(modified, 0);
  header.writeDoubleLE(process.uptime(), 8);
  const data = script.createCachedData();
  header.writeUInt32LE(checksumOf(data), 16);
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    fs.mkdirSync(dirname(path), { recursive: false });
  } catch {
    // It exists, or the write below fails too.
  }
  try {
    fs.writeFileSync(temporary, Buffer.concat([header, data]));
    fs.renameSync(temporary, path);
  } catch {
    // A cache that cannot be written only costs time.
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
  }
}

/** Returns the bundle's exports, and a function that brings the cache up to date after the work. */
function load(entry, { worker, command = "main" } = {}) {
  const kernel = openKernel(join(__dirname, "..", "dist", `${entry}.wasm`), worker);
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
  return { exports: bundle.exports, saveCache: () => isStale() && writeCache(path, modified, script) };
}

// The commands enlarge the stack and the young heap in their first line, because V8 reads those sizes only at start.
// They also keep the hash seed of Node's snapshot: drawing a new one takes 4 ms, and a document can waste time anyway.
// A pool size of 0 gives V8 one helper fewer than there are cores, so that its optimiser leaves one to the engine.
// That line has no room for more: Linux before 5.1 reads only 127 characters of it.
const DEFAULT_FLAGS = ["--stack-size=984", "--min-semi-space-size=0", "--initial-heap-size=0", "--rehash-snapshot"];

/** Under any other flags V8 rejects the code that Node has cached for its own modules, which costs 35 ms a run. */
function restoreDefaultFlags() {
  if (!process.execArgv.includes("--stack-size=7000") || !process.version.startsWith("v20.")) return;
  // Node 20 still has the binding, which is there at once. Loading `node:v8` would cost much of what is saved.
  const { setFlagsFromString } = process.binding("v8");
  for (const flag of DEFAULT_FLAGS) setFlagsFromString(flag);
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
