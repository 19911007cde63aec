// Makes small image and PDF files. `node test/support/sample-images.js FOLDER` writes those of the conformance cases.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";

export const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
export const word = (...values) => values.flatMap((value) => [(value >> 8) & 255, value & 255]);
export const long = (...values) => values.flatMap((value) => word(value >> 16, value));
const packBits = (bits, fill) => (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, fill), 2));

export function pngChunk(type, content) {
  const body = bytes(type, content);
  let crc = -1;
  for (let bit = 0; bit < 8 * body.length; bit++)
    crc = (crc >>> 1) ^ ((crc ^ (body[bit >> 3] >> (bit & 7))) & 1 ? 0xedb88320 : 0);
  return bytes(long(body.length - 4), body, long(~crc));
}

/** Uses each of the five filters in turn. */
function filterRows(rows, pixelBytes) {
  return rows.flatMap((row, y) => {
    const filtered = row.map((byte, i) => {
      const near = [row[i - pixelBytes] ?? 0, rows[y - 1]?.[i] ?? 0, rows[y - 1]?.[i - pixelBytes] ?? 0];
      const distance = (value) => Math.abs(near[0] + near[1] - near[2] - value);
      const closest = near.reduce((best, value) => (distance(value) < distance(best) ? value : best));
      return (byte - [0, near[0], near[1], (near[0] + near[1]) >> 1, closest][(y + 4) % 5]) & 255;
    });
    return [(y + 4) % 5, ...filtered];
  });
}

export const pngChannels = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

export const pngSample = (x, y, channel, depth) =>
  (((x + 1) * (4099 + 2311 * channel) + y * (7001 - 1500 * channel)) % 65536) >> (16 - depth);

export function makePng({ width = 12, height = 9, colorType = 2, depth = 8, interlaced = false, chunks = {} }) {
  const channels = pngChannels[colorType];
  const steps = (start, end, step) =>
    Array.from({ length: Math.ceil((end - start) / step) }, (_, i) => start + i * step);
  const pixelBits = (x, y) =>
    steps(0, channels, 1).map((i) => pngSample(x, y, i, depth).toString(2).padStart(depth, "0"));
  const data = (interlaced ? ["0088", "4088", "0448", "2044", "0224", "1022", "0112"] : ["0011"]).flatMap((pass) => {
    const [left, top, xStep, yStep] = [...pass].map(Number);
    const rows = steps(top, height, yStep).map((y) =>
      packBits(
        steps(left, width, xStep)
          .flatMap((x) => pixelBits(x, y))
          .join(""),
        "0",
      ),
    );
    return left < width ? filterRows(rows, Math.ceil((channels * depth) / 8)) : [];
  });
  const palette = colorType === 3 ? { PLTE: steps(0, 3 << depth, 1).map((i) => (i * 83) & 255) } : {};
  const compressed = deflateSync(Buffer.from(data));
  return bytes(
    "\x89PNG\r\n\x1a\n",
    pngChunk("IHDR", [...long(width, height), depth, colorType, 0, 0, Number(interlaced)]),
    ...Object.entries({ ...palette, ...chunks }).map(([type, content]) => pngChunk(type, content)),
    pngChunk("IDAT", compressed.subarray(0, 7)),
    pngChunk("IDAT", compressed.subarray(7)),
    pngChunk("IEND", []),
  );
}

const segment = (marker, ...parts) => bytes([255, marker], word(bytes(...parts).length + 2), ...parts);

/** Two flat blocks side by side. `exif` is [orientation, x dpi, y dpi]. */
export function makeJpeg({ components = 3, density = [0, 1, 1], exif }) {
  const ids = [1, 2, 3, 4].slice(0, components);
  const field = (tag, type, value) => [...word(tag, type), ...long(1, value)];
  const tiff = exif && [
    ...long(8),
    ...word(3),
    ...field(274, 3, exif[0] << 16),
    ...field(282, 5, 50),
    ...field(283, 5, 58),
    ...long(0, exif[1], 1, exif[2], 1),
  ];
  const oneCode = (table, symbol) => segment(0xc4, [table, 1], Buffer.alloc(15), [symbol]);
  return bytes(
    [255, 0xd8],
    segment(0xe0, "JFIF\0", [1, 1, density[0], ...word(density[1], density[2]), 0, 0]),
    exif ? segment(0xe1, "Exif\0\0MM\0*", tiff) : [],
    segment(0xdb, [0], Buffer.alloc(64, 8)),
    segment(0xc0, [8, ...word(8, 16), components, ...ids.flatMap((id) => [id, 0x11, 0])]),
    oneCode(0x00, 6),
    oneCode(0x10, 0),
    segment(0xda, [components, ...ids.flatMap((id) => [id, 0]), 0, 63, 0]),
    [...ids.map((id) => (id % 2 ? 0x50 : 0x30)), ...ids.map(() => 0x20), 255, 0xd9],
  );
}

