// Small fonts of every format that Quoin reads, with as many of each format's features as fit in a few lines.
import { EEXEC_KEY, encrypt, Type1Font } from "#src/fonts/formats/type1.js";
import { subsetType1AsCff } from "#src/pdf/fonts/cff-subset.js";
import { sfntBytes } from "#src/pdf/fonts/truetype-subset.js";
import { bytes, long, word } from "../../support/sample-images.js";

const UNIT = 1 << 20;

/** Three characters, with a ligature, a kern, a larger successor and an extensible recipe. */
export function makeTfm(program = [0, 66, 0, 67, 128, 65, 128, 0]) {
  const sections = [
    long(0, 10 * UNIT),
    [1, 0x11, 1, 0, 2, 0x10, 6, 67, 1, 0, 3, 0],
    long(0, UNIT / 2, UNIT),
    long(0, UNIT / 2),
    long(0, UNIT / 8),
    long(0, UNIT / 16),
    program,
    long(-UNIT / 8),
    [65, 0, 66, 65],
    long(0, UNIT / 4, UNIT / 8, UNIT / 8, UNIT / 2, UNIT, 0),
  ];
  const [header, , ...counts] = sections.map(({ length }) => length / 4);
  return bytes(word(6 + sections.flat().length / 4, header, 65, 67, ...counts), ...sections);
}

/** With both boundaries, and a program that is reached by a jump. */
export const makeTfmWithBoundaries = () => makeTfm([255, 66, 0, 1, 0, 66, 2, 67, 128, 65, 128, 0, 255, 0, 0, 1]);

/** A character of each size of header, packed in runs and as bits. */
export function makePk() {
  const short = [0x88, 11, 65, 1, 0, 0, 4, 4, 3, 0, 2, 0xf2, 0x24, 0x00];
  const extended = [0xe4, ...word(15), 66, 1, 0, 0, ...word(4, 4, 3, 0, 2), 0xa5, 0xa0];
  const full = [0x1f, ...long(30, 67, 9, 9, 0, 9, 2, 0, 0), 0x01, 0x30];
  return bytes([247, 89, 1, 120], long(10 * UNIT, 0, 9, 9), short, [240, 1, 120, 246], extended, full, [245]);
}

export function makeVf() {
  const font = (number) => [243, number, ...long(0, UNIT, 10 * UNIT), 0, 1, 97 + number];
  const packet = [141, 65, 142, 172, 143, 5, 148, 9, 147, 157, 3, 132, ...long(9, 9), 239, 2, 104, 105, 128, 200];
  const characters = [packet.length, 65, 8, 0, 0, ...packet, 242, ...long(packet.length, 300, UNIT), ...packet];
  return bytes([247, 202, 1, 120], long(0, 10 * UNIT), font(0), font(1), characters, [248, 248]);
}

/** Small numbers as they are, and operators as strings of their codes. */
const charstring = (...items) =>
  bytes(items.flatMap((item) => (typeof item === "number" ? item + 139 : item.split(" ").map(Number))));

/** Not yet encrypted, so that a mutation changes one thing. `sealType1` finishes it, in binary or in hex. */
export function makeOpenType1() {
  const entry = (head, tail, code) => bytes(`${head} ${code.length} RD `, code, ` ${tail}\n`);
  const glyph = (name, ...items) => entry(`/${name}`, "ND", charstring(5, 90, "13", ...items));
  return bytes(
    "%!PS-AdobeFont-1.0: Sample 1\n/FontInfo 3 dict dup begin /Notice (None) def /ItalicAngle 0 def end def\n",
    "/FontName /Sample def /FontMatrix [0.001 0 0 0.001 0 0] def /FontBBox {0 0 99 99} def\n",
    "/Encoding 256 array 0 1 255 {1 index exch /.notdef put} for dup 65 /A put readonly def\ncurrentfile eexec\n",
    "XXXXdup /Private 5 dict dup begin /lenIV -1 def /BlueValues [0 9] def /StdVW [8] def /Subrs 2 array\n",
    entry("dup 0", "NP", charstring(9, 9, "5", "11")),
    entry("dup 1", "NP", charstring(0, "10", "11")),
    "ND 2 index /CharStrings 5 dict dup begin\n",
    glyph(".notdef", "14"),
    glyph("A", 0, 9, "1", 1, 1, "21", 1, "10", 1, 2, 3, 4, 5, 6, "8", 8, 2, "12 12", "6", "9", "14"),
    glyph("B", 0, 1, 3, "12 16", "12 17", "10", 4, "22", 1, 2, 3, 4, "30", "9", "14"),
    glyph("C", 5, 9, 9, 65, 66, "12 6"),
    glyph("D", 0, 1, "12 16", ...Array(7).fill([1, 1, "21", 0, 2, "12 16"]).flat(), 9, 1, 1, 3, 0, "12 16", "14"),
    "end end readonly put mark currentfile closefile\n",
  );
}

