/** All that the front end's thread knows about the PDF file being made. */
import type { ByteString } from "../../core/bytes.js";
import { fatalError } from "../../core/errors.js";
import { PdfWriter } from "../writer.js";
import type { Annotation, Link, OpenLink } from "./annotations.js";
import type { Rectangle } from "./areas.js";
import type { ColorStack } from "./color-stacks.js";
import type { Destination } from "./destinations.js";
import type { Form } from "./forms.js";
import type { ImageTable } from "./images.js";
import type { Matrix, SavedState } from "./matrices.js";
import type { ObjectType, UserObject } from "./objects.js";
import type { OutlineItem } from "./outlines.js";
import type { PageGroup } from "./page-tree.js";
import type { Bead, RunningThread } from "./threads.js";
import type { PdfToks } from "./variables.js";

/** What the document needs from the layers above, which fill this in. */
export const documentHost = {
  /** Fixes the output mode and opens the file, unless that has happened. */
  startOutput(): void {},
  tokenText: (_tokens: Int32Array): ByteString => "",
  variableText: (_slot: PdfToks): ByteString => "",
  shipForm(_form: Form): void {},
};

/** A page or form while it is shipped out, with the objects that it refers to. */
export class Sheet {
  streamObject = 0;
  /** The entries of the stream's dictionary. */
  streamEntries: ByteString = "";
  fonts: readonly number[] = [];
  readonly objects: number[] = [];
  readonly forms: Form[] = [];
  readonly images: number[] = [];
  readonly annotations: Annotation[] = [];
  readonly links: Link[] = [];
  readonly destinations: Destination[] = [];
  readonly beads: Bead[] = [];

  constructor(
    readonly form: Form | undefined,
    readonly width: number,
    readonly height: number,
    readonly resourcesObject: number,
  ) {}
}

/** The name or the number of a destination or thread. */
export type Identifier = ByteString | number;

export const pdfDocument = {
  writer: new PdfWriter({ open: (): number | undefined => pdfDocument.descriptor }),
  /** The open file; none in draft mode. */
  descriptor: undefined as number | undefined,
  /** The variables as they were when the file was opened. */
  settings: new Int32Array(0),
  digits: 4,
  nameSuffix: "",
  isDraft: false,
  keepsWideType1: false,
  /** Whether the file is finished even without pages. */
  isForced: false,
  startTime: undefined as number | undefined,

  objectTypes: [] as (ObjectType | undefined)[],
  /** Objects that a page has asked for, written or not. */
  scheduled: new Set<number>(),
  userObjects: new Map<number, UserObject>(),
  /** For "PDF statistics": the memory that LuaTeX would have used. */
  extraWords: 1,
  lastObject: 0,
  lastAnnotation: 0,
  lastLink: 0,

  sheet: undefined as Sheet | undefined,
  pageCount: 0,
  /** The object of the page being shipped out, or else of the one before. */
  pageObject: 0,
  /** By page number, also for pages that are only referred to. */
  pageObjects: new Map<number, number>(),
  /** By the place that `page_order_index` gives. */
  pageGroups: new Map<number, PageGroup[]>(),
  forms: new Map<number, Form>(),
  images: undefined as ImageTable | undefined,

  claimedAnnotations: new Set<number>(),
  openLinks: [] as OpenLink[],
  linksArePaused: false,
  destinations: new Map<Identifier, number>(),
  structureDestinations: new Map<Identifier, number>(),
  placedDestinations: new Set<number>(),
  outlineItems: [] as OutlineItem[],
  /** The item that still waits for children. */
  openOutlineItem: undefined as OutlineItem | undefined,
  threads: new Map<Identifier, number>(),
  beads: new Map<number, Bead[]>(),
  runningThread: undefined as RunningThread | undefined,
  lastBead: undefined as Bead | undefined,
  colorStacks: [] as ColorStack[],
  matrices: [] as Matrix[],
  savedStates: [] as SavedState[],
  /** The last rectangle that went through a matrix, as it was before. */
  lastTransformed: { left: 0, bottom: 0, right: 0, top: 0 } as Rectangle,

  openAction: 0,
  /** What `\pdfextension` has added to these dictionaries. */
  fromTex: {} as Partial<Record<"catalog" | "info" | "names" | "trailer", ByteString>>,
  /** What `pdf.setcatalog` and its like have set, by the rest of the function's name. */
  fromLua: {} as Partial<Record<string, ByteString>>,
};

export function backendError(message: ByteString): never {
  return fatalError("pdf backend", message);
}

export function currentSheet(): Sheet {
  return pdfDocument.sheet ?? backendError("no page or form is being shipped out");
}

/** The page being shipped out, for something that a form cannot hold. */
export function currentPage(things: string): Sheet {
  const sheet = currentSheet();
  if (sheet.form) backendError(`${things} cannot be inside an xform`);
  return sheet;
}

/** A whatsit's text, which TeX gives as tokens and Lua as a string. */
export function textOf(value: unknown): ByteString {
  if (value instanceof Int32Array) return documentHost.tokenText(value);
  return typeof value === "string" ? value : "";
}

export function optionalTextOf(value: unknown): ByteString | undefined {
  return value === undefined ? undefined : textOf(value);
}
