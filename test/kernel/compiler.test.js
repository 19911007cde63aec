import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { isWebAssembly, load } from "./support.js";

const edge = fc.constantFrom(0, 1, -1, 2, 31, 32, 255, 2 ** 31 - 1, -(2 ** 31));
const int32 = fc.oneof(edge, fc.integer({ min: -9, max: 9 }), fc.integer());
const of = (parts, write) => fc.tuple(...parts).map((values) => write(...values));
const pick = (words) => fc.constantFrom(...words.split(" "));

// Every sum is cut to 32 bits, as the rules demand of one that may overflow.
const { statement } = fc.letrec((tie) => {
  const [value, truth, fraction, inner] = ["value", "truth", "fraction", "statement"].map(tie);
  const place = fc.oneof(
    pick("a b c state.count"),
    of([pick("words bytes"), value], (array, i) => `${array}[${i} & 7]`),
  );
  const choose = (...options) => fc.oneof({ maxDepth: 3, depthIdentifier: "expression" }, ...options);
  return {
    value: choose(
      fc.oneof(
        pick("a b c state.count"),
        int32.map((number) => `(${number})`),
      ),
      place,
      of([value, pick("+ - / %"), value], (x, operator, y) => `((${x} ${operator} ${y}) | 0)`),
      of([value, pick("& | ^ << >> && ||"), value], (x, operator, y) => `(${x} ${operator} ${y})`),
      of([pick("Math.min Math.max Math.imul mixed"), value, value], (name, x, y) => `${name}(${x}, ${y})`),
      of([pick("- ~ Math.abs Math.sign Math.clz32"), value], (name, x) => `(${name}(${x}) | 0)`),
      of([truth, value, value], (test, x, y) => `(${test} ? ${x} : ${y})`),
      of([truth], (test) => `(+${test})`),
      of([fraction], (x) => `(${x} | 0)`),
      of([place, pick("= ^= &="), value], (target, operator, x) => `(${target} ${operator} ${x})`),
      of([pick("a b c")], (name) => `String(${name}).length`).map((text) => `(${text} | 0)`),
    ),
    truth: choose(
      pick("state.isOn true"),
      of([value, pick("< <= === !== >"), value], (x, relation, y) => `(${x} ${relation} ${y})`),
      of([value, value], (x, y) => `(${x} >>> 0 < ${y})`),
      of([fraction, value], (x, y) => `(${x} < ${y})`),
      of([truth, pick("&& || ==="), truth], (x, operator, y) => `(${x} ${operator} ${y})`),
      of([truth], (x) => `(!${x})`),
    ),
    fraction: choose(
      of([value], (x) => `(${x} * 0.375)`),
      of([value, value], (x, y) => `(${x} * 1001.5 + 0.0001 + ${y})`),
      of([pick("Math.floor Math.trunc Math.fround"), fraction], (name, x) => `${name}(${x} / 7)`),
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      of([place, value], (target, x) => `${target} = ${x};`),
      of([truth], (test) => `state.isOn = ${test};`),
      of([value], (x) => `seen.push(${x});`),
      of([truth, value], (test, x) => `if (${test}) return ${x};`),
      of([truth, inner, inner], (test, x, y) => `if (${test}) { ${x} } else { ${y} }`),
      of([inner, truth, pick("break continue"), inner], (x, test, jump, y) => {
        const counter = `i${(x + y).length}`;
        return `for (let ${counter} = 0; ${counter} < 3; ${counter}++) { ${x} if (${test}) ${jump}; ${y} }`;
      }),
      of(
        [value, inner, inner, inner],
        (x, p, q, r) => `switch (${x} & 3) { case 0: ${p} default: ${q} break; case 2: ${r} }`,
      ),
    ),
  };
});

const programOf = (statements) => `
const words = reserveInt32(8), bytes = reserveUint8(8), seen = [];
const state = { count: 0, isOn: false };
function mixed(x: number, y: number): number {
  if (x > y) return x ^ y;
  return y >> 1;
}
function main(a: number, b: number): number {
  let c = 0;
  while (c < 2) c++;
  ${statements.join("\n")}
  return a ^ b ^ c;
}`;

test("a compiled function does what its JavaScript does", () => {
  const inputs = fc.array(fc.tuple(int32, int32), { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.array(statement, { minLength: 1, maxLength: 4 }), inputs, (statements, calls) => {
    const { plain, kernel } = load(programOf(statements), "main, words, bytes, state, seen");
    const outcomeOf = ({ main, words, bytes, state, seen }) => {
      const results = calls.map(([a, b]) => main(a, b));
      return JSON.stringify([results, [...words], [...bytes], state.count, state.isOn, seen]);
    };
    // One that assigns a variable inside `seen.push` stays JavaScript.
    fc.pre(isWebAssembly(kernel.main));
    assert.equal(outcomeOf(kernel), outcomeOf(plain));
  });
  fc.assert(property, { seed: 11, numRuns: Number(process.env.KERNEL_PROGRAMS ?? 250) });
});

test("reals keep what integers would lose", () => {
  const { kernel } = load(
    `function area(side: number, scale: Real): Real {
  let total = 0;
  for (let i = 0; i < 2; i++) total += side * side * scale;
  return total;
}`,
    "area",
  );
  assert.ok(isWebAssembly(kernel.area));
  assert.equal(kernel.area(100001, 0.25), 100001 ** 2 / 2);
});

test("the kernel sees whether a hook is set, and an exception passes through it", () => {
  const { kernel } = load(
    `const hooks = { each: undefined };
function repeat(count: number): number {
  for (let i = 0; i < count; i++) hooks.each?.(i);
  return hooks.each === undefined ? 0 : 1;
}`,
    "hooks, repeat",
  );
  assert.equal(kernel.repeat(2), 0);
  const calls = [];
  kernel.hooks.each = (i) => (i < 2 ? calls.push(i) : assert.fail("enough"));
  assert.equal(kernel.repeat(1), 1);
  assert.throws(() => kernel.repeat(5), /enough/);
  assert.deepEqual(calls, [0, 0, 1]);
});

test("a function with a variable of another type stays JavaScript, and says why", () => {
  const { kernel, refusals } = load(
    `function digits(value: number): number {
  const text = String(value);
  for (let i = 0; ; i++) if (i === text.length) return i;
}`,
    "digits",
  );
  assert.equal(kernel.digits(1234), 4);
  assert.deepEqual(refusals, ["src/sample.ts digits: the value of text"]);
});

test("a checked kernel reports overflows, lost fractions and wild indices", () => {
  const notes = [];
  const require = () => ({ appendFileSync: (_, note) => notes.push(note) });
  const { kernel } = load(
    `const words = reserveInt32(4);
function risky(value: number): number {
  for (let i = 0; i < 1; i++) words[0] = words[value & 15];
  const sum = value + value;
  return sum * 0.375;
}`,
    "risky",
    { isChecked: true, require },
  );
  kernel.risky(0);
  assert.deepEqual(notes, []);
  kernel.risky(2 ** 30 + 9);
  assert.deepEqual(
    notes.map((note) => /risky: (\D+) -?\d/.exec(note)[1]),
    ["outside words", "overflow", "not an integer"],
  );
});
