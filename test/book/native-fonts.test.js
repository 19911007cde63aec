import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import fc from "fast-check";
import { parseRequest } from "#src/fonts/native/request.js";
import { KERN, planWord } from "#src/stages/shaping/word-plan.js";
import { needs } from "../support/needs.js";
import { withoutTexLive } from "./support.js";

const stixFile = (style) =>
  createRequire(import.meta.url).resolve(`@expo-google-fonts/stix-two-text/${style}/STIXTwoText_${style}.ttf`);
const STIX = stixFile("400Regular");
const DEJAVU = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
const PAGELLA = "/usr/share/texmf/fonts/opentype/public/tex-gyre/texgyrepagella-regular.otf";

// Prints the glyphs of box 0 in reading order as hb-shape's JSON has them, with no break taken.
const DESCRIBE = `
function describe(isReversed)
  local glyphs, pending = {}, 0
  local function units(length) return math.floor(length / 1024 + 0.5) end
  local function visit(head)
    for n in node.traverse(head) do
      if n.id == node.id("disc") then visit(n.replace)
      elseif n.id == node.id("kern") and isReversed then pending = n.kern
      elseif n.id == node.id("kern") then glyphs[#glyphs][4] = glyphs[#glyphs][4] + units(n.kern)
      else
        fonts[n.font] = fonts[n.font] or font.getcopy(n.font)
        local x = units(isReversed and -n.xoffset or n.xoffset)
        glyphs[#glyphs + 1] = { fonts[n.font].characters[n.char].index, x, units(n.yoffset), units(n.width + pending) }
        pending = 0
      end
    end
  end
  visit(tex.box[0].head)
  for i, glyph in ipairs(glyphs) do glyphs[i] = table.concat(glyph, ",") end
  texio.write_nl("WORD " .. table.concat(glyphs, " ") .. "\\n")
end
fonts = {}`;

const SAMPLES = [
  [STIX, 1000, "", "office difficult AVATAR fjord Typewriter waffle, naïve x\u0323\u0302 self-effacing"],
  [STIX, 1000, "+smcp,+onum,-kern", "Office 1984 Wave"],
  [STIX, 1000, "", "Ὀδυσσεύς ΑΥΤΟΥ τυπογραφία"],
  [PAGELLA, 1000, "", "affluent efficiently shuffle Toward"],
  [DEJAVU, 2048, "", "λόγος Τάξη α\u0313\u0301νθρωπος"],
  [DEJAVU, 2048, "", "السَّلَامُ عليكم لا مكتبة بِسْمِ", true],
].filter(([path]) => process.env.QUOIN_TEST_NO_SKIP || existsSync(path));

test("whole words are shaped as hb-shape shapes them", needs("hb-shape"), (t) => {
  const lines = SAMPLES.flatMap(([path, em, features, words, isReversed = false]) => [
    `\\font\\sample={[${path}]:${features}} at ${1024 * em}sp`,
    ...words.split(" ").map((word) => `\\setbox0\\hbox{\\sample ${word}}\\directlua{describe(${isReversed})}`),
  ]);
  const source = `\\directlua{dofile("describe.lua")}\n${lines.join("\n")}\n\\bye`;
  const space = withoutTexLive(t, { "describe.lua": DESCRIBE, "words.tex": source });
  const actual = space.typeset(["words.tex"]).match(/(?<=^WORD ).*/gm);
  const expected = SAMPLES.flatMap(([path, , features, words, isReversed]) => {
    space.write("words.txt", words.replaceAll(" ", "\n"));
    const flags = ["--output-format=json", "--no-glyph-names", `--features=${features}`, "--text-file=words.txt"];
    const shaped = space.runProgram("hb-shape", [...flags, path], { LC_ALL: "C.UTF-8" }).output;
    return shaped
      .trim()
      .split("\n")
      .map((line) => (isReversed ? JSON.parse(line).reverse() : JSON.parse(line)))
      .map((glyphs) => glyphs.map(({ g, dx, dy, ax }) => [g, dx, dy, ax]).join(" "));
  });
  assert.deepEqual(actual, expected);
});

