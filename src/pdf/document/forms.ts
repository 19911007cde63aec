/** Box resources, which become form XObjects when a page first uses them. */
import type { ByteString } from "../../core/bytes.js";
import { Box, type NodeId, Rule } from "../../core/nodes/index.js";
import { RUNNING, type Scaled } from "../../core/scaled.js";
import { proportion } from "../images/geometry.js";
import { fixedPoint } from "../syntax.js";
import type { Extent } from "./areas.js";
import { drawExternalObject } from "./graphics.js";
import { bigPoints, entries, referenceEntry } from "./notation.js";
import { checkObjectType, newObject } from "./objects.js";
import { backendError, currentSheet, documentHost, pdfDocument, type Sheet } from "./state.js";
import { PdfToks } from "./variables.js";

export interface FormOptions {
  /** Which entries the back end writes: 0 all, 1 `/BBox`, 2 `/Matrix`, 3 these two. */
  readonly type: number;
  readonly attributes: ByteString;
  readonly resources: ByteString;
  readonly margin: Scaled;
}

export interface Form extends FormOptions, Extent {
  readonly number: number;
  /** The resource is named `/Fm` and this. */
  readonly index: number;
  /** Null once the form has been shipped out. */
  box: NodeId;
}

const WORDS_PER_FORM = 10;

export function reserveForm(): number {
  pdfDocument.extraWords += WORDS_PER_FORM;
  return newObject("xform");
}

/** The form takes the box over. */
export function defineForm(number: number, box: NodeId, options: FormOptions): Form {
  const extent = { width: Box.width[box], height: Box.height[box], depth: Box.depth[box] };
  const form = { ...options, ...extent, number, index: pdfDocument.forms.size + 1, box };
  pdfDocument.forms.set(number, form);
  return form;
}

export function formOf(number: number): Form {
  checkObjectType(number, "xform");
  return pdfDocument.forms.get(number) ?? backendError("cannot find referenced object");
}

/** Works out the running dimensions so that the form keeps its proportions. */
export function fitForm(form: Form, { width, height, depth }: Extent): Extent {
  const total = form.height + form.depth;
  if (height !== RUNNING && depth !== RUNNING) {
    return { width: width === RUNNING ? proportion(height + depth, form.width, total) : width, height, depth };
  }
  if (height !== RUNNING) {
    const fitted = width === RUNNING ? proportion(height, form.width, form.height) : width;
    return { width: fitted, height, depth: proportion(height, form.depth, form.height) };
  }
  if (width === RUNNING) {
    return depth === RUNNING ? form : { width: form.width, height: total - depth, depth };
  }
  if (depth !== RUNNING) return { width, height: proportion(width, total, form.width) - depth, depth };
  return {
    width,
    height: proportion(width, form.height, form.width),
    depth: proportion(width, form.depth, form.width),
  };
}

function scaleFactor(wanted: Scaled, natural: Scaled): ByteString {
  return wanted === natural ? "1" : fixedPoint(proportion(1e6, wanted, natural), 6);
}

export function placeForm(rule: NodeId, x: number, y: number): void {
  const form = formOf(Rule.index[rule]);
  const scaleX = scaleFactor(Rule.width[rule], form.width);
  const scaleY = scaleFactor(Rule.height[rule] + Rule.depth[rule], form.height + form.depth);
  drawExternalObject(`Fm${form.index}`, `${scaleX} 0 0 ${scaleY}`, x, y);
  const { forms } = currentSheet();
  if (!forms.includes(form)) forms.push(form);
}

export function formEntries({ type, attributes, margin }: Form, sheet: Sheet): ByteString {
  const bounds = [-margin, -margin, sheet.width + margin, sheet.height + margin].map(bigPoints).join(" ");
  return entries(
    type === 0 && "/Type /XObject /Subtype /Form /FormType 1",
    documentHost.variableText(PdfToks.XFormAttr),
    pdfDocument.fromLua.xformattributes,
    attributes,
    [0, 1, 3].includes(type) && `/BBox [ ${bounds} ]`,
    [0, 2, 3].includes(type) && "/Matrix [ 1 0 0 1 0 0 ]",
    referenceEntry("Resources", sheet.resourcesObject),
  );
}
