import { loadPackage } from "./load-on-demand.js";

interface ZlibHandle {
  init(...settings: [number, number, number, number, Uint32Array, () => void, undefined]): void;
  writeSync(...request: [flush: number, Uint8Array, number, number, Uint8Array, number, number]): void;
  close(): void;
  onerror: () => void;
}

type Bindings = { binding(name: "zlib"): { Zlib: new (mode: number) => ZlibHandle } };

const enum Zlib {
  Deflate = 1,
  InflateRaw = 6,
  Finish = 4,
  WindowBits = 15,
  MemoryLevel = 8,
  DefaultStrategy = 0,
}

/** `node:zlib` loads all of Node's streams, which takes a tenth of a short run. Node 20 gives zlib without them. */
function hasBinding(): boolean {
  return (
    process.version.startsWith("v20.") && !`${process.execArgv}${process.env.NODE_OPTIONS}`.includes("deprecation")
  );
}

/** What `deflateSync` gives. */
export function deflateNow(bytes: Uint8Array, level: number): Uint8Array {
  if (!hasBinding() || !(level >= 0 && level <= 9)) {
    return loadPackage<typeof import("node:zlib")>("node:zlib").deflateSync(bytes, { level });
  }
  const handle = new ((process as unknown as Bindings).binding("zlib").Zlib)(Zlib.Deflate);
  const left = new Uint32Array(2);
  // More than zlib's own bound, so that one call does it all.
  const output = Buffer.allocUnsafeSlow(bytes.length + Math.ceil(bytes.length / 6) + 64);
  handle.init(Zlib.WindowBits, level, Zlib.MemoryLevel, Zlib.DefaultStrategy, left, () => {}, undefined);
  handle.writeSync(Zlib.Finish, bytes, 0, bytes.length, output, 0, output.length);
  handle.close();
  return Buffer.from(output.subarray(0, output.length - left[0]));
}

const LARGEST_QUICK_OUTPUT = 1 << 20;
const LIKELY_RATIO = 24;

/** Unpacks a sound raw stream of up to a megabyte, such as luaotfload's list of fonts. For any other, `undefined`. */
export function inflateRawQuickly(stream: Uint8Array): Buffer | undefined {
  if (!hasBinding() || stream.length > LARGEST_QUICK_OUTPUT / 4) return undefined;
  const handle = new ((process as unknown as Bindings).binding("zlib").Zlib)(Zlib.InflateRaw);
  const left = new Uint32Array(2);
  const output = Buffer.allocUnsafeSlow(Math.min(LIKELY_RATIO * stream.length, LARGEST_QUICK_OUTPUT));
  let isSound = true;
  handle.onerror = () => {
    isSound = false;
  };
  handle.init(Zlib.WindowBits, 0, Zlib.MemoryLevel, Zlib.DefaultStrategy, left, () => {}, undefined);
  handle.writeSync(Zlib.Finish, stream, 0, stream.length, output, 0, output.length);
  handle.close();
  return isSound && left[0] > 0 ? output.subarray(0, output.length - left[0]) : undefined;
}
