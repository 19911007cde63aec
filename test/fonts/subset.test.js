// A subset must draw exactly what the whole font draws.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, openSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { printer, Target } from "#src/core/print.js";
import { setProgramName } from "#src/files/index.js";
import { defineFont } from "#src/fonts/define.js";
import { Embedding } from "#src/fonts/descriptor.js";
import { addGlyph, createFont, fontDescriptor } from "#src/fonts/registry.js";
import * as store from "#src/fonts/store.js";
import { includeCharacters, mapLine, pdfFontObject, pdfFonts, writeFonts } from "#src/pdf/fonts/index.js";
import { fontMap } from "#src/pdf/fonts/map.js";
import { PdfWriter } from "#src/pdf/writer.js";
import { needsTexLive } from "../support/needs.js";

const needs = needsTexLive("mutool", "qpdf");
const folder = mkdtempSync(join(tmpdir(), "quoin-fonts-"));
after(() => rmSync(folder, { recursive: true }));
printer.target = Target.None;
setProgramName("luatex");

const CODES = Array.from({ length: 40 }, (_, i) => 5 + 3 * i);

function draw(font) {
  const path = join(folder, `${font}.pdf`);
  const writer = new PdfWriter({ open: () => openSync(path, "w") });
  pdfFonts.owners.length = 0;
  includeCharacters(writer, font, CODES);
  const digits = store.fontEncodingBytes[font] === 2 ? 4 : 2;
  const text = CODES.map((code) => code.toString(16).padStart(digits, "0")).join("");
  const contents = writer.addStream("", `BT /F 20 Tf 10 20 Td <${text}> Tj ET`);
  const pages = writer.reserve();
  const resources = `/Resources << /Font << /F ${pdfFontObject[font]} 0 R >> >>`;
  const page = writer.addObject(
    `<< /Type /Page /Parent ${pages} 0 R /MediaBox [0 0 700 50] /Contents ${contents} 0 R ${resources} >>`,
  );
  writer.writeObject(pages, `<< /Type /Pages /Count 1 /Kids [${page} 0 R] >>`);
  writeFonts(writer, { pkResolution: 600, decimalDigits: 3 });
  writer.finish({ root: writer.addObject(`<< /Type /Catalog /Pages ${pages} 0 R >>`) });
  execFileSync("qpdf", ["--check", path]);
  const { stdout, stderr } = spawnSync("mutool", ["draw", "-q", "-r", "144", "-F", "pgm", "-o", "-", path]);
  assert.doesNotMatch(String(stderr), /font|glyph|error/i);
  assert.ok(stdout.filter((shade) => shade === 0).length > 500, "the page has ink");
  return { pixels: stdout, size: statSync(path).size };
}

function mappedFont(line) {
  fontMap.used.clear();
  mapLine(`=${line}`);
  return defineFont(line.split(" ")[0], -1000);
}

function wideFont(fileName, format, embedding) {
  const font = createFont();
  Object.assign(fontDescriptor(font), { name: "wide", fullName: "Wide", fileName, embedding });
  store.fontSize[font] = 655360;
  store.fontEncodingBytes[font] = 2;
  store.fontFormat[font] = format;
  for (const code of CODES) {
    const slot = addGlyph(font, code);
    store.glyphIndex[slot] = code;
    store.glyphWidth[slot] = 500000;
  }
  return font;
}

function assertSameButSmaller(subset, whole) {
  assert.ok(subset.pixels.equals(whole.pixels), "the same pixels");
  assert.ok(subset.size < whole.size * 0.7, `${subset.size} bytes of ${whole.size}`);
}

for (const [head, file] of [
  ["cmr10 CMR10", "cmr10.pfb"],
  ["ec-lmri10 LMRoman10-Italic <lm-ec.enc", "lmri10.pfb"],
  ["ptmr8r NimbusRomNo9L-Regu <8r.enc", "utmr8a.pfb"],
]) {
  test(`a subset of ${file}`, needs, () => {
    assertSameButSmaller(draw(mappedFont(`${head} <${file}`)), draw(mappedFont(`${head} <<${file}`)));
  });
}

for (const [file, format] of [
  ["lmroman10-regular.otf", store.FontFormat.OpenType],
  ["texgyrepagella-italic.otf", store.FontFormat.OpenType],
  ["/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf", store.FontFormat.TrueType],
]) {
  test(`a subset of ${file}`, needs, () => {
    assertSameButSmaller(draw(wideFont(file, format, Embedding.Subset)), draw(wideFont(file, format, Embedding.Full)));
  });
}

test("a Type 1 font with two-byte codes is converted", needs, () => {
  draw(wideFont("utmr8a.pfb", store.FontFormat.Type1, Embedding.Subset));
});

test("a font file that is missing or damaged ends the run with its name", needs, () => {
  assert.throws(() => draw(mappedFont("cmr10 CMR10 <absent.pfb")), /cannot open file for reading 'absent.pfb'/);
  const notAFont = execFileSync("kpsewhich", ["plain.tex"], { encoding: "utf8" }).trim();
  assert.throws(() => draw(mappedFont(`cmr10 CMR10 <${notAFont}`)), /unexpected end of file/);
  assert.throws(() => draw(wideFont(notAFont, store.FontFormat.OpenType, 0)), /not a TrueType or OpenType font/);
});

test("a font without a map line or a PK file ends the run with the command that makes one", needs, () => {
  const font = mappedFont("cmr10 CMR10 <cmr10.pfb");
  fontDescriptor(font).name = "unmapped";
  assert.throws(() => draw(font), /font unmapped at \d+ not found\n.*Run: mktexpk .* unmapped/);
});
