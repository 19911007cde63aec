/** The logical structure of a tagged file: StructTreeRoot, StructElement and TextSpan. */
import { markedText, textString } from "../../../pdf/reader/marked-text.js";
import { treeEntries } from "../../../pdf/reader/pages.js";
import {
  asDictionary,
  asList,
  asName,
  type PdfDictionary,
  type PdfReference,
  type PdfValue,
  resolve,
} from "../../../pdf/reader/values.js";
import { checkInteger, isTruthy, LuaTable, type LuaValue, optionalInteger } from "../../runtime/api.js";
import { orWarning } from "../pdfe/objects.js";
import {
  type Attribute,
  attributeClass,
  attributeTypes,
  isInheritable,
  ownerNames,
  readAttributes,
} from "./attributes.js";
import { EpdfClass, itemAt, type Methods, nothing } from "./classes.js";
import { asReference, dictionaryClass, referenceClass } from "./objects.js";

export interface StructureTree {
  document: LuaValue;
  dictionary: PdfDictionary;
  children: Element[];
  elements: Map<PdfDictionary, Element>;
}

interface Element {
  tree: StructureTree;
  parent: Element | undefined;
  type: string;
  /** Missing for a bare marked-content identifier. */
  dictionary: PdfDictionary | undefined;
  identifier: number | undefined;
  page: PdfReference | undefined;
  revision: number;
  children: Element[];
  attributes: Attribute[];
}

const MAX_DEPTH = 1000;
const GROUPING = "Document Part Art Sect Div BlockQuote Caption NonStruct Index Private TOC TOCI";
const BLOCK = "P H H1 H2 H3 H4 H5 H6 L LI Lbl LBody Table";
const INLINE = "Span Quote Note Reference BibEntry Code Link Annot Ruby Warichu";

export function elementTypes(): string[] {
  return `Unknown MCID OBJR Document Part Art Sect Div Span Quote Note Reference BibEntry Code Link Annot BlockQuote Caption
    NonStruct TOC TOCI Index Private P H H1 H2 H3 H4 H5 H6 L LI Lbl LBody Table TR TH TD THead TFoot TBody Ruby RB RT RP
    Warichu WT WP Figure Formula Form`.split(/\s+/);
}

function standardType(tree: StructureTree, role: string | undefined): string {
  const known = elementTypes();
  const roles = tree.dictionary.dictionary("RoleMap");
  let name = role;
  for (let steps = roles?.keys.length ?? 0; steps > 0 && name !== undefined && !known.includes(name); steps--) {
    name = roles?.name(name);
  }
  return name !== undefined && known.includes(name) ? name : "Unknown";
}

function attributesOf(tree: StructureTree, dictionary: PdfDictionary | undefined): Attribute[] {
  const classes = tree.dictionary.dictionary("ClassMap");
  const own = readAttributes(dictionary?.raw("A"), (item) => [item]);
  const shared = readAttributes(dictionary?.raw("C"), (item) => asList(classes?.raw(asName(item) ?? "")));
  return [...own, ...shared.filter(({ name }) => !own.some((attribute) => attribute.name === name))];
}

/** An element that has been met before is skipped, which cuts cycles. */
function readChildren(
  tree: StructureTree,
  list: PdfValue | undefined,
  parent: Element | undefined,
  depth: number,
): Element[] {
  return asList(list).flatMap((item) => {
    const value = resolve(item);
    const dictionary = asDictionary(value);
    const identifier = typeof value === "number" ? value : dictionary?.integer("MCID");
    if (dictionary ? tree.elements.has(dictionary) || depth > MAX_DEPTH : identifier === undefined) return [];
    const isObject = dictionary?.name("Type") === "OBJR";
    const element: Element = {
      tree,
      parent,
      type: identifier !== undefined ? "MCID" : isObject ? "OBJR" : standardType(tree, dictionary?.name("S")),
      dictionary,
      identifier,
      page: asReference(dictionary?.raw("Pg")) ?? parent?.page,
      revision: dictionary?.integer("R") ?? 0,
      children: [],
      attributes: attributesOf(tree, dictionary),
    };
    if (dictionary) tree.elements.set(dictionary, element);
    element.children = readChildren(tree, dictionary?.raw("K"), element, depth + 1);
    return element;
  });
}

export function readStructureTree(document: LuaValue, dictionary: PdfDictionary): StructureTree {
  const tree: StructureTree = { document, dictionary, children: [], elements: new Map() };
  tree.children = readChildren(tree, dictionary.raw("K"), undefined, 0);
  return tree;
}

function textSpans({ page, identifier }: Element): string[] {
  const dictionary = asDictionary(page);
  return dictionary && identifier !== undefined ? orWarning(() => markedText(dictionary, identifier), []) : [];
}

