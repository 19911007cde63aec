// Mutates a target's samples and watches what its parser does with them.
import { runInThisContext } from "node:vm";

const LONGEST_CASE_SECONDS = 4;
const BATCH_MS = 1000;
/** By the clock, and so with room for a busy machine. */
const HANG_MS = 60_000;
const MOST_MEGABYTES = 400;
const EDGE_WORDS = [
  0, 1, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xffff, 0x10ffff, 0x7fffffff, 0x80000000, 0xffffffff,
];
const EDGE_NUMBERS = ["0", "-1", "1", "2", "9", "65536", "2147483647", "99999999999", "1e308", "0.5"];

/** Returns a function that gives whole numbers below its argument. */
export function randomSource(seed) {
  let state = seed;
  return (limit) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % Math.max(1, limit);
  };
}

const splice = (data, at, length, insert) => Buffer.concat([data.subarray(0, at), insert, data.subarray(at + length)]);

function mutateOnce(data, below) {
  const pick = (items) => items[below(items.length)];
  const at = below(data.length);
  const slice = () => data.subarray(below(data.length)).subarray(0, 1 + below(40));
  const overwrite = (insert) => splice(data, at, insert.length, insert);
  const replaceMatch = (pattern, choose) => {
    const matches = [...data.toString("latin1").matchAll(pattern)];
    const match = pick(matches);
    return match ? splice(data, match.index, match[0].length, Buffer.from(choose(matches), "latin1")) : data;
  };
  const edgeWord = () => {
    const field = Buffer.alloc(4);
    field.writeUInt32BE(pick(EDGE_WORDS));
    return overwrite(field.subarray(pick([0, 2, 2, 3])));
  };
  return pick([
    () => overwrite(Buffer.of(below(256))),
    () => overwrite(Buffer.of(data[at] ^ (1 << below(8)))),
    () => overwrite(Buffer.of(data[at] + below(9) - 4)),
    edgeWord,
    edgeWord,
    () => overwrite(slice()),
    () => splice(data, at, 0, Buffer.concat(Array(pick([2, 30, 300])).fill(slice().subarray(0, 1 + below(12))))),
    () => replaceMatch(/\d+/g, () => pick(EDGE_NUMBERS)),
    () => replaceMatch(/\w+|[^\w\s]/g, (matches) => pick(matches)[0]),
    () => pick([data.subarray(0, at), splice(data, at, 1 + below(8), Buffer.of()), splice(data, at, 0, slice())]),
  ])();
}

export function mutant(samples, seed) {
  const below = randomSource(seed);
  let data = samples[below(samples.length)];
  for (let count = 1 + below(below(4) === 0 ? 12 : 3); count > 0; count--) data = mutateOnce(data, below);
  return data;
}

const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** "accepted", "rejected", or a description of the fault. */
export function outcomeOf({ read, isRejection }, data) {
  const [peak, start] = [peakMegabytes(), cpuSeconds()];
  let outcome = "accepted";
  try {
    read(data);
  } catch (error) {
    if (!isRejection(error)) return `${error?.stack ?? JSON.stringify(error)}`.split("\n").slice(0, 4).join("\n");
    outcome = "rejected";
  }
  if (cpuSeconds() - start > LONGEST_CASE_SECONDS) return "too slow";
  return peakMegabytes() - peak > MOST_MEGABYTES ? "runaway allocation" : outcome;
}

/** Whether `action` came to its end. V8's timer starts a thread, which costs far more than most cases. */
function endsInTime(action) {
  globalThis.fuzzCases = action;
  try {
    runInThisContext("fuzzCases()", { timeout: HANG_MS, displayErrors: false });
    return true;
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return false;
  }
}

/** Runs cases from `firstSeed` on while `goesOn(count)`. Each kind of fault is listed once. */
export function fuzz(target, firstSeed, goesOn) {
  const samples = target.samples();
  for (const sample of samples) target.read(sample);
  const result = { accepted: 0, rejected: 0, faults: [] };
  const kinds = new Set();
  let count = 0;
  function record(outcome) {
    const seed = firstSeed + count++;
    const kind = outcome.replace(/^.*\n/, "");
    if (outcome === "accepted" || outcome === "rejected") result[outcome]++;
    else if (!kinds.has(kind)) result.faults.push({ seed, outcome, data: mutant(samples, seed) });
    kinds.add(kind);
  }
  function runBatch() {
    for (const end = Date.now() + BATCH_MS; goesOn(count) && Date.now() < end; )
      record(outcomeOf(target, mutant(samples, firstSeed + count)));
  }
  while (goesOn(count)) if (!endsInTime(runBatch)) record("hang");
  return result;
}
