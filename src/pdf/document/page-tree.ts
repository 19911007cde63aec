/** The tree of pages. Its leaves are numbered as the pages come, so that each page can name its parent at once. */
import { chunksOf, dictionary, entries, referenceArray, referenceEntry } from "./notation.js";
import { newObject, writeObject } from "./objects.js";
import { documentHost, pdfDocument } from "./state.js";
import { PdfToks } from "./variables.js";

export interface PageGroup {
  readonly number: number;
  readonly kids: number[];
  pageCount: number;
}

const KIDS_PER_GROUP = 10;

function newGroup(): PageGroup {
  return { number: newObject("pages"), kids: [], pageCount: 0 };
}

/** Returns the page's parent. Pages of place 0 come first, and the other places follow in rising order. */
export function addToPageTree(pageObject: number, place: number): number {
  let groups = pdfDocument.pageGroups.get(place);
  if (groups === undefined) pdfDocument.pageGroups.set(place, (groups = []));
  let group = groups.at(-1);
  if (group === undefined || group.kids.length === KIDS_PER_GROUP) groups.push((group = newGroup()));
  group.kids.push(pageObject);
  group.pageCount++;
  return group.number;
}

function writeGroup({ number, kids, pageCount }: PageGroup, ownEntries: string): void {
  writeObject(number, dictionary("/Type /Pages", ownEntries, `/Count ${pageCount} /Kids ${referenceArray(kids)}`));
}

function writeUnderNewParent(groups: readonly PageGroup[]): PageGroup {
  const parent = newGroup();
  for (const group of groups) {
    parent.kids.push(group.number);
    parent.pageCount += group.pageCount;
    writeGroup(group, referenceEntry("Parent", parent.number));
  }
  return parent;
}

/** Returns the root. */
export function writePageTree(): number {
  const rank = (place: number): number => (place === 0 ? -Infinity : place);
  let level = [...pdfDocument.pageGroups]
    .sort(([left], [right]) => rank(left) - rank(right))
    .flatMap(([, groups]) => groups);
  while (level.length > 1) level = chunksOf(level, KIDS_PER_GROUP).map(writeUnderNewParent);
  writeGroup(level[0], entries(documentHost.variableText(PdfToks.PagesAttr), pdfDocument.fromLua.pagesattributes));
  return level[0].number;
}
