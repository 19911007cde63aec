/** ToUnicode maps, and the meaning of glyph names. A text is UTF-16BE in hexadecimal. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { defineFormatSection } from "../../core/format-sections.js";
import { NOTDEF } from "../../fonts/formats/glyph-names.js";
import type { PdfWriter } from "../writer.js";

/**
 * `\pdfextension glyphtounicode`. A format holds thousands of these, so they stay in one string of `\nNAME\0TEXT`
 * items, which costs nothing to load. The last item for a name counts.
 */
export const glyphMeanings = { items: "" };

defineFormatSection<string>("glyphToUnicode", {
  dump: () => glyphMeanings.items,
  restore(items): void {
    glyphMeanings.items = items;
  },
});

const MAX_ENTRIES_PER_BLOCK = 100;

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

export function textOfCodePoint(code: number): string {
  return code <= 0xffff ? hex(code, 4) : hex(0xd7c0 + (code >> 10), 4) + hex(0xdc00 + (code & 0x3ff), 4);
}

export function defineGlyphToUnicode(name: ByteString, codes: ByteString): void {
  const digits = codes.replace(/^ +| +$/g, "");
  if (!/^[0-9A-F ]+$/.test(digits) || name === "" || name === NOTDEF) {
    warn("tounicode", `invalid parameter(s): ${name} -> ${codes.replace(/^ +/, "")}`);
    return;
  }
  const text = digits.includes(" ") ? digits.replaceAll(" ", "") : textOfCodePoint(Number.parseInt(digits, 16));
  glyphMeanings.items += `\n${name}\0${text}`;
}

export function hasGlyphMeanings(): boolean {
  return glyphMeanings.items !== "";
}

function textOfComponent(name: string): string {
  const { items } = glyphMeanings;
  const at = items.lastIndexOf(`\n${name}\0`);
  if (at >= 0) {
    const end = items.indexOf("\n", at + 1);
    return items.slice(at + name.length + 2, end < 0 ? items.length : end);
  }
  if (/^uni((?!D[89A-F])[0-9A-F]{4})+$/.test(name)) return name.slice(3);
  const code = /^u[0-9A-F]{4,6}$/.test(name) ? Number.parseInt(name.slice(1), 16) : -1;
  return code < 0 || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? "" : textOfCodePoint(code);
}

/** Follows the Adobe Glyph List specification: drop the suffix, and split at underscores. */
export function textOfGlyphName(name: string): string {
  return name.split(".")[0].split("_").map(textOfComponent).join("");
}

/** Writes a map for codes of one or two bytes, and returns its object. */
export function writeToUnicode(
  writer: PdfWriter,
  name: ByteString,
  texts: Map<number, string>,
  codeBytes: 1 | 2,
): number {
  const digits = 2 * codeBytes;
  const entries = [...texts]
    .filter(([, text]) => text !== "")
    .sort(([left], [right]) => left - right)
    .map(([code, text]) => `<${hex(code, digits)}> <${text}>\n`);
  let blocks = "";
  for (let i = 0; i < entries.length; i += MAX_ENTRIES_PER_BLOCK) {
    const block = entries.slice(i, i + MAX_ENTRIES_PER_BLOCK);
    blocks += `${block.length} beginbfchar\n${block.join("")}endbfchar\n`;
  }
  const ordering = name.replace(/[^\w+.-]/g, "-");
  return writer.addStream(
    "",
    `/CIDInit /ProcSet findresource begin
12 dict begin
begincmap
/CIDSystemInfo << /Registry (TeX) /Ordering (${ordering}) /Supplement 0 >> def
/CMapName /TeX-${ordering}-0 def
/CMapType 2 def
1 begincodespacerange
<${"0".repeat(digits)}> <${"F".repeat(digits)}>
endcodespacerange
${blocks}endcmap
CMapName currentdict /CMap defineresource pop
end
end
`,
  );
}
