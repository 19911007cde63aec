/** The text of a page's marked content, which is what the leaves of a structure tree point to. */
import { type ByteString, fromText, toBuffer } from "../../core/bytes.js";
import { ContentScanner, contentOf, type Operand } from "./content.js";
import { inherited } from "./pages.js";
import type { PdfDictionary } from "./values.js";

interface TextFont {
  codeLength: number;
  characters: Map<number, string>;
}

const pageTexts = new WeakMap<PdfDictionary, Map<number, ByteString[]>>();

function fromUtf16(bytes: ByteString): string {
  return toBuffer(bytes.length % 2 === 0 ? bytes : `\0${bytes}`)
    .swap16()
    .toString("utf16le");
}

/** A text string of a PDF file in UTF-8, where it was in UTF-16. */
export function textString(bytes: ByteString | undefined): ByteString | undefined {
  return bytes?.startsWith("\xfe\xff") ? fromText(fromUtf16(bytes.slice(2))) : bytes;
}

function codeOf(bytes: ByteString): number {
  return [...bytes].reduce((code, byte) => code * 256 + byte.charCodeAt(0), 0);
}

function addRange(characters: Map<number, string>, first: Operand, last: Operand, target: Operand): void {
  const start = codeOf(`${first.value}`);
  const count = Math.min(codeOf(`${last.value}`) - start + 1, 0x10000);
  for (let i = 0; i < count; i++) {
    const text = fromUtf16(`${target.type === "array" ? (target.value[i]?.value ?? "") : target.value}`);
    const step = target.type === "array" ? 0 : i;
    characters.set(start + i, text && text.slice(0, -1) + String.fromCharCode(text.charCodeAt(text.length - 1) + step));
  }
}

function readFont(font: PdfDictionary | undefined): TextFont {
  const characters = new Map<number, string>();
  const scanner = new ContentScanner(contentOf(font?.raw("ToUnicode")), "standard");
  const { operands } = scanner;
  for (let operator = scanner.next(); operator !== undefined; operator = scanner.next()) {
    const size = operator === "endbfchar" ? 2 : operator === "endbfrange" ? 3 : Number.POSITIVE_INFINITY;
    for (let i = 0; i + size <= operands.length; i += size) {
      addRange(characters, operands[i], operands[i + size - 2], operands[i + size - 1]);
    }
  }
  return { codeLength: font?.name("Subtype") === "Type0" ? 2 : 1, characters };
}

/** Wider gaps in `TJ`, in thousandths of an em, are spaces between words. */
const WORD_GAP = 200;

function shownText(operand: Operand | undefined, font: TextFont): string {
  if (operand?.type === "array") return operand.value.map((item) => shownText(item, font)).join("");
  if (operand?.type !== "string") return Number(operand?.value) <= -WORD_GAP ? " " : "";
  let text = "";
  for (let i = 0; i < operand.value.length; i += font.codeLength) {
    const code = codeOf(operand.value.slice(i, i + font.codeLength));
    text += font.characters.get(code) ?? String.fromCharCode(code);
  }
  return text;
}

function readPageTexts(page: PdfDictionary): Map<number, ByteString[]> {
  const resources = inherited(page, (node) => node.dictionary("Resources"));
  const texts = new Map<number, ByteString[]>();
  const fonts = new Map<ByteString, TextFont>();
  const openMarks: (number | undefined)[] = [];
  let font = readFont(undefined);
  let spanFont: TextFont | undefined;
  const scanner = new ContentScanner(contentOf(page.raw("Contents")), "standard");
  for (let operator = scanner.next(); operator !== undefined; operator = scanner.next()) {
    const last = scanner.operands.at(-1);
    const mark = openMarks.at(-1);
    if (operator === "EMC") openMarks.pop();
    else if (operator === "BMC" || operator === "BDC") {
      const named = resources?.dictionary("Properties")?.dictionary(`${last?.value}`)?.integer("MCID");
      const own = last?.type === "dict" ? last.value.get("MCID")?.value : named;
      openMarks.push(typeof own === "number" ? own : mark);
    } else if (operator === "Tf") {
      const name = `${scanner.operands[0]?.value}`;
      font = fonts.get(name) ?? readFont(resources?.dictionary("Font")?.dictionary(name));
      fonts.set(name, font);
    } else if (mark !== undefined && ["Tj", "TJ", "'", '"'].includes(operator)) {
      const spans = texts.get(mark) ?? [];
      spans.push(((font === spanFont && spans.pop()) || "") + fromText(shownText(last, font)));
      texts.set(mark, spans);
      spanFont = font;
    }
  }
  return texts;
}

/** The text with this marked-content identifier in UTF-8, cut wherever the font changes. */
export function markedText(page: PdfDictionary, identifier: number): ByteString[] {
  const texts = pageTexts.get(page) ?? readPageTexts(page);
  pageTexts.set(page, texts);
  return texts.get(identifier) ?? [];
}