/** A grey image of 16 by 8 pixels, at 4000 by 2000 dots a metre. */
export function makeJpeg2000() {
  const box = (type, ...parts) => bytes(long(bytes(...parts).length + 8), type, ...parts);
  const header = [box("ihdr", long(8, 16), [0, 1, 7, 7, 0, 0]), box("colr", [1, 0, 0], long(17))];
  return bytes(
    box("jP  ", "\r\n\x87\n"),
    box("ftyp", "jp2 \0\0\0\0jp2 "),
    box("jp2h", ...header, box("res ", box("resc", word(2, 1, 4, 1), [3, 3]))),
    box(
      "jp2c",
      [255, 0x4f],
      segment(0x51, word(0), long(16, 8, 0, 0, 16, 8, 0, 0), word(1), [7, 1, 1]),
      segment(0x52, [0, 0, 0, 1, 0, 0, 4, 4, 0, 1]),
      segment(0x5c, [0x40, 0x40]),
      segment(0x90, word(0), long(15), [0, 1]),
      [255, 0x93, 0, 255, 0xd9],
    ),
  );
}

/** Pages of 4 and 8 rows whose right half is black, after a shared segment. */
export function makeJbig2({ sequential = true }) {
  const page = (number) => [
    [48, number, [...long(8, 4 * number, 1000, 2000), 0, 0, 0]],
    [38, number, [...long(8, 4 * number, 0, 0), 0, 1, ...packBits(`0011011011${"11".repeat(4 * number - 1)}`, "0")]],
    [49, number, []],
  ];
  const segments = [[62, 0, [...long(0x20000000), 0]], ...page(1), ...page(2), [51, 0, []]];
  const headers = segments.map(([type, number, data], i) => [...long(i), type, 0, number, ...long(data.length)]);
  const data = segments.map((entry) => entry[2]);
  const body = sequential ? headers.flatMap((header, i) => [header, data[i]]) : [...headers, ...data];
  return bytes("\x97JB2\r\n\x1a\n", [Number(sequential)], long(2), ...body);
}

export const pdfStream = (entries, data) => `<< ${entries} /Length ${data.length} >>\nstream\n${data}\nendstream`;

/** `objects` maps numbers to source text. With `previous`, the result is an incremental update of that file. */
export function makePdf(objects, trailer = "/Root 1 0 R", previous = undefined) {
  let text = previous?.toString("latin1") ?? "%PDF-1.4\n";
  const link = previous ? `/Prev ${/(\d+)\n%%EOF\n$/.exec(text)[1]}` : "";
  let table = "xref\n0 1\n0000000000 65535 f \n";
  for (const [number, source] of Object.entries(objects)) {
    table += `${number} 1\n${`${text.length}`.padStart(10, "0")} 00000 n \n`;
    text += `${number} 0 obj\n${source}\nendobj\n`;
  }
  const size = Math.max(...Object.keys(objects)) + 1;
  return bytes(
    `${text}${table}trailer\n<< ${trailer.includes("/Size") ? "" : `/Size ${size}`} ${trailer} ${link} >>\nstartxref\n${text.length}\n%%EOF\n`,
  );
}

