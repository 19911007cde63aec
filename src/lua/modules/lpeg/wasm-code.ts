/**
 * Compiles a loop to WebAssembly. Its function takes the position, the subject's length and the address for captures,
 * and returns the position and the address after the last capture. Memory holds byte tables, then the subject, then captures.
 */
import { type ByteSet, onlyMissingByte } from "./byte-set.js";
import { Kind, type Pattern } from "./pattern.js";
import type { Plan } from "./plan.js";

/**
 * The memory is a shared one because growing any other detaches its buffer, after which V8 checks for that at every
 * access to a typed array in the whole process.
 */
const SHARED_WITH_MAXIMUM = 3;
export const MAXIMUM_PAGES = 1 << 15;
export const SUBJECT_ADDRESS = 1 << 16;
/** A capture is four words: the index of its pattern, its start, its end, and the address of its nested captures. */
export const CAPTURE_BYTES = 16;
const MOST_NODES = 1000;
const MOST_ALTERNATIVES = 24;

const enum Op {
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  End = 0x0b,
  Branch = 0x0c,
  BranchIf = 0x0d,
  Call = 0x10,
  Drop = 0x1a,
  Select = 0x1b,
  Get = 0x20,
  Set = 0x21,
  LoadByte = 0x2d,
  Store = 0x36,
  MemorySize = 0x3f,
  MemoryGrow = 0x40,
  Constant = 0x41,
  IsZero = 0x45,
  Equal = 0x46,
  NotEqual = 0x47,
  Less = 0x49,
  Greater = 0x4b,
  AtLeast = 0x4f,
  TrailingZeros = 0x68,
  Add = 0x6a,
  And = 0x71,
  Or = 0x72,
  ShiftRight = 0x76,
  Vector = 0xfd,
}

/** These follow `Op.Vector`. */
const enum VectorOp {
  Load = 0x00,
  Constant = 0x0c,
  EqualBytes = 0x23,
  ByteMask = 0x64,
}
const VECTOR_BYTES = 16;
const NO_RESULT = 0x40;
const I32 = 0x7f;

const enum Local {
  At,
  End,
  Top,
  FirstFree,
}

/** Signed LEB128, which also serves for sizes and indices. */
function number(value: number): number[] {
  const rest = value >> 7;
  return rest === (value & 0x40 ? -1 : 0) ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...number(rest)];
}

const sized = (bytes: readonly number[]): number[] => number(bytes.length).concat(bytes);
const constant = (value: number): number[] => [Op.Constant, ...number(value)];
const get = (local: number): number[] => [Op.Get, ...number(local)];
const set = (local: number): number[] => [Op.Set, ...number(local)];
const advance = (local: number, distance: number): number[] => [
  ...get(local),
  ...constant(distance),
  Op.Add,
  ...set(local),
];
const nextByte = (offset: number): number[] => [...get(Local.At), Op.LoadByte, 0, ...number(SUBJECT_ADDRESS + offset)];

/** Stores its first four parameters at the address in its fifth, and returns the next address. */
function recordingFunction(): number[] {
  const isLastPage = [...get(4), ...constant(16), Op.ShiftRight, ...constant(1), Op.Add, Op.MemorySize, 0, Op.AtLeast];
  const grow = [...isLastPage, Op.If, NO_RESULT, Op.MemorySize, 0, Op.MemoryGrow, 0, Op.Drop, Op.End];
  const stores = [0, 1, 2, 3].flatMap((word) => [...get(4), ...get(word), Op.Store, 2, 4 * word]);
  return [0, ...grow, ...stores, ...get(4), ...constant(CAPTURE_BYTES), Op.Add, Op.End];
}

/** False for a loop that calls Lua, recurses, or is too large or too wide to gain from this. */
export function isSelfContained(loop: Plan): boolean {
  const waiting = [loop];
  for (let i = 0; i < waiting.length; i++) {
    const { kind, operands } = waiting[i];
    if (kind === Kind.MatchTime || waiting.length + operands.length > MOST_NODES) return false;
    if (kind === Kind.Choice && operands.length > MOST_ALTERNATIVES) return false;
    waiting.push(...operands);
  }
  return new Set(waiting.map((plan) => plan.set)).size <= SUBJECT_ADDRESS / 256;
}

