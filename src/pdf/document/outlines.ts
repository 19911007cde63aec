/** The outline. Items come in reading order, and each says how many children follow. */
import type { ByteString } from "../../core/bytes.js";
import { userString } from "../syntax.js";
import { dictionary, referenceEntry } from "./notation.js";
import { addObject, newObject, writeObject } from "./objects.js";
import { pdfDocument } from "./state.js";

export interface OutlineItem {
  readonly number: number;
  readonly titleObject: number;
  readonly actionObject: number;
  readonly attributes: ByteString;
  /** The number of children, negative if they are hidden. */
  readonly count: number;
  readonly parent: OutlineItem | undefined;
  readonly children: OutlineItem[];
}

const WORDS_PER_ITEM = 8;

export function addOutlineItem(title: ByteString, actionObject: number, count: number, attributes: ByteString): void {
  const number = newObject("outline");
  const parent = pdfDocument.openOutlineItem;
  const item = {
    number,
    titleObject: addObject(userString(title)),
    actionObject,
    attributes,
    count,
    parent,
    children: [],
  };
  (parent?.children ?? pdfDocument.outlineItems).push(item);
  pdfDocument.extraWords += WORDS_PER_ITEM;
  let open: OutlineItem | undefined = item;
  while (open && open.children.length >= Math.abs(open.count)) open = open.parent;
  pdfDocument.openOutlineItem = open;
}

function endsOf(items: readonly OutlineItem[]): ByteString[] {
  return [referenceEntry("First", items[0]?.number), referenceEntry("Last", items.at(-1)?.number)];
}

/** Returns how many items show when their parent is open. */
function writeItems(items: readonly OutlineItem[], parentObject: number): number {
  let visible = items.length;
  items.forEach((item, index) => {
    const descendants = writeItems(item.children, item.number);
    if (item.count > 0) visible += descendants;
    const source = dictionary(
      referenceEntry("Title", item.titleObject),
      referenceEntry("A", item.actionObject),
      referenceEntry("Parent", parentObject),
      referenceEntry("Prev", items[index - 1]?.number),
      referenceEntry("Next", items[index + 1]?.number),
      ...endsOf(item.children),
      descendants > 0 && `/Count ${item.count > 0 ? descendants : -descendants}`,
      item.attributes && `\n${item.attributes}\n`,
    );
    writeObject(item.number, source);
  });
  return visible;
}

/** The catalog's `/Outlines`, or 0 if it needs none. */
export function writeOutlines(): number {
  const items = pdfDocument.outlineItems;
  if (items.length === 0) return 0;
  const root = newObject();
  writeObject(root, dictionary("/Type /Outlines", ...endsOf(items), `/Count ${writeItems(items, root)}`));
  return root;
}
