// Checks that two PDFs have the same pages: same-pages.js EXPECTED.pdf ACTUAL.pdf [EVERY]
// That means equal page count and sizes; the same glyphs in the same order, fonts and sizes, each within 0.05 bp (or
// 0.002 em) of its place; and no visible difference at 100 dpi. EVERY compares only every n-th page and the last.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const mutool = (args, encoding) =>
  execFileSync("mutool", args, { encoding, maxBuffer: 1 << 30, stdio: ["ignore", "pipe", "ignore"] });
export const pageCount = (pdf) => Number(mutool(["show", pdf, "trailer/Root/Pages/Count"], "utf8"));
const attribute = (line, name) => new RegExp(` ${name}="([^"]*)"`).exec(line)?.[1];
const numbers = (text) => text.split(" ").map(Number);

function readPage(pdf, page) {
  const glyphs = [];
  let box;
  let matrix;
  let font;
  let size;
  for (const raw of mutool(["trace", pdf, String(page)], "utf8").split("\n")) {
    const line = raw.trimStart();
    if (line.startsWith("<page ")) box = numbers(attribute(line, "mediabox"));
    else if (/^<\w+_text /.test(line)) matrix = numbers(attribute(line, "transform"));
    else if (line.startsWith("<span ")) {
      font = attribute(line, "font")
        .replace(/^[A-Z]{6}\+/, "")
        .replace(/^Type3.*/, "Type3");
      size = Math.hypot(...numbers(attribute(line, "trm")).slice(2)) * Math.hypot(matrix[2], matrix[3]);
    } else if (line.startsWith("<g ")) {
      const [a, b, c, d, e, f] = matrix,
        x = Number(attribute(line, "x")),
        y = Number(attribute(line, "y"));
      glyphs.push({ text: attribute(line, "unicode"), font, size, x: a * x + c * y + e, y: b * x + d * y + f });
    }
  }
  return { box, glyphs };
}

function render(pdf, page, flags) {
  const ppm = mutool(["draw", ...flags, "-r", "100", "-F", "ppm", "-o", "-", pdf, String(page)]);
  const [header, width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(ppm.toString("latin1", 0, 40));
  return { width: Number(width), height: Number(height), data: ppm.subarray(header.length) };
}

// Counts samples of `a` that lie well outside the range of the 3x3 block around them in `b`: anti-aliasing is forgiven.
function strayPixels(a, b, slack) {
  const row = a.width * 3;
  let stray = 0;
  for (let i = row + 3; i < a.data.length - row - 3; i++) {
    const value = a.data[i];
    if (Math.abs(value - b.data[i]) <= slack) continue;
    const near = [-row, 0, row].flatMap((dy) => [-3, 0, 3].map((dx) => b.data[i + dy + dx]));
    if (value < Math.min(...near) - slack || value > Math.max(...near) + slack) stray++;
  }
  return stray;
}

function isSameGlyph(wanted, found) {
  if (!wanted || !found || wanted.text !== found.text || wanted.font !== found.font) return false;
  const distance = Math.hypot(wanted.x - found.x, wanted.y - found.y);
  return Math.abs(wanted.size - found.size) <= 0.01 && distance <= Math.max(0.05, 0.002 * wanted.size);
}

function pageDifference(expected, actual, page) {
  const want = readPage(expected, page),
    got = readPage(actual, page);
  if (want.box.some((v, i) => Math.abs(v - got.box[i]) > 0.01)) return `size ${got.box}, expected ${want.box}`;
  const show = (glyph) =>
    glyph
      ? `"${glyph.text}" ${glyph.font} ${glyph.size.toFixed(2)} at ${glyph.x.toFixed(2)},${glyph.y.toFixed(2)}`
      : "nothing";
  for (let i = 0; i < Math.max(want.glyphs.length, got.glyphs.length); i++) {
    const [wanted, found] = [want.glyphs[i], got.glyphs[i]];
    if (!isSameGlyph(wanted, found)) return `glyph ${i + 1} is ${show(found)}, expected ${show(wanted)}`;
  }
  // Thin stems change shade with a sub-pixel shift, so text gets more slack than the page without it (-K).
  for (const [flags, slack] of [
    [[], 96],
    [["-K"], 40],
  ]) {
    const a = render(expected, page, flags),
      b = render(actual, page, flags);
    if (a.data.equals(b.data)) return undefined;
    const stray = a.data.length === b.data.length ? strayPixels(a, b, slack) + strayPixels(b, a, slack) : Infinity;
    if (stray > 12) return `${stray} samples differ when drawn`;
  }
  return undefined;
}

export function firstPageDifference(expected, actual, every = 1) {
  const pages = pageCount(expected);
  try {
    if (pageCount(actual) !== pages) return `${pageCount(actual)} pages, expected ${pages}`;
    for (let page = 1; page <= pages; page++) {
      const difference = ((page - 1) % every === 0 || page === pages) && pageDifference(expected, actual, page);
      if (difference) return `page ${page}: ${difference}`;
    }
  } catch (error) {
    return `cannot be read: ${error.message.split("\n")[0]}`;
  }
  return undefined;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [expected, actual, every = "1"] = process.argv.slice(2);
  const difference = firstPageDifference(expected, actual, Number(every));
  console.log(difference ?? "same pages");
  process.exitCode = difference ? 1 : 0;
}
