import { loadPackage } from "./load-on-demand.js";

type Zlib = Partial<Pick<typeof import("node:zlib"), "crc32">>;

/** CRC-32. Every run checks megabytes of caches, so it is the native one. */
export function checksumOf(bytes: Uint8Array): number {
  // Node 20 still has the binding, which is there at once, while `node:zlib` takes milliseconds to load.
  const { binding } = process as unknown as { binding(name: string): Zlib };
  const { crc32 } = process.version.startsWith("v20.") ? binding("zlib") : loadPackage<Zlib>("node:zlib");
  if (crc32 !== undefined) return crc32(bytes, 0) >>> 0;
  const stored = loadPackage<typeof import("node:zlib")>("node:zlib").gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - 8);
}
