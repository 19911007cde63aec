/** `epdf`'s pages, and what lies on them: Page, PDFRectangle, annotations, links and destinations. */
import {
  asRectangle,
  effectiveBox,
  inherited,
  inheritedBox,
  normalized,
  type PdfPage,
  type Rectangle,
} from "../../../pdf/reader/pages.js";
import {
  asDictionary,
  asList,
  asName,
  asNumber,
  PdfDictionary,
  type PdfReference,
  type PdfValue,
} from "../../../pdf/reader/values.js";
import { checkNumber, float, type LuaValue, runtimeError } from "../../runtime/api.js";
import { EpdfClass, floatOf, itemAt, type Methods } from "./classes.js";
import { asReference, dictionaryClass, fetched, referenceClass, streamOf } from "./objects.js";

interface Annotation {
  dictionary: PdfDictionary;
  reference: PdfReference | undefined;
}

export interface NumberedPage extends PdfPage {
  number: number;
}

const LETTER_PAPER: Rectangle = [0, 0, 612, 792];
const CORNER_FIELDS: LuaValue[] = ["x1", "y1", "x2", "y2"];

export const rectangleClass = new EpdfClass<Rectangle>(
  "PDFRectangle",
  () => ({ isValid: (sides) => sides.some((side) => side !== 0) }),
  {
    get: (sides, key) => (CORNER_FIELDS.includes(key) ? float(sides[CORNER_FIELDS.indexOf(key)]) : undefined),
    set(sides, key, value) {
      if (!CORNER_FIELDS.includes(key)) throw runtimeError("wrong PDFRectangle coordinate");
      sides[CORNER_FIELDS.indexOf(key)] = checkNumber(value, 3);
    },
  },
);

/** Every box is cut to the media box. */
function pageBox({ dictionary }: PdfPage, name: string): Rectangle {
  const media = normalized(inheritedBox(dictionary, "MediaBox") ?? LETTER_PAPER);
  const box = normalized(effectiveBox(dictionary, `${name}Box`) ?? media);
  return box.map((side, i) => Math.min(Math.max(side, media[i % 2]), media[2 + (i % 2)])) as Rectangle;
}

/** `getMediaWidth` and its three siblings, with `infix` after "get". */
export function sizeMethods<Owner>(
  infix: string,
  find: (owner: Owner, number: LuaValue) => PdfPage | undefined,
): Methods<Owner> {
  const methods: Methods<Owner> = {};
  for (const name of ["Media", "Crop"]) {
    for (const [axis, side] of ["Width", "Height"].entries()) {
      methods[`get${infix}${name}${side}`] = (owner, number) => {
        const page = find(owner, number);
        const box = page && pageBox(page, name);
        return box && float(box[2 + axis] - box[axis]);
      };
    }
  }
  return methods;
}

export function annotationsIn(list: PdfValue | undefined): Annotation[] {
  return asList(list).flatMap((item) => {
    const dictionary = asDictionary(item);
    return dictionary ? { dictionary, reference: asReference(item) } : [];
  });
}

export function linksOf(page: PdfPage): LuaValue {
  const annotations = annotationsIn(page.dictionary.raw("Annots"));
  return linksClass.wrap(annotations.filter(({ dictionary }) => dictionary.name("Subtype") === "Link"));
}

export const pageClass = new EpdfClass<NumberedPage>("Page", () => {
  const methods: Methods<NumberedPage> = {
    ...sizeMethods<NumberedPage>("", (page) => page),
    isOk: () => true,
    getNum: (page) => page.number,
    isCropped: ({ dictionary }) => inheritedBox(dictionary, "CropBox") !== undefined,
    getRotate: ({ dictionary }) => (((inherited(dictionary, (node) => node.integer("Rotate")) ?? 0) % 360) + 360) % 360,
    getLastModified: ({ dictionary }) => dictionary.string("LastModified"),
    getMetadata: ({ dictionary }) => streamOf(dictionary.stream("Metadata")),
    getResourceDict: ({ dictionary }) =>
      dictionaryClass.wrap(inherited(dictionary, (node) => node.dictionary("Resources"))),
    getAnnots: ({ dictionary }) => fetched(dictionary.raw("Annots")),
    getContents: ({ dictionary }) => fetched(dictionary.raw("Contents")),
    getLinks: linksOf,
  };
  for (const name of ["Media", "Crop", "Bleed", "Trim", "Art"]) {
    methods[`get${name}Box`] = (page) => rectangleClass.wrap(pageBox(page, name));
  }
  for (const key of ["BoxColorInfo", "Group", "PieceInfo", "SeparationInfo"]) {
    methods[`get${key}`] = ({ dictionary }) => dictionaryClass.wrap(dictionary.dictionary(key));
  }
  return methods;
});

