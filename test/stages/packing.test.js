import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { checkLists } from "#src/core/nodes/checker.js";
import * as nodes from "#src/core/nodes/index.js";
import { Dim, Int, values } from "#src/core/parameters.js";
import {
  beginMigration,
  endMigration,
  hpack,
  migration,
  naturalSize,
  PackMode,
  vpack,
} from "#src/stages/packing/index.js";

const { Adjust, Box, NodeType, freeList, link, newGlueOf, newKern, newNode, next, nodeType } = nodes;

values[Int.HBadness] = values[Int.VBadness] = 10000;
values[Dim.HFuzz] = values[Dim.VFuzz] = 0x3fffffff;

function listOf(items) {
  for (let i = 1; i < items.length; i++) link(items[i - 1], items[i]);
  return items[0] ?? 0;
}

function typesOf(list) {
  return list === 0 ? [] : [nodeType[list], ...typesOf(next[list])];
}

const length = fc.integer({ min: 1, max: 500000 });
const glues = fc.array(fc.tuple(length, length, length, fc.nat(4)), { minLength: 1, maxLength: 12 });

test("glue set as hpack chose it fills the box", () => {
  fc.assert(
    fc.property(glues, length, (specs, spread) => {
      const list = listOf(specs.map(([width, stretch, shrink, order]) => newGlueOf(0, width, stretch, shrink, order)));
      const box = hpack(list, spread);
      const { width } = naturalSize(list, 0, Box.glueSet[box], Box.glueSign[box], Box.glueOrder[box]);
      assert.ok(Math.abs(width - Box.width[box]) <= 1);
      freeList(box);
    }),
    { seed: 1 },
  );
});

test("vpack moves excess depth into the height", () => {
  fc.assert(
    fc.property(length, length, length, (height, depth, maxDepth) => {
      const rule = newNode(NodeType.Rule);
      Box.height[rule] = height;
      Box.depth[rule] = depth;
      const box = vpack(rule, 0, PackMode.Additional, maxDepth);
      assert.equal(Box.depth[box], Math.min(depth, maxDepth));
      assert.equal(Box.height[box] + Box.depth[box], height + depth);
      freeList(box);
    }),
    { seed: 2 },
  );
});

test("migration empties a box of marks and adjustments and leaves every list well linked", () => {
  const make = (kind) => {
    if (kind === "kern") return newKern(1, 1);
    if (kind === "mark") return newNode(NodeType.Mark);
    const adjust = newNode(NodeType.Adjust, kind === "pre" ? 1 : 0);
    Adjust.list[adjust] = nodes.newPenalty(0, 0);
    return adjust;
  };
  fc.assert(
    fc.property(fc.array(fc.constantFrom("kern", "mark", "pre", "post")), (kinds) => {
      const count = (...wanted) => kinds.filter((kind) => wanted.includes(kind)).length;
      beginMigration();
      const box = hpack(listOf(kinds.map(make)));
      endMigration();
      assert.deepEqual(typesOf(Box.list[box]), Array(count("kern")).fill(NodeType.Kern));
      assert.equal(typesOf(migration.preHead).length, count("pre"));
      assert.equal(typesOf(migration.head).length, count("mark", "post"));
      assert.deepEqual(checkLists([box, migration.preHead, migration.head]), []);
    }),
    { seed: 3 },
  );
});