export class LoopCode {
  readonly captures: Pattern[] = [];
  private readonly sets: ByteSet[] = [];
  private readonly code: number[] = [];
  /** A label is the depth of its block. */
  private depth = 0;
  private locals: number = Local.FirstFree;
  private mostLocals: number = Local.FirstFree;

  constructor(loop: Plan) {
    this.repetition(loop);
  }

  /** 256 bytes for each set, to go at address 0. */
  tables(): Uint8Array {
    const tables = new Uint8Array(256 * this.sets.length);
    // Only the bits that are set, since this runs before V8 has optimised anything.
    this.sets.forEach((bytes, table) => {
      for (let word = 0; word < 16; word++) {
        const start = 256 * table + 16 * word;
        if (bytes[word] === 0xffff) tables.fill(1, start, start + 16);
        else
          for (let bits = bytes[word]; bits !== 0; bits &= bits - 1) tables[start + 31 - Math.clz32(bits & -bits)] = 1;
      }
    });
    return tables;
  }

  /** A module that imports the memory `q.m` and exports the loop as `f`. */
  module(): Uint8Array {
    const words = (count: number): number[] => sized(new Array(count).fill(I32));
    const loop = [1, ...number(this.mostLocals), I32].concat(this.code, get(Local.At), get(Local.Top), Op.End);
    const sections: [id: number, content: number[]][] = [
      [1, [2, 0x60, ...words(5), ...words(1), 0x60, ...words(3), ...words(2)]],
      [2, [1, 1, 0x71, 1, 0x6d, 2, SHARED_WITH_MAXIMUM, 1, ...number(MAXIMUM_PAGES)]],
      [3, [2, 0, 1]],
      [7, [1, 1, 0x66, 0, 1]],
      [10, [2].concat(sized(recordingFunction()), sized(loop))],
    ];
    return Uint8Array.from(
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(...sections.map(([id, content]) => [id].concat(sized(content)))),
    );
  }

  private block(kind: Op.Block | Op.Loop, body: (label: number) => void): void {
    this.code.push(kind, NO_RESULT);
    body(++this.depth);
    this.depth--;
    this.code.push(Op.End);
  }

  private branch(label: number, condition?: number[]): void {
    this.code.push(...(condition ?? []), condition ? Op.BranchIf : Op.Branch, ...number(this.depth - label));
  }

  /** Runs `body` with a local that holds `value`. */
  private keeping(value: number[], body: (local: number) => void): void {
    const local = this.locals++;
    this.mostLocals = Math.max(this.mostLocals, this.locals);
    this.code.push(...value, ...set(local));
    body(local);
    this.locals--;
  }

  private checkpoint(plan: Plan, body: (restore: () => void) => void): void {
    this.keeping(get(Local.At), (at) => {
      const back = [...get(at), ...set(Local.At)];
      if (!plan.mayCapture) body(() => this.code.push(...back));
      else this.keeping(get(Local.Top), (top) => body(() => this.code.push(...back, ...get(top), ...set(Local.Top))));
    });
  }

  /** Goes to `success` if the plan matches, and otherwise on. */
  private attempt(plan: Plan, success: number): void {
    this.block(Op.Block, (fail) => {
      this.generate(plan, fail);
      this.branch(success);
    });
  }

  private requireBytes(count: number, fail: number): void {
    this.branch(fail, [...get(Local.At), ...constant(count), Op.Add, ...get(Local.End), Op.Greater]);
  }

  private oneOf(bytes: ByteSet, fail: number): void {
    if (!this.sets.includes(bytes)) this.sets.push(bytes);
    this.branch(fail, [...get(Local.At), ...get(Local.End), Op.AtLeast]);
    this.branch(fail, [...nextByte(0), Op.LoadByte, 0, ...number(256 * this.sets.indexOf(bytes)), Op.IsZero]);
    this.code.push(...advance(Local.At, 1));
  }

  private bytes({ text, count }: Plan, fail: number): void {
    this.requireBytes(text.length + count, fail);
    for (let i = 0; i < text.length; i++)
      this.branch(fail, [...nextByte(i), ...constant(text.charCodeAt(i)), Op.NotEqual]);
    this.code.push(...advance(Local.At, text.length + count));
  }

