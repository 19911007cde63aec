import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { encodeCharacter, fromText, toText } from "#src/core/bytes.js";

test("text survives the trip through a byte string", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (text) => {
      const bytes = fromText(text);
      assert.equal(toText(bytes), text);
      assert.equal([...text].map((character) => encodeCharacter(character.codePointAt(0))).join(""), bytes);
    }),
    { seed: 1 },
  );
});
