import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { lowercaseCodes } from "#src/core/code-tables.js";
import {
  freeList,
  Glyph,
  GlyphFlag,
  link,
  NodeType,
  newGlyph,
  newTempHead,
  next,
  nodeType,
  packLanguage,
} from "#src/core/nodes/index.js";
import { Int, values } from "#src/core/parameters.js";
import {
  addExceptions,
  addPatterns,
  firstUnusedLanguage,
  hyphenateList,
  patternText,
} from "#src/stages/hyphenate/index.js";

for (let code = 0x61; code <= 0x7a; code++) lowercaseCodes[code] = code;
values[Int.ExHyphenChar] = 0x2d;

function hyphenated(word, language, leftMin = 1, rightMin = 1) {
  const head = newTempHead();
  let tail = head;
  for (const letter of word) {
    link(tail, newGlyph(1, letter.charCodeAt(0), GlyphFlag.Character, packLanguage(language, leftMin, rightMin, 1)));
    tail = next[tail];
  }
  hyphenateList(head, tail);
  let text = "";
  for (let node = next[head]; node !== 0; node = next[node]) {
    text += nodeType[node] === NodeType.Disc ? "|" : String.fromCharCode(Glyph.char[node]);
  }
  freeList(head);
  return text;
}

function byDefinition(word, patterns, leftMin, rightMin) {
  const levels = new Array(word.length + 3).fill(0);
  for (const { letters, digits } of patterns) {
    for (let start = 0; start < word.length + 2; start++) {
      if (!`.${word}.`.startsWith(letters, start)) continue;
      for (let i = 0; i <= letters.length; i++) levels[start + i] = Math.max(levels[start + i], digits[i]);
    }
  }
  const breaksAfter = (i) => levels[i + 2] % 2 === 1 && i + 1 >= leftMin && word.length - i - 1 >= rightMin;
  return [...word].map((letter, i) => (breaksAfter(i) ? `${letter}|` : letter)).join("");
}

const pattern = fc.record({
  letters: fc.stringMatching(/^\.?[abc]{1,4}\.?$/),
  digits: fc.array(fc.integer({ min: 0, max: 5 }), { minLength: 7, maxLength: 7 }),
});
const spell = ({ letters, digits }) => digits[0] + [...letters].map((letter, i) => letter + digits[i + 1]).join("");

test("words of any length break where Liang's rule says", () => {
  const patternSet = fc.uniqueArray(pattern, { selector: ({ letters }) => letters, maxLength: 20 });
  const minimum = fc.integer({ min: 1, max: 3 });
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength: 1, maxLength: 45, size: "max" });
  const property = fc.property(patternSet, word, minimum, minimum, (patterns, text, leftMin, rightMin) => {
    const language = firstUnusedLanguage();
    addPatterns(language, patterns.map(spell).join(" "));
    assert.equal(hyphenated(text, language, leftMin, rightMin), byDefinition(text, patterns, leftMin, rightMin));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("an exception overrides what was remembered of a word", () => {
  const language = firstUnusedLanguage();
  addPatterns(language, "a1b");
  assert.equal(hyphenated("abab", language), "a|ba|b");
  addExceptions(language, "ab-ab");
  assert.equal(hyphenated("abab", language), "ab|ab");
  assert.equal(patternText(language), "a1b ");
});