export function sealType1(open) {
  const start = open.indexOf("eexec\n") + 6;
  if (open.length % 3 === 0)
    return bytes(open.subarray(0, start), Buffer.from(encrypt(open.subarray(start), EEXEC_KEY)).toString("hex"));
  const segment = (type, data) => bytes([128, type], long(data.length).reverse(), data);
  return bytes(segment(1, open.subarray(0, start)), segment(2, encrypt(open.subarray(start), EEXEC_KEY)), [128, 3]);
}

export const makeCff = () => bytes(subsetType1AsCff(new Type1Font(sealType1(makeOpenType1())), "Sample", [0, 1, 2, 3]));

function cffIndex(version, entries) {
  const offsets = [1];
  for (const entry of entries) offsets.push(offsets.at(-1) + bytes(entry).length);
  return bytes((version === 2 ? long : word)(entries.length), [2], word(...offsets), ...entries);
}

/** Every operator of Type 2, with hints, subroutines and an accented glyph. CFF2 has blends in place of those. */
function cffGlyphs(version) {
  const run = (count, operator) => [...Array.from({ length: count }, (_, i) => i - 2), operator];
  const paths = { 5: 4, 6: 3, 7: 2, 8: 6, 24: 8, 25: 8, 26: 5, 27: 4, 30: 5, 31: 8 };
  const flexes = { "12 34": 7, "12 35": 13, "12 36": 9, "12 37": 11 };
  const draw = (counts) => Object.entries(counts).flatMap(([operator, count]) => run(count, operator));
  const ending = version === 2 ? [] : ["14"];
  return [
    charstring(1, "22", ...ending),
    charstring(1, 2, "18", 3, 4, "19 192", 1, 1, "21", ...draw(paths), ...ending),
    charstring("28 1 0", "255 0 1 128 0", "21", -107, "10", -107, "29", ...draw(flexes), ...ending),
    version === 2 ? charstring(0, "15", 5, 1, 1, "16", "4") : charstring(9, 1, 1, 65, 66, "14"),
  ];
}

/** `kind` is "names", "cid" or "variable". Each part lies at a multiple of `STRIDE`, so that offsets are known. */
export function makeWideCff(kind) {
  const STRIDE = 200;
  const version = kind === "variable" ? 2 : 1;
  const at = (part) => [28, ...word(STRIDE * part)];
  const own = [140, 149, 6, 30, 0x1a, 0x5f, 10, 141, 20, 28, 0, 16, 19];
  const ownEntry = [139 + own.length, ...at(2), 18];
  const subroutines = cffIndex(version, [charstring(1, 1, "5", "11")]);
  const keyed = [...at(3), 12, 36, ...at(4), 12, 37];
  const top = [
    ...{
      names: [...ownEntry, ...at(4), 16, ...at(5), 15],
      cid: [248, 27, 248, 27, 139, 12, 30, ...keyed, ...at(5), 15],
      variable: [...keyed, ...at(5), 24],
    }[kind],
    ...[30, 0xa0, 0x01, 0xff, 139, 139, 30, 0x1c, 0x3f, 139, 139, 12, 7, ...at(1), 17],
  ];
  const indexes = [["Sample"], [top], ["Own"]].map((entries) => cffIndex(1, entries));
  const parts = [
    version === 2 ? bytes([2, 0, 5], word(top.length), top, subroutines) : bytes([1, 0, 4, 2], ...indexes, subroutines),
    cffIndex(version, cffGlyphs(version)),
    bytes(own, [0, 0, 0], subroutines),
    cffIndex(version, [ownEntry, ownEntry]),
    kind === "names" ? [0x81, 1, 65, 2, 1, 70, 0, 34] : [3, ...word(2, 0), 0, ...word(2), 1, ...word(4)],
    version === 2 ? word(0, 1, 0, 0, 1, 0, 12, 0, 0, 1, 0) : [1, ...word(34), 2],
  ];
  return bytes(...parts.map((part) => Buffer.concat([bytes(part)], STRIDE))).subarray(0, -170);
}