/** The manual writes both `isOk` and `isOK`. */
export function validity<Content>(test: (content: Content) => boolean): Methods<Content> {
  return { isOk: test, isOK: test };
}

function area({ dictionary }: Annotation): Rectangle | undefined {
  const box = asRectangle(dictionary.raw("Rect"));
  return box && normalized(box);
}

const borderClass = new EpdfClass<PdfDictionary>("AnnotBorder", () => ({
  getWidth: (annotation) => floatOf(annotation.dictionary("BS")?.raw("W") ?? annotation.array("Border")?.[2], 1),
}));

export const annotationClass = new EpdfClass<Annotation>("Annot", () => ({
  ...validity<Annotation>((annotation) => area(annotation) !== undefined),
  getAppearance({ dictionary }) {
    const normal = dictionary.dictionary("AP")?.get("N");
    return fetched(normal instanceof PdfDictionary ? normal.raw(dictionary.name("AS") ?? "Off") : normal);
  },
  getBorder: ({ dictionary }) =>
    borderClass.wrap(dictionary.get("BS") || dictionary.get("Border") ? dictionary : undefined),
  match({ reference }, other) {
    const { number, generation } = referenceClass.check(other, 2);
    return reference?.number === number && reference.generation === generation;
  },
}));

export const annotationsClass = new EpdfClass<Annotation[]>("Annots", () => ({
  getNumAnnots: (annotations) => annotations.length,
  getAnnot: (annotations, position) => annotationClass.wrap(itemAt(annotations, position)),
}));

const linkClass = new EpdfClass<Annotation>("Link", () => ({
  ...validity<Annotation>((link) => area(link) !== undefined),
  inRect(link, ...point) {
    const box = area(link);
    return [0, 1].every((axis) => {
      const coordinate = checkNumber(point[axis], axis + 2);
      return box !== undefined && box[axis] <= coordinate && coordinate <= box[2 + axis];
    });
  },
}));

const linksClass = new EpdfClass<Annotation[]>("Links", () => ({
  getNumLinks: (links) => links.length,
  getLink: (links, position) => linkClass.wrap(itemAt(links, position)),
}));

/** A destination is an array of a page, a kind and the kind's parameters. */
export const destinationClass = new EpdfClass<PdfValue[]>("LinkDest", () => {
  const kinds = new Map([
    ["XYZ", ["Left", "Top", "Zoom"]],
    ["Fit", []],
    ["FitH", ["Top"]],
    ["FitV", ["Left"]],
    ["FitR", ["Left", "Bottom", "Right", "Top"]],
    ["FitB", []],
    ["FitBH", ["Top"]],
    ["FitBV", ["Left"]],
  ]);
  const kindOf = (destination: PdfValue[]): string => asName(destination[1]) ?? "";
  const parameter = (destination: PdfValue[], name: string): number | undefined => {
    const index = kinds.get(kindOf(destination))?.indexOf(name) ?? -1;
    return index < 0 ? undefined : asNumber(destination[2 + index]);
  };
  const methods: Methods<PdfValue[]> = {
    ...validity<PdfValue[]>((destination) => kinds.has(kindOf(destination))),
    getKind: (destination) => [...kinds.keys()].indexOf(kindOf(destination)),
    getKindName: kindOf,
    isPageRef: ([page]) => asReference(page) !== undefined,
    getPageNum: ([page]) => (typeof page === "number" ? page + 1 : undefined),
    getPageRef: ([page]) => referenceClass.wrap(asReference(page)),
    getChangeLeft: (destination) => parameter(destination, "Left") !== undefined,
    getChangeTop: (destination) => parameter(destination, "Top") !== undefined,
    getChangeZoom: (destination) => Boolean(parameter(destination, "Zoom")),
  };
  for (const name of ["Left", "Bottom", "Right", "Top", "Zoom"]) {
    methods[`get${name}`] = (destination) => float(parameter(destination, name) ?? 0);
  }
  return methods;
});
