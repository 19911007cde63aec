import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { checkStore } from "#src/core/nodes/checker.js";
import * as nodes from "#src/core/nodes/index.js";
import { addGlyph, createFont, fontDescriptor } from "#src/fonts/registry.js";
import * as store from "#src/fonts/store.js";
import { makeExtensible, mlistToHlist } from "#src/stages/math/index.js";
import { newListKernel, newMathCharacter, newNoad } from "#src/stages/math/noads.js";
import { familyFonts, MathParameter, parameterValues } from "#src/stages/math/parameters.js";
import { convertMu, resetMathParameters } from "#src/stages/math/spacing.js";

const { Accent, Box, Choice, Delimiter, Fence, Fraction, Noad, Radical, newNode } = nodes;
const Type = { Style: 16, Choice: 17, Radical: 19, Fraction: 20, Accent: 21, Fence: 22 };
const [SUB_BOX, SUB_MLIST, DELIMITER] = [24, 25, 27];
const EXTENSIBLE_TAG = 3;
const POINT = 0x10000;
const [LETTER, TALL] = [1, 2];
const SEEDED = { seed: 1, numRuns: 300 };

function defineFont() {
  const font = createFont();
  for (const char of [LETTER, TALL]) {
    const slot = addGlyph(font, char);
    store.glyphWidth[slot] = store.glyphHeight[slot] = 5 * POINT;
    store.glyphItalic[slot] = POINT;
  }
  store.glyphTag[store.glyphSlot(font, TALL)] = EXTENSIBLE_TAG;
  const parts = [0, 1, 0].map((extender) => ({
    glyph: LETTER,
    extender,
    startOverlap: POINT,
    endOverlap: POINT,
    advance: 0,
  }));
  fontDescriptor(font).glyphMath[TALL] = { verticalParts: parts, horizontalParts: parts };
  return font;
}

const font = defineFont();
familyFonts.fill(font);
resetMathParameters();
for (let style = 0; style < 8; style++)
  parameterValues.fill(POINT, style << 8, (style << 8) + MathParameter.FirstSpacing);
for (let style = 0; style < 8; style++) parameterValues[(style << 8) + MathParameter.RadicalDegreeRaise] = 60;

function delimiter() {
  const node = newNode(DELIMITER);
  Delimiter.smallChar[node] = TALL;
  return node;
}

/** Builds a random math list by the choices that `next(limit)` makes. */
function buildList(next, depth) {
  const items = Array.from({ length: next(4) }, () => buildItem(next, depth));
  for (let i = 1; i < items.length; i++) nodes.link(items[i - 1], items[i]);
  return items[0] ?? 0;
}

function buildItem(next, depth) {
  const list = () => (depth > 0 ? buildList(next, depth - 1) : 0);
  const sublist = () => newListKernel(SUB_MLIST, list());
  const kernel = [() => newMathCharacter(0, LETTER), sublist, () => newListKernel(SUB_BOX, nodes.newEmptyBox())];
  const field = () => kernel[next(3)]();
  const make = (type, subtype, ...fields) => {
    const node = newNode(type, subtype);
    for (const [column, value] of fields) column[node] = value;
    return node;
  };
  const scripted = (noad) => {
    for (const column of [Noad.sub, Noad.sup]) if (next(3) === 0) column[noad] = field();
    return noad;
  };
  const radical = (kind) =>
    make(Type.Radical, kind, [Noad.nucleus, field()], [Radical.delimiter, delimiter()], [Radical.degree, field()]);
  return [
    () => scripted(newNoad(next(12), field())),
    () => scripted(radical(next(8))),
    () =>
      scripted(
        make(
          Type.Accent,
          0,
          [Noad.nucleus, field()],
          [next(2) ? Accent.top : Accent.bottom, newMathCharacter(0, TALL)],
        ),
      ),
    () =>
      make(
        Type.Fraction,
        0,
        [Fraction.numerator, sublist()],
        [Fraction.denominator, sublist()],
        [Fraction.thickness, next(2) * POINT],
        [next(2) ? Fraction.left : Fraction.middle, delimiter()],
      ),
    () => make(Type.Fence, 1 + next(3), [Fence.delimiter, delimiter()], [Fence.height, next(2) * 30 * POINT]),
    () => make(Type.Choice, 0, ...Object.values(Choice).map((branch) => [branch, list()])),
    () => make(Type.Style, next(8)),
  ][next(7)]();
}

test("layout frees every noad and leaves a well-linked list", () => {
  fc.assert(
    fc.property(fc.infiniteStream(fc.noBias(fc.nat())), fc.nat(7), (choices, style) => {
      const hlist = mlistToHlist(
        buildList((limit) => choices.next().value % limit, 3),
        style,
        true,
      );
      assert.deepEqual(checkStore([hlist]), []);
      nodes.freeList(hlist);
    }),
    SEEDED,
  );
});

test("an extensible reaches its size with less than one part to spare", () => {
  fc.assert(
    fc.property(fc.integer({ min: 10 * POINT, max: 900 * POINT }), fc.boolean(), (size, isHorizontal) => {
      const box = makeExtensible(font, TALL, size, POINT / 2, isHorizontal, 0);
      const reached = isHorizontal ? Box.width[box] : Box.height[box];
      nodes.freeNode(box);
      assert.ok(reached >= size && reached < size + 5 * POINT, `${reached} for ${size}`);
    }),
    SEEDED,
  );
});

test("math units convert within one scaled point of the exact product", () => {
  const amounts = fc.integer({ min: -100 * POINT, max: 100 * POINT });
  fc.assert(
    fc.property(amounts, amounts, (amount, mu) => Math.abs(convertMu(amount, mu) - (amount * mu) / POINT) < 1),
    SEEDED,
  );
});
