import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { handleLimit } from "#src/core/nodes/allocator.js";
import { checkLists, checkStore } from "#src/core/nodes/checker.js";
import {
  attributeEntries,
  Box,
  copyList,
  Disc,
  freeList,
  freeNode,
  Glyph,
  Kern,
  link,
  NodeType,
  newDisc,
  newGlyph,
  newKern,
  newNode,
  next,
  nodeType,
  prev,
  withAttribute,
} from "#src/core/nodes/index.js";
import { UNSET_ATTRIBUTE } from "#src/core/parameters.js";

const { list: trees } = fc.letrec((tie) => ({
  list: fc.array(tie("node"), { maxLength: 5 }),
  node: fc.oneof(
    { maxDepth: 3 },
    fc.record({ char: fc.nat(0x10ffff) }),
    fc.record({ kern: fc.integer() }),
    fc.record({ box: tie("list") }),
    fc.record({ pre: tie("list"), post: tie("list") }),
  ),
}));

function build(tree) {
  const nodes = tree.map((item) => {
    if ("char" in item) return newGlyph(1, item.char);
    if ("kern" in item) return newKern(item.kern, 1);
    const node = "box" in item ? newNode(NodeType.HList) : newDisc(0, 50);
    if ("box" in item) Box.list[node] = build(item.box);
    else [Disc.pre[node], Disc.post[node]] = [build(item.pre), build(item.post)];
    return node;
  });
  for (let i = 1; i < nodes.length; i++) link(nodes[i - 1], nodes[i]);
  return nodes[0] ?? 0;
}

function read(head) {
  const tree = [];
  for (let node = head; node !== 0; node = next[node]) {
    if (nodeType[node] === NodeType.Glyph) tree.push({ char: Glyph.char[node] });
    else if (nodeType[node] === NodeType.Kern) tree.push({ kern: Kern.width[node] });
    else
      tree.push(
        nodeType[node] === NodeType.HList
          ? { box: read(Box.list[node]) }
          : { pre: read(Disc.pre[node]), post: read(Disc.post[node]) },
      );
  }
  return tree;
}

test("a copy outlives its original, and freeing both leaves nothing", () => {
  fc.assert(
    fc.property(trees, (tree) => {
      const original = build(tree);
      const copy = copyList(original);
      assert.deepEqual(checkStore([original, copy]), []);
      freeList(original);
      assert.equal(JSON.stringify(read(copy)), JSON.stringify(tree));
      freeList(copy);
      assert.deepEqual(checkStore([]), []);
    }),
    { seed: 3, numRuns: 60 },
  );
});

test("the checker finds a leak, a broken link, a cycle and a freed node", () => {
  const head = build([{ char: 1 }, { char: 2 }]);
  const second = next[head];
  assert.match(checkStore([]).join(), /glyph node \d+ has leaked/);
  prev[second] = 0;
  assert.match(checkLists([head]).join(), /wrong prev link/);
  link(head, second);
  next[second] = head;
  assert.match(checkLists([head]).join(), /linked twice/);
  freeNode(second);
  assert.match(checkLists([head]).join(), /freed node \d+ is still linked/);
  assert.throws(() => freeList(head), /double-free/);
});

test("handles are reused, so the store grows with what is alive", () => {
  const kept = Array.from({ length: 50_000 }, () => newKern(0, 0));
  for (let i = 0; i < 2_000_000; i++) freeNode(newGlyph(1, 65));
  assert.ok(handleLimit() < 200_000);
  assert.equal(new Set(kept).size, kept.length);
  for (const node of kept) freeNode(node);
});

test("attribute lists behave as maps, and equal ones are one list", () => {
  const change = fc.tuple(fc.nat(5), fc.constantFrom(1, 2, -7, UNSET_ATTRIBUTE));
  fc.assert(
    fc.property(fc.array(change), (changes) => {
      const apply = (entries) => entries.reduce((list, [index, value]) => withAttribute(list, index, value), 0);
      const expected = [...new Map(changes)].filter(([, value]) => value !== UNSET_ATTRIBUTE).sort();
      assert.deepEqual(attributeEntries(apply(changes)), expected);
      assert.equal(apply(expected.toReversed()), apply(changes));
    }),
    { seed: 5 },
  );
});
