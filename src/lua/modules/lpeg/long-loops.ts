/**
 * Runs a loop over a long subject as WebAssembly. Such a loop, like luaotfload's over UnicodeData.txt, usually runs once,
 * and would be over before V8 had optimised JavaScript for it. WebAssembly is machine code from its first turn.
 */
import { keptAcrossRewinds } from "../../../core/rewinding.js";
import { machine, reserveCaptures, Slot } from "./machine.js";
import type { Pattern } from "./pattern.js";
import type { Matcher, Plan } from "./plan.js";
import { CAPTURE_BYTES, isSelfContained, LoopCode, MAXIMUM_PAGES, SUBJECT_ADDRESS } from "./wasm-code.js";

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (
    module: object,
    imports: object,
  ) => { exports: { f(at: number, end: number, top: number): [at: number, top: number] } };
};

const PAGE = 1 << 16;
const loaded = keptAcrossRewinds({
  memory: undefined as Memory | undefined,
  subject: "",
  tables: undefined as Uint8Array | undefined,
});

/** Returns the address for captures. */
function load(memory: Memory, tables: Uint8Array, subject: string): number {
  const captures = (SUBJECT_ADDRESS + subject.length + CAPTURE_BYTES) & -CAPTURE_BYTES;
  if (subject !== loaded.subject) {
    const missing = captures + 2 * PAGE - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
    Buffer.from(memory.buffer).write(subject, SUBJECT_ADDRESS, "latin1");
  }
  if (tables !== loaded.tables) new Uint8Array(memory.buffer).set(tables);
  loaded.subject = subject;
  loaded.tables = tables;
  return captures;
}

function takeCaptures(words: Int32Array, patterns: readonly Pattern[]): void {
  reserveCaptures(words.length);
  const { top, captures } = machine;
  const first = words.byteOffset;
  captures.set(words, top);
  machine.top += words.length;
  if (machine.patterns.length < machine.top >> 2) machine.patterns.length = machine.top >> 2;
  // The loop has put a pattern's index where the link to the next capture will go, and addresses for indices.
  for (let at = top, end = machine.top; at < end; at += Slot.Size) {
    machine.patterns[at >> 2] = patterns[captures[at + Slot.Next]];
    captures[at + Slot.Nested] = top + ((captures[at + Slot.Nested] - first) >> 2);
  }
}

/** Null for a loop that cannot run this way. */
export function compileLongLoop(loop: Plan): Matcher | null {
  if (typeof WebAssembly === "undefined" || !isSelfContained(loop)) return null;
  loaded.memory ??= new WebAssembly.Memory({ initial: 2, maximum: MAXIMUM_PAGES, shared: true });
  const { memory } = loaded;
  const code = new LoopCode(loop);
  const tables = code.tables();
  const bytes = code.module();
  // An old processor has no vector instructions.
  if (!WebAssembly.validate(bytes)) return null;
  const run = new WebAssembly.Instance(new WebAssembly.Module(bytes), { q: { m: memory } }).exports.f;
  return (subject, position) => {
    const first = load(memory, tables, subject);
    const [end, last] = run(position, subject.length, first);
    if (last !== first) takeCaptures(new Int32Array(memory.buffer, first, (last - first) >> 2), code.captures);
    return end;
  };
}
