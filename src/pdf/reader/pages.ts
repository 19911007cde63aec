/** The page tree, and the name and number trees. Every walk survives cycles. */
import type { ByteString } from "../../core/bytes.js";
import type { PdfDocument } from "./document.js";
import { asDictionary, asList, asNumber, type PdfDictionary, PdfReference, type PdfValue } from "./values.js";

export interface PdfPage {
  dictionary: PdfDictionary;
  reference: PdfReference;
}

/** Left, bottom, right, top, in big points. */
export type Rectangle = [number, number, number, number];

const pageLists = new WeakMap<PdfDocument, PdfPage[]>();

/** Visits the nodes of a tree linked by `/Kids`, in order. An inner node is visited only once. */
function walkTree(root: PdfValue | undefined, visit: (node: PdfDictionary, link: PdfValue) => void): void {
  const seen = new Set<PdfDictionary>();
  const pending = [root ?? null];
  for (let link = pending.pop(); link !== undefined; link = pending.pop()) {
    const node = asDictionary(link);
    if (node === undefined || seen.has(node)) continue;
    visit(node, link);
    const kids = node.array("Kids") ?? [];
    if (kids.length > 0) seen.add(node);
    for (let i = kids.length - 1; i >= 0; i--) pending.push(kids[i]);
  }
}

export function listPages(document: PdfDocument): PdfPage[] {
  const known = pageLists.get(document);
  if (known !== undefined) return known;
  const pages: PdfPage[] = [];
  walkTree(document.catalog?.raw("Pages"), (dictionary, reference) => {
    if (reference instanceof PdfReference && dictionary.name("Type") === "Page") pages.push({ dictionary, reference });
  });
  if (document.access >= 0) pageLists.set(document, pages);
  return pages;
}

/** The number of pages that the file claims to have. */
export function declaredPageCount(document: PdfDocument): number {
  const root = document.catalog?.dictionary("Pages");
  return root?.array("Kids") ? (root.integer("Count") ?? 0) : listPages(document).length;
}

/** The keys and values of a name tree (`/Names`) or a number tree (`/Nums`). */
export function treeEntries(root: PdfValue | undefined, leafKey: "Names" | "Nums"): [PdfValue, PdfValue][] {
  const entries: [PdfValue, PdfValue][] = [];
  walkTree(root, (node) => {
    const items = node.array(leafKey) ?? [];
    for (let i = 0; i + 1 < items.length; i += 2) entries.push([items[i], items[i + 1]]);
  });
  return entries;
}

/** The first result of `read` for a page or one of its ancestors. */
export function inherited<Result>(
  page: PdfDictionary,
  read: (node: PdfDictionary) => Result | undefined,
): Result | undefined {
  const seen = new Set<PdfDictionary>();
  for (let node: PdfDictionary | undefined = page; node && !seen.has(node); node = node.dictionary("Parent")) {
    const result = read(node);
    if (result !== undefined) return result;
    seen.add(node);
  }
  return undefined;
}

export function asRectangle(value: PdfValue | undefined): Rectangle | undefined {
  const sides = asList(value).map(asNumber);
  return sides.length === 4 && !sides.includes(undefined) ? (sides as Rectangle) : undefined;
}

export function inheritedBox(page: PdfDictionary, key: ByteString): Rectangle | undefined {
  return inherited(page, (node) => asRectangle(node.raw(key)));
}

/** A page box with PDF's defaults: the crop box for the inner ones, and the media box for that. */
export function effectiveBox(page: PdfDictionary, key: ByteString): Rectangle | undefined {
  const keys = key === "MediaBox" ? [key] : [key, "CropBox", "MediaBox"];
  return keys.reduce<Rectangle | undefined>((box, next) => box ?? inheritedBox(page, next), undefined);
}

/** The same rectangle with its lower left corner first. */
export function normalized([x1, y1, x2, y2]: Rectangle): Rectangle {
  return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
}
