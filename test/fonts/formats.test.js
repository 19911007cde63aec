import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { damageOf } from "#src/fonts/formats/binary.js";
import { CffFont } from "#src/fonts/formats/cff.js";
import { drawCffGlyph } from "#src/fonts/formats/cff-charstring.js";
import { readPk } from "#src/fonts/formats/pk.js";
import { Sfnt } from "#src/fonts/formats/sfnt.js";
import { Type1Font } from "#src/fonts/formats/type1.js";
import { Type1Interpreter, type1GlyphOrder } from "#src/fonts/formats/type1-charstring.js";
import { VirtualFontFile } from "#src/fonts/formats/vf.js";
import { openFont } from "#src/fonts/loader/fontloader.entry.js";
import { subsetCff, subsetType1AsCff } from "#src/pdf/fonts/cff-subset.js";
import { needsTexLive } from "../support/needs.js";

const NO_FILES = { read: () => undefined, glyphList: () => "", modificationTime: () => 0 };

function texLiveFile(...args) {
  return readFileSync(execFileSync("kpsewhich", args, { encoding: "utf8" }).trim());
}

/** The width and outline that `draw` gives, to a thousandth of a unit. */
function trace(draw) {
  const steps = [];
  const step = (...points) => steps.push(points.map((value) => Math.round(value * 1000) + 0).join());
  step(draw({ moveTo: step, lineTo: step, curveTo: step }));
  return steps.join(" ");
}

test("every glyph of a CFF font survives subsetting", needsTexLive(), () => {
  const font = new CffFont(new Sfnt(texLiveFile("texgyrebonum-italic.otf")).postScriptOutlines);
  const glyphs = Array.from({ length: font.charstrings.count }, (_, glyph) => glyph);
  const subset = new CffFont(subsetCff(font, "Subset", glyphs));
  assert.deepEqual(subset.charset(), glyphs);
  for (const glyph of glyphs) {
    assert.equal(
      trace((pen) => drawCffGlyph(subset, glyph, pen)),
      trace((pen) => drawCffGlyph(font, glyph, pen)),
    );
  }
});

test("a Type 1 font keeps its outlines and widths as CFF", needsTexLive(), () => {
  const font = new Type1Font(texLiveFile("uplr8a.pfb"));
  const names = type1GlyphOrder(font);
  const converted = new CffFont(subsetType1AsCff(font, "Converted", [...names.keys()]));
  for (const [glyph, name] of names.entries()) {
    assert.equal(
      trace((pen) => drawCffGlyph(converted, glyph, pen)),
      trace((pen) => new Type1Interpreter(font).run(name, pen)),
    );
  }
});

const READERS = [
  [["cmr10.pfb"], (bytes) => openFont(bytes, "damaged.pfb", undefined, NO_FILES)],
  [["lmmono10-regular.otf"], (bytes) => openFont(bytes, "damaged.otf", undefined, NO_FILES).describe()],
  [
    ["lmmono10-regular.otf"],
    (bytes) => subsetCff(new CffFont(new Sfnt(bytes).table("CFF ").bytes), "Subset", [0, 30, 60]),
  ],
  [["-dpi=600", "-format=pk", "cmr10"], (bytes) => readPk(bytes, () => true)],
  [
    ["ptmr7t.vf"],
    (bytes) => {
      const file = new VirtualFontFile(bytes);
      while (file.nextCharacter());
    },
  ],
];

for (const [i, [args, read]] of READERS.entries()) {
  test(`reader ${i} names the damage in ${args.at(-1)}, or reads on`, needsTexLive(), () => {
    const original = texLiveFile(...args);
    read(original);
    const position = fc.oneof(fc.nat(400), fc.nat(original.length - 1));
    const faults = new Set();
    const property = fc.property(fc.array(fc.tuple(position, fc.nat(255)), { minLength: 8 }), (changes) => {
      const bytes = Uint8Array.from(original);
      for (const [at, value] of changes) bytes[at] = value;
      try {
        read(bytes);
      } catch (error) {
        faults.add(damageOf(error));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
    assert.ok(faults.size > 0);
  });
}