/** `seen` matters because Lua can append an element to its own descendants. */
function allText(element: Element, seen: Set<Element>): string {
  if (seen.has(element)) return "";
  seen.add(element);
  return textSpans(element).join("") + element.children.map((child) => allText(child, seen)).join("");
}

function findAttribute(element: Element, type: string, inherits: boolean, owner: number): Attribute | undefined {
  const found = element.attributes.find(
    (attribute) => attribute.type === type && (owner === 0 || attribute.owner === ownerNames()[owner]),
  );
  if (found || !inherits || !element.parent || !isInheritable(type)) return found;
  return findAttribute(element.parent, type, inherits, owner);
}

function childMethods(): Methods<{ children: Element[] }> {
  return {
    getNumChildren: ({ children }) => children.length,
    getChild: ({ children }, position) => elementClass.wrap(itemAt(children, position ?? 1)),
    appendChild: ({ children }, child) => nothing(children.push(elementClass.check(child, 2))),
  };
}

const spanClass = new EpdfClass<string>("TextSpan", () => ({ getText: (text) => text }));

const elementClass: EpdfClass<Element> = new EpdfClass("StructElement", () => {
  const isAmong = (types: string) => (element: Element) => types.split(" ").includes(element.type);
  const text = (key: string) => (element: Element) => textString(element.dictionary?.string(key));
  const getAttribute = (element: Element, position: LuaValue): LuaValue =>
    attributeClass.wrap(itemAt(element.attributes, position));
  return {
    ...childMethods(),
    getTypeName: ({ type }) => (type === "MCID" ? "MarkedContent" : type === "OBJR" ? "ObjectReference" : type),
    getType: ({ type }) => elementTypes().indexOf(type),
    isOk: ({ type }) => type !== "Unknown",
    isBlock: isAmong(BLOCK),
    isInline: isAmong(INLINE),
    isGrouping: isAmong(GROUPING),
    isContent: isAmong("MCID OBJR"),
    isObjectRef: isAmong("OBJR"),
    getMCID: ({ identifier }) => identifier,
    getObjectRef: ({ dictionary }) => referenceClass.wrap(asReference(dictionary?.raw("Obj"))),
    getParentRef: ({ dictionary, parent }) =>
      referenceClass.wrap(asReference(dictionary?.raw("P") ?? parent?.dictionary?.raw("P"))),
    hasPageRef: ({ page }) => page !== undefined,
    getPageRef: ({ page }) => referenceClass.wrap(page),
    getStructTreeRoot: ({ tree }) => treeClass.wrap(tree),
    getID: ({ dictionary }) => dictionary?.string("ID"),
    getLanguage(element) {
      let owner: Element | undefined = element;
      while (owner?.parent && !owner.dictionary?.raw("Lang")) owner = owner.parent;
      return textString(owner?.dictionary?.string("Lang"));
    },
    getRevision: ({ revision }) => revision,
    setRevision: (element, revision) => nothing((element.revision = checkInteger(revision, 2))),
    getTitle: text("T"),
    getExpandedAbbr: text("E"),
    getAltText: text("Alt"),
    getActualText: text("ActualText"),
    getNumAttributes: ({ attributes }) => attributes.length,
    getAttribute,
    // The manual's spelling.
    geAttribute: getAttribute,
    appendAttribute: ({ attributes }, attribute) => nothing(attributes.push(attributeClass.check(attribute, 2))),
    findAttribute(element, type, inherits, owner) {
      const name = attributeTypes()[checkInteger(type, 2)];
      return attributeClass.wrap(findAttribute(element, name, isTruthy(inherits), optionalInteger(owner, 4, 0)));
    },
    getText: (element, recurses) =>
      recurses !== false || element.type === "MCID" ? allText(element, new Set()) : undefined,
    getTextSpans: (element) => new LuaTable(textSpans(element).map((span) => spanClass.wrap(span))),
  };
});

export const treeClass: EpdfClass<StructureTree> = new EpdfClass("StructTreeRoot", () => ({
  ...childMethods(),
  getDoc: ({ document }) => document,
  getRoleMap: ({ dictionary }) => dictionaryClass.wrap(dictionary.dictionary("RoleMap")),
  getClassMap: ({ dictionary }) => dictionaryClass.wrap(dictionary.dictionary("ClassMap")),
  findParentElement({ dictionary, elements }, position) {
    const key = checkInteger(position, 2) - 1;
    const entry = treeEntries(dictionary.raw("ParentTree"), "Nums").find(([number]) => number === key);
    const parent = asDictionary(asList(entry?.[1])[0]);
    return elementClass.wrap(parent && elements.get(parent));
  },
}));