/** A font with the ligatures ff, fi and ffi, and a kern for most pairs. */
function toyShape(letters) {
  const text = String.fromCharCode(...letters.map(({ code }) => code));
  const glyphs = [...text.matchAll(/ffi|ff|fi|./g)].map(({ 0: name, index }) => ({
    glyph: Number.parseInt(name.replace("-", "0"), 36),
    source: letters[index].source,
    x: 0,
    y: 0,
  }));
  return glyphs.flatMap((item, i) => {
    const kern = i + 1 < glyphs.length ? (item.glyph + 2 * glyphs[i + 1].glyph) % 5 : 0;
    return kern === 0 ? [item] : [item, { ...item, glyph: KERN, x: kern }];
  });
}

function positions(items) {
  let x = 0;
  const placed = [];
  for (const item of items) {
    if (item.glyph === KERN) x += item.x;
    else placed.push(`${item.glyph}@${x}`);
  }
  return [...placed, x];
}

test("each side of a break is what shaping that side alone gives", () => {
  const words = fc.array(fc.tuple(fc.constantFrom(..."ffiab"), fc.boolean()), { minLength: 2, maxLength: 9 });
  const property = fc.property(words, (word) => {
    const letters = word.map(([letter], source) => ({ code: letter.charCodeAt(0), source }));
    const hyphen = (at) => [{ code: 45, source: 100 + at }];
    const places = word.flatMap(([, isBreak], at) => (isBreak && at > 0 ? at : []));
    const { items, breaks } = planWord(
      letters,
      places.map((at) => ({ start: at, end: at, pre: hyphen(at), post: [] })),
      toyShape,
    );
    assert.equal(breaks[0]?.index, places.length > 0 ? 0 : undefined);
    for (const [i, { index, start, end, pre, post }] of breaks.entries()) {
      const at = places[index];
      assert.ok(start >= (breaks[i - 1]?.end ?? 0) && end >= start);
      assert.deepEqual(
        positions([...items.slice(0, start), ...pre]),
        positions(toyShape([...letters.slice(0, at), ...hyphen(at)])),
      );
      assert.deepEqual(positions([...post, ...items.slice(end)]), positions(toyShape(letters.slice(at))));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
});

test("a request is a file or a family, a style, and options", () => {
  assert.deepEqual(parseRequest("name:Some Serif/BI:+onum;-liga, salt=2;script=grek;language=ELL;colour=red"), {
    name: "Some Serif",
    lookup: "name",
    face: 0,
    isBold: true,
    isItalic: true,
    options: { features: { onum: 1, liga: 0, salt: 2 }, script: "grek", language: "ELL", direction: "" },
    unknownOptions: ["colour=red"],
  });
  const { name, lookup, face } = parseRequest("[fonts/a:b.ttc](2)");
  assert.deepEqual([name, lookup, face], ["fonts/a:b.ttc", "file", 2]);
});

test("a family is found by the name inside its file, and a damaged file is named", (t) => {
  const source = String.raw`\font\other="name:stixtwotext-semibold" \font\found="STIX Two Text SemiBold/I"\relax
    \directlua{texio.write_nl(font.getcopy(font.id("found")).psname)}\font\bad=damaged.ttf \font\none="No Such" \bye`;
  const space = withoutTexLive(t, {
    "fonts.tex": source,
    "one.ttf": readFileSync(stixFile("600SemiBold")),
    "two.ttf": readFileSync(stixFile("600SemiBold_Italic")),
    "damaged.ttf": readFileSync(STIX).subarray(0, 300),
  });
  const { output } = space.run(["--fmt=book", "fonts.tex"], { QUOIN_TEXLIVE: "none" });
  assert.match(output, /^STIXTwoText-SemiBoldItalic/m);
  assert.match(output, /cannot use '\.\/damaged\.ttf': /);
  assert.deepEqual(output.match(/(?<=^! Font )\\\w+/gm), ["\\bad", "\\none"]);
});

test("workers give the same PDF as one thread", (t) => {
  const paragraph = "The officer's affable staff offered difficult, flawless work---“away” for 1234 naïve re-entries. ";
  const space = withoutTexLive(t, { "long.tex": `\\hsize=5cm\n\n${`${paragraph.repeat(5)}\n\n`.repeat(60)}\\bye\n` });
  const env = { SOURCE_DATE_EPOCH: "1700000000", FORCE_SOURCE_DATE: "1", QUOIN_INSIST_ON_WORKERS: "1" };
  space.typeset(["--threads=1", "long.tex"], env);
  const alone = space.read("long.pdf");
  assert.match(space.typeset(["--threads=2", "--profile", "long.tex"], env), /^ligaturing +worker 1/m);
  assert.ok(alone.equals(space.read("long.pdf")));
});
