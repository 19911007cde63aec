// Files of compiled code in the user's cache folder. Each belongs to one build of Quoin, and one Node with its flags.
const fs = require("node:fs");
const { dirname } = require("node:path");

const HEADER_BYTES = 24;

/** V8 would run damaged bytecode, and crash. As in `src/core/checksum.ts`; a Node before 20.15 goes without. */
function checksumOf(bytes) {
  const zlib = process.version.startsWith("v20.") ? process.binding("zlib") : require("node:zlib");
  return (zlib.crc32?.(bytes, 0) ?? 0) >>> 0;
}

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

/** Calls `compile` only once it is sure that the result can be stored. */
function writeCache(path, modified, compile) {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    fs.mkdirSync(dirname(path), { recursive: false });
  } catch {
    // It exists, or the write below fails too.
  }
  try {
    fs.writeFileSync(temporary, "");
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeDoubleLE(modified, 0);
    header.writeDoubleLE(process.uptime(), 8);
    const data = compile();
    header.writeUInt32LE(checksumOf(data), 16);
    fs.writeFileSync(temporary, Buffer.concat([header, data]));
    fs.renameSync(temporary, path);
  } catch {
    // A cache that cannot be written only costs time.
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
  }
}

/** Node 20 still has the binding, which is there at once. Loading `node:v8` takes milliseconds. */
function setV8Flags(flags) {
  const { setFlagsFromString } = process.version.startsWith("v20.") ? process.binding("v8") : require("node:v8");
  for (const flag of flags) setFlagsFromString(flag);
}

module.exports = { cachePath, readCache, readInto, setV8Flags, writeCache };
