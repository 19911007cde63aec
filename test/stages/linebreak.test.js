import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { glueSpec, Order } from "#src/core/glue.js";
import { Box, freeList, link, NodeType, newGlue, newNode, newTempHead, next, nodeType } from "#src/core/nodes/index.js";
import { Dim, Int, Skip, storeGlue, values } from "#src/core/parameters.js";
import { badness, IGNORE_DEPTH, MAX_DIMEN, UNITY } from "#src/core/scaled.js";
import { breakIntoLines, closeParagraph, parametersFromValues } from "#src/stages/linebreak/index.js";

const SPACE = glueSpec(4 * UNITY, 6 * UNITY, 2 * UNITY);
const HSIZE = 100 * UNITY;
values[Dim.HSize] = HSIZE;
values[Dim.HFuzz] = MAX_DIMEN;
values[Int.HBadness] = 10000;
values[Int.LinePenalty] = 10;
values[Int.Pretolerance] = -1;
// With a pass in reserve, TeX does not waive the demerits of a last resort.
values[Dim.EmergencyStretch] = 1;
storeGlue(Skip.ParFillSkip, glueSpec(0, UNITY, 0, Order.Fil));

function breakWords(widths, tolerance) {
  const head = newTempHead();
  let tail = head;
  for (const width of widths) {
    const word = newNode(NodeType.HList);
    Box.width[word] = width;
    link(tail, word);
    tail = newGlue(SPACE);
    link(word, tail);
  }
  const finalGlue = closeParagraph(tail);
  const anchor = newTempHead();
  const parameters = { ...parametersFromValues(0), tolerance };
  const broken = breakIntoLines(head, finalGlue, finalGlue, parameters, { tail: anchor, prevDepth: IGNORE_DEPTH });
  let words = 0;
  for (let line = next[anchor]; line !== 0; line = next[line]) {
    if (nodeType[line] !== NodeType.HList) continue;
    for (let node = Box.list[line]; node !== 0; node = next[node]) words += nodeType[node] === NodeType.HList ? 1 : 0;
  }
  freeList(anchor);
  freeList(head);
  return { demerits: broken.demerits, words };
}

function fewestDemerits(widths, tolerance) {
  const best = [0];
  for (let end = 1; end <= widths.length; end++) {
    best[end] = Infinity;
    for (let start = 0; start < end; start++) {
      const spaces = end - start - 1;
      const shortfall = widths.slice(start, end).reduce((rest, width) => rest - width, HSIZE - spaces * SPACE.width);
      if (-shortfall > spaces * SPACE.shrink) continue;
      const flexibility = spaces * (shortfall > 0 ? SPACE.stretch : SPACE.shrink);
      const found = shortfall > 0 && end === widths.length ? 0 : badness(Math.abs(shortfall), flexibility);
      if (found <= tolerance) best[end] = Math.min(best[end], best[start] + (10 + found) ** 2);
    }
  }
  return best[widths.length];
}

test("the breaker's shortcuts lose neither the best solution nor any word", () => {
  const widths = fc.array(fc.integer({ min: UNITY, max: 25 * UNITY }), { minLength: 1, maxLength: 60, size: "max" });
  const property = fc.property(widths, fc.integer({ min: 0, max: 3000 }), (words, tolerance) => {
    const expected = fewestDemerits(words, tolerance);
    const found = breakWords(words, tolerance);
    assert.equal(found.words, words.length);
    if (expected !== Infinity) assert.equal(found.demerits, expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a paragraph may be wider than 32 bits can measure", () => {
  const words = Array.from({ length: 4000 }, () => 22 * UNITY);
  assert.deepEqual(breakWords(words, 100), { demerits: 1000 * 100, words: 4000 });
});
