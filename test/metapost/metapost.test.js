// What LuaTeX cannot judge: its mplib has no SVG, and it dies of endless recursion. The rest is in conformance/.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { loadBundle } from "#src/core/load-on-demand.js";

const { Instance } = loadBundle("metapost");
const SETTINGS = { seed: 8, numRuns: 200 };

function start(numberSystem = "scaled") {
  const options = { numberSystem, interaction: 4, randomSeed: 1, errorLine: 79, halfErrorLine: 50, printLine: 79 };
  const instance = new Instance({ findFile: () => undefined }, options);
  instance.execute("delimiters ();");
  return instance;
}

function evaluate(instance, expression) {
  assert.equal(instance.execute(`result := ${expression};`).status, 0);
  return instance.valueNamed("result");
}

const literal = (units) => `(${(units / 65536).toFixed(16)})`;

test("scaled products and quotients are the exact ones, rounded half away from zero", () => {
  const instance = start();
  const round = (dividend, divisor) => {
    const size = (value) => (value < 0n ? -value : value);
    const magnitude = Number((2n * size(dividend) + size(divisor)) / (2n * size(divisor)));
    return (dividend * divisor < 0n ? 0 - magnitude : magnitude) / 65536;
  };
  const units = fc.integer({ min: -(2 ** 27), max: 2 ** 27 });
  const divisors = fc.integer({ min: 2 ** 12, max: 2 ** 19 });
  const property = fc.property(units, divisors, (first, second) => {
    const [left, right] = [BigInt(first), BigInt(second)];
    assert.equal(evaluate(instance, `${literal(first)} * ${literal(second)}`), round(left * right, 65536n));
    assert.equal(evaluate(instance, `${literal(first)} / ${literal(second)}`), round(left * 65536n, right));
  });
  fc.assert(property, SETTINGS);
});

test("linear equations give back the numbers that they were made from", () => {
  const instance = start("double");
  const small = fc.integer({ min: -20, max: 20 });
  const property = fc.property(fc.array(small, { minLength: 6, maxLength: 6 }), ([xx, xy, yx, yy, x, y]) => {
    fc.pre(xx * yy !== xy * yx);
    const equation = (first, second) => `(${first}) * x + (${second}) * y = ${first * x + second * y};`;
    assert.equal(instance.execute(`numeric x, y; ${equation(xx, xy)} ${equation(yx, yy)}`).status, 0);
    assert.ok(Math.hypot(instance.valueNamed("x") - x, instance.valueNamed("y") - y) < 1e-9);
  });
  fc.assert(property, SETTINGS);
});

test("any sequence of tokens gives a status and no exception", () => {
  const words = `x y1 p ( ) [ ] { } , ; : := = + - * / & .. 1 0 2.5 "s" if fi else elseif for endfor step until within
    def vardef enddef expr text suffix begingroup endgroup save let path pair picture pen string cycle curl controls
    tension point of subpath scaled shifted transformed pencircle nullpicture makepen addto also contour doublepath
    withpen dashed withcolor clip to show showvariable shipout xpart length str exitif true interim linecap <`.split(
    /\s+/,
  );
  const property = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 30, size: "max" }), (tokens) => {
    assert.ok([0, 1, 2, 3].includes(start().execute(`${tokens.join(" ")};`).status));
  });
  fc.assert(property, SETTINGS);
});

test("endless recursion is a fatal error with a short message", () => {
  for (const program of ["def a = a b enddef; a;", "vardef f = 1 + f enddef; show f;"]) {
    const { status, log } = start().execute(program);
    assert.equal(status, 3);
    assert.match(log, /^! Maximum expansion depth reached\./m);
    assert.ok(log.length < 2000);
  }
});

test("a font cannot be made", () => {
  const { status, log } = start().execute("fontmaking := 1; end");
  assert.equal(status, 3);
  assert.match(log, /cannot write a TFM file/);
});

test("a figure becomes SVG", () => {
  const instance = start();
  const { figures } = instance.execute(`picture p; p = nullpicture; miterlimit := 4;
    addto p doublepath (1,1)..(9,4) withpen pencircle scaled 2 withcolor (1,0,0); shipout p;`);
  const [, root, , path] = instance.svg(figures[0], 0).split("\n");
  assert.match(root, / viewBox="0 0 10.000000 5.000000">$/);
  assert.equal(
    path,
    '  <path d="M1.000000 4.000000L9.000000 1.000000" style="stroke:rgb(100.000000%,0.000000%,0.000000%); stroke-width: 2.000000;fill: none;"></path>',
  );
});