/** A number is a 16-bit field and a string a tag. An array is a subtable, which follows and leaves its offset. */
function table(fields) {
  const subtables = [];
  let offset = fields.reduce((size, field) => size + (typeof field === "string" ? field.length : 2), 0);
  const head = fields.map((field) => {
    if (!Array.isArray(field)) return typeof field === "string" ? field : word(field);
    subtables.push(table(field));
    offset += subtables.at(-1).length;
    return word(offset - subtables.at(-1).length);
  });
  return bytes(...head, ...subtables);
}

const zeros = (count) => Array(count).fill(0);
const COVERAGE = [1, 1, 1];
const RANGE = [2, 1, 1, 1, 0];
const CLASSES = [2, 1, 1, 2, 1];
const ANCHOR = [1, 5, 5];

function layoutTable(feature, lookups) {
  const scripts = [1, "latn", [[0, 0xffff, 1, 0], 1, "DEU ", [0, 0, 0]]];
  const features = [1, feature, [0, lookups.length, ...lookups.keys()]];
  const list = lookups.map(([type, ...subtable]) => [type, 0, 1, subtable]);
  return table([1, 0, scripts, features, [list.length, ...list]]);
}

function commonTables() {
  const assembly = [0, 0, 1, 2, 1, 1, 9, 1];
  const mathKern = [COVERAGE, 1, [1, 5, 0, 6, 0, 7, 0], 0, 0, 0];
  const extent = [[1, -9], [1, 9], 1, "kern", [1, -8], 0];
  const characters = [4, 32, 0, 4, 4, 1, 0, 67, 0xffff, 0, 65, 0xffff, -64, 1, 0, 0];
  return {
    head: table([1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000, ...zeros(10), 99, 99, 0, 8, 2, 0, 0]),
    hhea: table([1, 0, 800, -200, ...zeros(13), 2]),
    maxp: table([0, 0x5000, 4]),
    hmtx: table([500, 0, 600, 5, 5, 5]),
    cmap: table([0, 2, 3, 1, 0, characters, 3, 10, 0, [12, 0, 0, 28, 0, 0, 0, 1, 0, 65, 0, 67, 0, 1]]),
    name: table([0, 2, 30, 1, 0, 0, 6, 6, 0, 3, 1, 0x409, 1, 4, 6, "Sample\0S\0a"]),
    post: table([2, 0, ...zeros(14), 4, 0, 36, 37, 258, "\x03own"]),
    "OS/2": table([4, 500, 400, 5, ...zeros(44)]),
    kern: table([0, 1, 0, 20, 1, 1, 6, 0, 0, 1, 2, -9]),
    GDEF: table([1, 2, CLASSES, 0, [COVERAGE, 1, [1, [1, 40]]], [1, 1, 2, 1, 2], [1, 1, 0, COVERAGE]]),
    BASE: table([
      1,
      0,
      [
        [1, "romn"],
        [1, "latn", [[0, 1, [1, 0]], extent, 1, "DEU ", extent]],
      ],
      0,
    ]),
    GSUB: layoutTable("liga", [
      [1, 2, RANGE, 1, 2],
      [2, 1, COVERAGE, 1, [2, 2, 3]],
      [3, 1, COVERAGE, 1, [1, 2]],
      [4, 1, COVERAGE, 1, [1, [3, 2, 2]]],
      [5, 1, COVERAGE, 1, [1, [2, 1, 2, 0, 0]]],
      [6, 2, COVERAGE, CLASSES, CLASSES, CLASSES, 1, [1, [1, 1, 1, 1, 1, 1, 0, 0]]],
      [6, 3, 1, COVERAGE, 1, RANGE, 1, COVERAGE, 1, 0, 0],
      [7, 1, 1, 0, [1, COVERAGE, 1]],
      [8, 1, COVERAGE, 0, 1, RANGE, 1, 2],
    ]),
    GPOS: layoutTable("kern", [
      [1, 1, COVERAGE, 5, 9, 9],
      [2, 1, COVERAGE, 4, 0, 1, [1, 2, -9]],
      [2, 2, COVERAGE, 4, 0, CLASSES, CLASSES, 2, 2, 0, 1, 2, 3],
      [3, 1, COVERAGE, 1, ANCHOR, ANCHOR],
      [4, 1, COVERAGE, RANGE, 1, [1, 0, ANCHOR], [1, ANCHOR]],
      [5, 1, COVERAGE, RANGE, 1, [1, 0, ANCHOR], [1, [1, ANCHOR]]],
    ]),
    MATH: table([
      ...[1, 0, zeros(107)],
      [[COVERAGE, 1, 9, 0], [COVERAGE, 1, 9, 0], RANGE, mathKern],
      [5, COVERAGE, 0, 1, 0, [assembly, 1, 2, 99]],
    ]),
  };
}