/** Three pages with boxes, rotation, a shared form, links, names and a structure tree, and one update. */
export function makeSamplePdf() {
  const original = makePdf({
    1: `<< /Type /Catalog /Pages 2 0 R /URI << /Base (base:) >> /Metadata 12 0 R /StructTreeRoot 14 0 R /Dests << /old [ 1 /FitR 1 2 3 4 ] >>
/Names << /Dests << /Kids [ << /Names [ (top) << /D [ 3 0 R /XYZ 5 6.5 null ] >> ] >> ] >> /JavaScript << /Names [ (a) << /JS (run) >> ] >>
/EmbeddedFiles << /Names [ (n) << /F (note.txt) /Desc (A note) /EF << /F 12 0 R >> >> ] >> >> /Outlines << /Count 0 >>
/Odd#20Key [ 1 -2.50 null (a\\051\\n) <4869> /B#41 true 99 0 R [ 7 ] << /K 8 >> 11 0 R ] >>`,
    2: "<< /Type /Pages /Count 3 /Kids [ 3 0 R 4 0 R 5 0 R ] /MediaBox [ 0 0 60 40 ] /Resources << /XObject << /Fm 9 0 R >> /Font << /F 10 0 R >> >> >>",
    3: `<< /Type /Page /Parent 2 0 R /Contents 6 0 R /CropBox [ 2 3 55.5 38 ] /BleedBox [ 4 4 50 36 ] /TrimBox [ 6 6 48 30 ] /ArtBox [ 40 28 8 8 ]
/Group << /S /Transparency >> /LastModified (D:2020) /Annots [ 13 0 R ] >>`,
    4: "<< /Type /Page /Parent 2 0 R /Contents [ 7 0 R 8 0 R ] /Rotate 90 /CropBox [ 3 2 50 40 ] >>",
    5: "<< /Type /Page /Parent 2 0 R >>",
    6: pdfStream(
      "/Filter /FlateDecode",
      deflateSync("/Fm Do /P << /MCID 0 >> BDC BT /F 9 Tf 9 20 Td [ (Hi) -300 (\\001) ] TJ ET EMC\n").toString(
        "latin1",
      ),
    ),
    7: pdfStream("/Filter /ASCIIHexDecode", `${Buffer.from("0 0 1 rg 5 5 10 25 re\n").toString("hex")}>`),
    8: pdfStream("", "f /Fm Do\n"),
    9: pdfStream("/Subtype /Form /BBox [ 0 0 60 40 ] /Resources << >>", "1 0 0 rg 0 0 m 60 0 l 0 18 l f\n"),
    10: "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding << /Differences [ 1 /fi ] >> /ToUnicode 17 0 R >>",
    11: "<< /Title (First) >>",
    12: pdfStream(
      "/Type /Metadata /Subtype /XML /Params << /Size 4 /ModDate (D:2021) /CreationDate (D:2019) /CheckSum (sum) >>",
      "<x/>",
    ),
    13: "<< /Subtype /Link /Rect [ 1 2 10 20 ] /Border [ 0 0 2 ] /AP << /N 9 0 R >> /Dest (top) >>",
    14: "<< /Type /StructTreeRoot /K 15 0 R /RoleMap << /Para /P >> /ClassMap << /Wide << /O /Layout /Width 30 >> >> /ParentTree << /Nums [ 0 [ 16 0 R ] ] >> >>",
    15: "<< /S /Document /P 14 0 R /Lang (en) /A << /O /Layout /TextAlign /End >> /K [ 16 0 R 15 0 R ] >>",
    16: `<< /S /Para /P 15 0 R /Pg 3 0 R /ID (p1) /T <FEFF00E9> /Alt (alt) /ActualText (actual) /E (abbr) /R 2 /C /Wide
/A [ << /O /UserProperties /P [ << /N (size) /V 3 /F (3 m) /H true >> ] >> 5 ] /K [ 0 << /Type /OBJR /Obj 13 0 R >> ] >>`,
    17: pdfStream(
      "",
      "1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfchar <01> <00660069> endbfchar 1 beginbfrange <20> <7E> <0020> endbfrange\n",
    ),
  });
  return makePdf({ 11: "<< /Title (Second) >>" }, "/Size 18 /Root 1 0 R /Info 11 0 R", original);
}

export function sampleFiles() {
  return {
    "rgb.png": makePng({ chunks: { pHYs: [...long(2000, 1000), 1] } }),
    "grey.png": makePng({ colorType: 0, depth: 2, chunks: { gAMA: long(70000) } }),
    "palette.png": makePng({ colorType: 3, depth: 4 }),
    "palette-key.png": makePng({ colorType: 3, depth: 2, chunks: { tRNS: [0, 128] } }),
    "grey-key.png": makePng({ colorType: 0, depth: 2, chunks: { tRNS: word(1) } }),
    "alpha.png": makePng({ colorType: 6, chunks: { sRGB: [0] } }),
    "deep.png": makePng({ colorType: 4, depth: 16 }),
    "interlaced.png": makePng({ colorType: 6, depth: 16, interlaced: true }),
    "rgb.jpg": makeJpeg({ density: [2, 10, 20] }),
    "exif.jpg": makeJpeg({ components: 1, density: [1, 72, 72], exif: [6, 30, 40] }),
    "cmyk.jpg": makeJpeg({ components: 4 }),
    "grey.jp2": makeJpeg2000(),
    "pages.jb2": makeJbig2({}),
    "random-access.jb2": makeJbig2({ sequential: false }),
    "sample.pdf": makeSamplePdf(),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, data] of Object.entries(sampleFiles())) writeFileSync(join(process.argv[2], name), data);
}
