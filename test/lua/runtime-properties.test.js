import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { float, integer, LuaTable, nextEntry, numberValue, parseNumber } from "#src/lua/runtime/api.js";
import { loadChunk, openState } from "#src/lua/runtime/index.js";

openState();
const check = (property) => fc.assert(property, { seed: 5, numRuns: 300 });
const evaluate = (text) => loadChunk(text, "=test")();

const nearPowerOfTwo = fc
  .tuple(fc.constantFrom(0n, 31n, 32n, 52n, 53n, 63n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
  .map(([bits, offset, sign]) => BigInt.asIntN(64, sign * (1n << bits) + offset));
const long = fc.oneof(nearPowerOfTwo, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-(2n ** 53n), 2n ** 53n));
const floorModulo = (x, y) => ((x % y) + y) % y;
const OPERATORS = {
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
  "%": floorModulo,
  "//": (x, y) => (x - floorModulo(x, y)) / y,
  "&": (x, y) => x & y,
  "|": (x, y) => x | y,
  "~": (x, y) => x ^ y,
};

for (const [operator, exact] of Object.entries(OPERATORS)) {
  test(`${operator} is exact on 64-bit integers`, () => {
    const operate = evaluate(`return function(x, y) for _ = 1, 1 do return x ${operator} y end end`);
    check(
      fc.property(long, long, (x, y) => {
        fc.pre(y !== 0n);
        assert.equal(operate(integer(x), integer(y)), integer(exact(x, y)));
      }),
    );
  });
}

test("%q writes strings and floats that read back the same", () => {
  const quote = evaluate("return function(value) return (('return %q'):format(value)) end");
  const bytes = fc.uint8Array().map((codes) => String.fromCharCode(...codes));
  const value = fc.oneof(bytes, fc.double({ noNaN: true, noDefaultInfinity: true }).map(float));
  check(fc.property(value, (original) => assert.deepEqual(evaluate(quote(original)), original)));
});

test("decimal numerals are read exactly", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  check(fc.property(finite, (number) => numberValue(parseNumber(`${number}`)) === number));
});

test("any text either compiles or gives a syntax error", () => {
  const words =
    "local x y = , ( ) { } [ ] . : :: ... .. - not and function return end if then for in do while goto 1 'a'";
  const text = fc.array(fc.constantFrom(...words.split(" ")), { maxLength: 8 }).map((tokens) => tokens.join(" "));
  check(
    fc.property(text, (source) => {
      const chunk = loadChunk(source, "=test");
      return typeof chunk === "function" || chunk.startsWith("test:1: ");
    }),
  );
});

test("a table behaves as a map, and its length is a border", () => {
  const objects = Array.from({ length: 40 }, () => new LuaTable());
  const key = fc.oneof(
    { weight: 4, arbitrary: fc.integer({ min: -2, max: 150 }) },
    fc.integer({ min: 0, max: 30 }).map((number) => `key${number}`),
    fc.constantFrom("__proto__", "constructor", 0.5, 2 ** 40, true, ...objects),
  );
  const step = fc.tuple(key, fc.option(fc.nat(), { nil: undefined, freq: 3 }), fc.boolean());
  check(
    fc.property(fc.array(step, { maxLength: 400, size: "max" }), (steps) => {
      const table = new LuaTable();
      const model = new Map();
      for (const [where, value, looks] of steps) {
        assert.equal(table.get(where), model.get(where));
        table.set(where, value);
        if (value === undefined) model.delete(where);
        else model.set(where, value);
        if (!looks) continue;
        assert.equal(nextEntry(table, undefined) === undefined, model.size === 0);
        const border = table.length();
        assert.ok((border === 0 || model.has(border)) && !model.has(border + 1));
      }
      for (let entry = nextEntry(table, undefined); entry !== undefined; entry = nextEntry(table, entry[0])) {
        assert.equal(entry[1], model.get(entry[0]));
        model.delete(entry[0]);
      }
      assert.equal(model.size, 0);
    }),
  );
});