const sfnt = (tables) => bytes(sfntBytes(new Map(Object.entries({ ...commonTables(), ...tables }))));

export function makeTrueType(tables = {}) {
  const simple = table([1, 0, 0, 9, 9, 2, 0, "\x01\x01\x01\0", 0, 9, 0, 0, 0, 9]);
  const composite = table([-1, 0, 0, 9, 9, 0x23, 1, 0, 0, 0x0a, 1, 0, 0x4000]);
  const ends = [0, 0, simple.length, 2 * simple.length, 2 * simple.length + composite.length];
  return sfnt({ glyf: bytes(simple, simple, composite), loca: table(ends.map((end) => end / 2)), ...tables });
}

const openType = (tables) => sfnt(tables).fill("OTTO", 0, 4);

/** The tables' offsets count from the start of the file, so the collection's header takes the first font's place. */
function collection(font) {
  const directory = font.subarray(0, 12 + 16 * font.readUInt16BE(4));
  const header = bytes("ttcf", long(0x10000, 2, font.length, font.length));
  return bytes(header, font.subarray(header.length), directory);
}

export function makeSfntFonts() {
  const withMap = (platform, encoding, map, ...more) =>
    makeTrueType({ cmap: table([0, more.length > 0 ? 2 : 1, platform, encoding, 0, map, ...more]) });
  const selectors = [14, 0, 0, 0, 1, "\0\xfe\0", 0, 21, 0, 29, 0, 1, "\0\0A\x01", 0, 1, "\0\0B", 3];
  return [
    makeTrueType(),
    withMap(3, 1, [4, 36, 0, 4, 4, 1, 0, 66, 0xffff, 0, 65, 0xffff, 0, 1, 4, 0, 1, 2], 0, 5, 0, selectors),
    withMap(1, 0, [6, 14, 0, 65, 2, 1, 2]),
    withMap(3, 10, [10, 0, 0, 24, 0, 0, 1, 0, 0, 2, 1, 2]),
    withMap(0, 6, [13, 0, 0, 28, 0, 0, 0, 1, 0, 65, 0, 99, 0, 1]),
    collection(makeTrueType()),
    openType({ "CFF ": makeWideCff("names") }),
    openType({ "CFF ": makeWideCff("cid") }),
    openType({ CFF2: makeWideCff("variable") }),
  ];
}
