/**
 * The limits on Lua's memory. Where V8 meets one of its own, it ends the process or slows to a halt, and no code can
 * step in. So what Lua can repeat to grow is counted, and now and then the heap is measured.
 */
import { capacityExceeded } from "../../core/errors.js";
import { loadPackage } from "../../core/load-on-demand.js";

const SETTING = "QUOIN_MAX_LUA_MB";
const DEFAULT_MEGABYTES = 2048;
const MEGABYTE = 2 ** 20;
/** No Node has a smaller heap unless it is told to. Below this, its limit need not be looked up. */
const HARMLESS_MEGABYTES = 200;
/** V8 gives up well before its heap is full. */
const SHARE_OF_NODES_HEAP = 0.6;

const STEPS_BETWEEN_LOOKS = 256;
const MS_BETWEEN_MEASUREMENTS = 20;

/** V8 dies when an array grows beyond 112 million, and takes seconds for each key of an object beyond 2^23. */
const LONGEST_ARRAY = 100_000_000;
const MOST_KEYS = 7_000_000;
const STRING_KEYS_THAT_STALL = 8_300_000;
/** Counting the keys of a small table is cheap, and a large one may be growing beside it. A prime, to meet each in turn. */
const STORES_AFTER_SMALL_TABLE = 100_003;
const SMALL_TABLE = 1000;

const gauge = {
  stepsLeft: STEPS_BETWEEN_LOOKS,
  storesLeft: STRING_KEYS_THAT_STALL,
  measuredAt: 0,
  /** 0 where there is no limit. */
  limitMegabytes: 0,
  /** What was alive after the last full collection. */
  liveMegabytes: 0,
};

/** For the commands that have no build to watch their size. */
export function limitLuaMemory(): void {
  const chosen = Math.floor(Number(process.env[SETTING]));
  gauge.limitMegabytes = chosen > 0 ? chosen : DEFAULT_MEGABYTES;
  gauge.measuredAt = Date.now();
}

const heapMegabytes = (): number => process.memoryUsage().heapUsed / MEGABYTE;

function collectGarbage(): void {
  const { setFlagsFromString } = loadPackage<typeof import("node:v8")>("node:v8");
  setFlagsFromString("--expose-gc");
  loadPackage<typeof import("node:vm")>("node:vm").runInNewContext("gc()");
  setFlagsFromString("--no-expose-gc");
}

function measure(): void {
  const used = heapMegabytes();
  if (used < Math.min(gauge.limitMegabytes, HARMLESS_MEGABYTES)) return;
  const nodesLimit = loadPackage<typeof import("node:v8")>("node:v8").getHeapStatistics().heap_size_limit / MEGABYTE;
  const limit = Math.min(gauge.limitMegabytes, Math.floor(SHARE_OF_NODES_HEAP * nodesLimit));
  // A program that lives just below the limit must not be collected at every look.
  if (used < Math.max(limit, gauge.liveMegabytes) + limit / 8) return;
  collectGarbage();
  gauge.liveMegabytes = heapMegabytes();
  if (gauge.liveMegabytes <= limit) return;
  const setting = limit < gauge.limitMegabytes ? "--max-old-space-size in NODE_OPTIONS" : SETTING;
  // Callbacks still run while the job ends.
  gauge.limitMegabytes = 0;
  capacityExceeded("megabytes of Lua memory", limit, setting);
}

function look(): void {
  gauge.stepsLeft = STEPS_BETWEEN_LOOKS;
  if (gauge.limitMegabytes === 0 || Math.abs(Date.now() - gauge.measuredAt) < MS_BETWEEN_MEASUREMENTS) return;
  measure();
  gauge.measuredAt = Date.now();
}

/** One step that may have kept some memory. */
export function noteGrowth(): void {
  if (--gauge.stepsLeft < 0) look();
}

/** Called for every few elements that are appended to an array. */
export function noteArrayLength(length: number): void {
  if (length >= LONGEST_ARRAY) capacityExceeded("length of a Lua array", LONGEST_ARRAY);
  noteGrowth();
}

/** For a table's string keys, or its other keys outside the array. */
export function checkKeyCount(count: number): void {
  if (count >= MOST_KEYS) capacityExceeded("keys of a Lua table", MOST_KEYS);
}

function countKeys(hash: object): void {
  const { length } = Object.keys(hash);
  gauge.storesLeft = length < SMALL_TABLE ? STORES_AFTER_SMALL_TABLE : STRING_KEYS_THAT_STALL - length;
  checkKeyCount(length);
}

/** A store under a computed string key. */
export function noteStore(hash: object): void {
  if (--gauge.storesLeft < 0) countKeys(hash);
}
