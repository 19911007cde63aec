/** The one declaration of node types and their fields, under Lua's names. Copying, freeing and checking derive from it. */
import type { Column, NodeId } from "./columns.js";
import {
  Accent,
  Adjust,
  Attribute,
  Boundary,
  Box,
  Choice,
  ColorStack,
  Delimiter,
  Dir,
  Disc,
  Fence,
  FileWhatsit,
  Fraction,
  Glue,
  Glyph,
  Insert,
  Kern,
  LateLua,
  LinkState,
  Literal,
  LocalPar,
  MarginKern,
  Mark,
  MathEdge,
  MathKernel,
  Noad,
  PageInsert,
  PdfAction,
  PdfArea,
  Penalty,
  Radical,
  Rule,
  Unset,
  UserWhatsit,
} from "./fields.js";
import { NodeType, WhatsitType } from "./types.js";

export type FieldKind = "integer" | "ratio" | "direction" | "list" | "reference" | "payload" | "derived";

export interface Field {
  readonly name: string;
  /** A `list` is owned by the node and a `reference` is not; `payload` and `derived` fields have no column. */
  readonly kind: FieldKind;
  readonly column: Column | undefined;
}

export interface NodeSchema {
  readonly name: string;
  /** In the order of Lua's `node.fields`. */
  readonly fields: readonly Field[];
  readonly ownedLists: readonly Column<NodeId>[];
  readonly hasPayload: boolean;
}

const field =
  (kind: FieldKind) =>
  (name: string, column?: Column): Field => ({ name, kind, column });
const integer = field("integer");
const list = field("list");
const reference = field("reference");
const payload = field("payload");
const derived = field("derived");
const direction = field("direction")("dir", Box.direction);

function schema(name: string, ...fields: Field[]): NodeSchema {
  const owned = fields.filter(({ kind }) => kind === "list").map(({ column }) => column as Column<NodeId>);
  return { name, fields, ownedLists: [...new Set(owned)], hasPayload: fields.some(({ kind }) => kind === "payload") };
}

const width = integer("width", Box.width);
const height = integer("height", Box.height);
const depth = integer("depth", Box.depth);
const size = [width, depth, height];
const head = list("head", Box.list);
const glueSetting = [integer("glue_order", Box.glueOrder), integer("glue_sign", Box.glueSign)];
const box = [
  ...size,
  direction,
  integer("shift", Box.shift),
  ...glueSetting,
  field("ratio")("glue_set", Box.glueSet),
  head,
];
const glue = [
  width,
  integer("stretch", Glue.stretch),
  integer("shrink", Glue.shrink),
  integer("stretch_order", Glue.stretchOrder),
  integer("shrink_order", Glue.shrinkOrder),
];
const scripted = [list("nucleus", Noad.nucleus), list("sub", Noad.sub), list("sup", Noad.sup)];
const options = integer("options", Noad.options);
const mathCharacter = [integer("fam", MathKernel.family), integer("char", MathKernel.char)];
const pageInsert = [height, reference("last_ins_ptr", PageInsert.last), reference("best_ins_ptr", PageInsert.best)];

/** Indexed by `NodeType`. */
export const NODE_SCHEMAS: readonly NodeSchema[] = [
  schema("hlist", ...box),
  schema("vlist", ...box),
  schema(
    "rule",
    ...size,
    direction,
    integer("index", Rule.index),
    integer("left", Rule.left),
    integer("right", Rule.right),
  ),
  schema("ins", integer("cost", Insert.cost), depth, height, list("spec", Insert.splitTopSkip), head),
  schema("mark", integer("class", Mark.class), payload("mark")),
  schema("adjust", list("head", Adjust.list)),
  schema("boundary", integer("value", Boundary.value)),
  schema(
    "disc",
    list("pre", Disc.pre),
    list("post", Disc.post),
    list("replace", Disc.replace),
    integer("penalty", Disc.penalty),
  ),
  schema("whatsit"),
  schema(
    "local_par",
    integer("pen_inter", LocalPar.interLinePenalty),
    integer("pen_broken", LocalPar.brokenPenalty),
    direction,
    list("box_left", LocalPar.leftBox),
    integer("box_left_width", LocalPar.leftWidth),
    list("box_right", LocalPar.rightBox),
    integer("box_right_width", LocalPar.rightWidth),
  ),
  schema("dir", direction, integer("level", Dir.level)),
  schema("math", integer("surround", MathEdge.surround), ...glue),
  schema("glue", list("leader", Glue.leader), ...glue),
  schema("kern", integer("kern", Kern.width), integer("expansion_factor", Kern.expansion)),
  schema("penalty", integer("penalty", Penalty.value)),
  schema(
    "unset",
    ...size,
    direction,
    integer("shrink", Unset.shrink),
    ...glueSetting,
    integer("stretch", Unset.stretch),
    derived("span"),
    head,
  ),
  schema("style", derived("style")),
  schema(
    "choice",
    list("display", Choice.display),
    list("text", Choice.text),
    list("script", Choice.script),
    list("scriptscript", Choice.scriptScript),
  ),
  schema("noad", ...scripted),
  schema("radical", ...scripted, list("left", Radical.delimiter), list("degree", Radical.degree), width, options),
  schema(
    "fraction",
    width,
    list("num", Fraction.numerator),
    list("denom", Fraction.denominator),
    list("left", Fraction.left),
    list("right", Fraction.right),
    list("middle", Fraction.middle),
    integer("fam", Fraction.family),
    options,
  ),
  schema(
    "accent",
    ...scripted,
    list("accent", Accent.top),
    list("bot_accent", Accent.bottom),
    list("top_accent", Accent.top),
    list("overlay_accent", Accent.overlay),
    integer("fraction", Accent.fraction),
  ),
  schema(
    "fence",
    list("delim", Fence.delimiter),
    integer("italic", Fence.italic),
    height,
    depth,
    options,
    integer("class", Fence.class),
  ),
  schema("math_char", ...mathCharacter),
  schema("sub_box", head),
  schema("sub_mlist", head),
  schema("math_text_char", ...mathCharacter),
  schema(
    "delim",
    integer("small_fam", Delimiter.smallFamily),
    integer("small_char", Delimiter.smallChar),
    integer("large_fam", Delimiter.largeFamily),
    integer("large_char", Delimiter.largeChar),
  ),
  schema("margin_kern", width, list("glyph", MarginKern.glyph)),
  schema(
    "glyph",
    integer("char", Glyph.char),
    integer("font", Glyph.font),
    ...["lang", "left", "right", "uchyph"].map((name) => derived(name)),
    list("components", Glyph.components),
    integer("xoffset", Glyph.xOffset),
    integer("yoffset", Glyph.yOffset),
    ...["width", "height", "depth"].map((name) => derived(name)),
    integer("expansion_factor", Glyph.expansion),
    integer("data", Glyph.data),
  ),
  ...["align_record", "pseudo_file", "pseudo_line"].map((name) => schema(name)),
  schema("page_insert", ...pageInsert),
  schema(
    "split_insert",
    ...pageInsert,
    reference("broken_ptr", PageInsert.brokenAt),
    reference("broken_ins", PageInsert.brokenInsert),
  ),
  ...["expr_stack", "nested_list", "span"].map((name) => schema(name)),
  schema("attribute", integer("number", Attribute.index), integer("value", Attribute.value)),
  schema("glue_spec", ...glue),
  ...[
    "attribute_list",
    "temp",
    "align_stack",
    "movement_stack",
    "if_stack",
    "unhyphenated",
    "hyphenated",
    "delta",
    "passive",
    "shape",
  ].map((name) => schema(name)),
];

