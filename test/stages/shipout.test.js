import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import * as nodes from "#src/core/nodes/index.js";
import { addGlyph, createFont } from "#src/fonts/registry.js";
import * as store from "#src/fonts/store.js";
import { beginContent, content, endContent } from "#src/pdf/document/content.js";
import { pdfFontOwner } from "#src/pdf/fonts/columns.js";
import { shipOutermostBox } from "#src/stages/shipout/boxes.js";
import { pen } from "#src/stages/shipout/frame.js";
import { renderPage } from "#src/stages/shipout/index.js";
import { pdfDevice } from "#src/stages/shipout/pdf-device.js";
import { surveyPage } from "#src/stages/shipout/survey.js";

const { Box, Disc, GlueKind, GlueSign, Glyph, NodeType, WhatsitType } = nodes;
const ORIGIN = { x: 4736287, y: 50000000 };

function makeFont(size, encodingBytes, isUsed = true) {
  const font = createFont();
  store.fontSize[font] = size;
  store.fontEncodingBytes[font] = encodingBytes;
  store.fontUsed[font] = Number(isUsed);
  pdfFontOwner[font] = isUsed ? font : 0;
  for (let char = 0; char < 256; char++) {
    const slot = addGlyph(font, char);
    store.glyphWidth[slot] = Math.round((size * (200 + ((char * 37) % 700))) / 997);
    store.glyphIndex[slot] = char * 201;
  }
  return font;
}

const fonts = [makeFont(655360, 1), makeFont(1133773, 2), makeFont(9000, 1)];

function lineOf(list) {
  const box = nodes.newEmptyBox();
  for (let i = 1; i < list.length; i++) nodes.link(list[i - 1], list[i]);
  Box.list[box] = list[0] ?? nodes.NULL;
  Box.glueSign[box] = GlueSign.Stretching;
  Box.glueSet[box] = 0.37219;
  return box;
}

function wordOf({ font, chars, expansion, offset, gap }) {
  const glyphs = chars.map((char) => nodes.newGlyph(font, char));
  for (const glyph of glyphs) Glyph.expansion[glyph] = expansion;
  Glyph[offset > 0 ? "xOffset" : "yOffset"][glyphs.at(-1)] = offset;
  const disc = nodes.newDisc(0, 50);
  if (chars.length === 3) Disc.replace[disc] = nodes.newGlyph(font, 45);
  return [...glyphs, disc, gap % 2 ? nodes.newKern(gap, 0) : nodes.newGlueOf(GlueKind.User, gap, 109226, 0)];
}

const mostly = (usual, rare) => fc.oneof({ weight: 6, arbitrary: usual }, { weight: 1, arbitrary: rare });
const words = fc.array(
  fc.record({
    font: mostly(fc.constant(fonts[0]), fc.constantFrom(...fonts)),
    chars: fc.array(fc.nat(255), { minLength: 1, maxLength: 6 }),
    expansion: mostly(fc.constant(0), fc.constantFrom(-20000, 15500)),
    offset: mostly(fc.constant(0), fc.integer({ min: -90000, max: 90000 })),
    gap: mostly(fc.integer({ min: -50000, max: 400000 }), fc.integer({ min: -2e7, max: 2e7 })),
  }),
  { maxLength: 40, size: "max" },
);

function drawGlyphByGlyph(box) {
  beginContent(3, "");
  pen.device = { ...pdfDevice, takesTextRuns: false };
  shipOutermostBox(box, ORIGIN.x, ORIGIN.y);
  return Buffer.from(endContent()).toString("latin1");
}

test("a page job draws what the general renderer does, with the fonts that the survey found", () => {
  const property = fc.property(words, (line) => {
    const box = lineOf(line.flatMap(wordOf));
    const expected = drawGlyphByGlyph(nodes.copyNode(box));
    assert.deepEqual(surveyPage(box), content.fonts);
    const stream = renderPage({ box, ...ORIGIN, digits: 3, compressLevel: 9, fontRevision: 0 });
    assert.equal(inflateSync(stream).toString("latin1"), expected);
    assert.equal(nodes.isLiveNode(box), false);
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

test("a page that can have effects is not plain", () => {
  const leaders = nodes.newGlueOf(GlueKind.Leaders, 100, 0, 0);
  nodes.Glue.leader[leaders] = lineOf([]);
  const troubles = [
    nodes.newNode(NodeType.Whatsit, WhatsitType.Write),
    nodes.newNode(NodeType.Whatsit, WhatsitType.SavePos),
    nodes.newNode(NodeType.Rule, nodes.RuleKind.Image),
    nodes.newNode(NodeType.HList),
    nodes.newGlyph(fonts[0], 300),
    nodes.newGlyph(makeFont(655360, 1, false), 65),
    leaders,
  ];
  for (const node of troubles)
    assert.equal(surveyPage(lineOf([nodes.newGlyph(fonts[0], 65), lineOf([node])])), undefined);
});

test("the survey marks a page's glyphs for embedding", () => {
  const font = makeFont(655360, 1);
  surveyPage(lineOf([nodes.newGlyph(font, 65), nodes.newGlyph(font, 67)]));
  assert.deepEqual(
    [65, 66, 67].map((char) => store.glyphUsed[store.glyphSlot(font, char)]),
    [1, 0, 1],
  );
});