  private choice(plan: Plan, fail: number): void {
    this.checkpoint(plan, (restore) =>
      this.block(Op.Block, (done) => {
        for (const alternative of plan.operands) {
          this.attempt(alternative, done);
          restore();
        }
        this.branch(fail);
      }),
    );
  }

  /** Goes on to the next `byte` or the end, a vector at a time. It may read past the end, where captures lie. */
  private skipTo(byte: number): void {
    const vector = [...get(Local.At), Op.Vector, VectorOp.Load, 0, ...number(SUBJECT_ADDRESS)];
    const wanted = [Op.Vector, VectorOp.Constant, ...new Array<number>(VECTOR_BYTES).fill(byte)];
    const matches = [...vector, ...wanted, Op.Vector, VectorOp.EqualBytes, Op.Vector, VectorOp.ByteMask];
    const distance = [...matches, ...constant(1 << VECTOR_BYTES), Op.Or, Op.TrailingZeros];
    const isInside = [...get(Local.At), ...get(Local.End), Op.Less];
    this.block(Op.Loop, (again) =>
      this.keeping(distance, (step) => {
        this.code.push(...get(Local.At), ...get(step), Op.Add, ...set(Local.At));
        this.branch(again, [...get(step), ...constant(VECTOR_BYTES), Op.Equal, ...isInside, Op.And]);
      }),
    );
    this.code.push(...get(Local.At), ...get(Local.End), ...isInside, Op.Select, ...set(Local.At));
  }

  private repetition(plan: Plan): void {
    const [body] = plan.operands;
    const stop = plan.kind === Kind.Star && body.kind === Kind.Set ? onlyMissingByte(body.set) : undefined;
    if (stop === undefined) this.repeatByTurns(plan);
    else this.skipTo(stop);
  }

  private repeatByTurns({ kind, count, operands: [body] }: Plan): void {
    const loop = (beforeTurn: (done: number) => void): void =>
      this.block(Op.Block, (done) =>
        this.block(Op.Loop, (again) => {
          beforeTurn(done);
          if (body.kind === Kind.Set) this.attempt(body, again);
          else
            this.checkpoint(body, (restore) => {
              this.attempt(body, again);
              restore();
            });
        }),
      );
    if (kind === Kind.Star) loop(() => {});
    else
      this.keeping(constant(Math.min(count, 2 ** 31 - 1)), (left) =>
        loop((done) => {
          this.branch(done, [...get(left), Op.IsZero]);
          this.code.push(...advance(left, -1));
        }),
      );
  }

  private predicate({ kind, operands: [body] }: Plan, fail: number): void {
    this.checkpoint(body, (restore) => {
      if (kind === Kind.Not) this.attempt(body, fail);
      else this.generate(body, fail);
      restore();
    });
  }

  private capture({ pattern, operands }: Plan, fail: number): void {
    this.keeping(get(Local.At), (start) =>
      this.keeping(get(Local.Top), (nested) => {
        for (const body of operands) this.generate(body, fail);
        const args = [
          constant(this.captures.push(pattern) - 1),
          get(start),
          get(Local.At),
          get(nested),
          get(Local.Top),
        ];
        this.code.push(...args.flat(), Op.Call, 0, ...set(Local.Top));
      }),
    );
  }

  private generate(plan: Plan, fail: number): void {
    const { kind } = plan;
    if (kind === Kind.Literal || kind === Kind.AnyBytes) this.bytes(plan, fail);
    else if (kind === Kind.Set || kind === Kind.Fail) this.oneOf(plan.set, fail);
    else if (kind === Kind.Choice) this.choice(plan, fail);
    else if (kind === Kind.Star || kind === Kind.AtMost) this.repetition(plan);
    else if (kind === Kind.Not || kind === Kind.And) this.predicate(plan, fail);
    else if (kind > Kind.MatchTime) this.capture(plan, fail);
    else {
      if (kind === Kind.Behind) {
        this.branch(fail, [...get(Local.At), ...constant(plan.count), Op.Less]);
        this.code.push(...advance(Local.At, -plan.count));
      }
      for (const operand of plan.operands) this.generate(operand, fail);
    }
  }
}