const stream = integer("stream", FileWhatsit.stream);
const data = payload("data");
const objectNumber = integer("objnum", PdfArea.objectNumber);
const namedId = integer("named_id", PdfArea.isNamed);
const thread = [...size, namedId, payload("thread_id"), payload("thread_attr")];

/** Indexed by `WhatsitType`. */
export const WHATSIT_SCHEMAS: Readonly<Record<number, NodeSchema | undefined>> = {
  [WhatsitType.Open]: schema("open", stream, payload("name"), payload("area"), payload("ext")),
  [WhatsitType.Write]: schema("write", stream, data),
  [WhatsitType.Close]: schema("close", stream),
  [WhatsitType.Special]: schema("special", data),
  [WhatsitType.SavePos]: schema("save_pos"),
  [WhatsitType.LateLua]: schema("late_lua", integer("reg", LateLua.register), data, payload("name"), derived("string")),
  [WhatsitType.UserDefined]: {
    ...schema(
      "user_defined",
      integer("user_id", UserWhatsit.id),
      integer("type", UserWhatsit.valueType),
      payload("value"),
    ),
    ownedLists: [UserWhatsit.list],
  },
  [WhatsitType.PdfLiteral]: schema("pdf_literal", integer("mode", Literal.mode), data),
  [WhatsitType.PdfRefObj]: schema("pdf_refobj", objectNumber),
  [WhatsitType.PdfAnnot]: schema("pdf_annot", ...size, objectNumber, data),
  [WhatsitType.PdfStartLink]: schema(
    "pdf_start_link",
    ...size,
    objectNumber,
    payload("link_attr"),
    list("action", PdfArea.action),
  ),
  [WhatsitType.PdfEndLink]: schema("pdf_end_link"),
  [WhatsitType.PdfDest]: schema(
    "pdf_dest",
    ...size,
    namedId,
    payload("dest_id"),
    integer("dest_type", PdfArea.destinationType),
    integer("xyz_zoom", PdfArea.zoom),
    objectNumber,
  ),
  [WhatsitType.PdfAction]: schema(
    "pdf_action",
    integer("action_type", PdfAction.actionType),
    namedId,
    payload("action_id"),
    payload("file"),
    integer("new_window", PdfAction.newWindow),
    data,
    payload("struct_id"),
  ),
  [WhatsitType.PdfThread]: schema("pdf_thread", ...thread),
  [WhatsitType.PdfStartThread]: schema("pdf_start_thread", ...thread),
  [WhatsitType.PdfEndThread]: schema("pdf_end_thread"),
  [WhatsitType.PdfThreadData]: schema("pdf_thread_data"),
  [WhatsitType.PdfLinkData]: schema("pdf_link_data"),
  [WhatsitType.PdfColorStack]: schema(
    "pdf_colorstack",
    integer("stack", ColorStack.stack),
    integer("cmd", ColorStack.command),
    data,
  ),
  [WhatsitType.PdfSetMatrix]: schema("pdf_setmatrix", data),
  [WhatsitType.PdfSave]: schema("pdf_save"),
  [WhatsitType.PdfRestore]: schema("pdf_restore"),
  [WhatsitType.PdfLinkState]: schema("pdf_link_state", integer("value", LinkState.value)),
};

export function schemaOf(type: NodeType, subtype: number): NodeSchema {
  return (type === NodeType.Whatsit && WHATSIT_SCHEMAS[subtype]) || NODE_SCHEMAS[type];
}
