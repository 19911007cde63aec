/** The names of node types, subtypes and fields, and making nodes by them. */
import {
  DIRECTION_NAMES,
  type NodeId,
  NodeType,
  NULL,
  newNode,
  next,
  nodeType,
  prev,
  subtype,
  WhatsitType,
} from "../../../core/nodes/index.js";
import { NODE_SCHEMAS, type NodeSchema, schemaOf, WHATSIT_SCHEMAS } from "../../../core/nodes/schema.js";
import { type Hash, isNumber, LuaTable, type LuaValue, runtimeError } from "../../runtime/api.js";
import { hasAttributes } from "./attributes.js";
import { toInt } from "./handles.js";
import { isNode } from "./userdata.js";

// In these lists the names are numbered in turn, from 0 or from the number before a "=".
const LIST_KINDS =
  "unknown line box indent alignment cell equation equationnumber math mathchar hextensible vextensible hdelimiter " +
  "vdelimiter overdelimiter underdelimiter numerator denominator limits fraction nucleus sup sub degree scripts " +
  "over under accent radical";
const ORDERS = "normal fi fil fill filll";
const LITERAL_MODES = "origin page always raw text font special";

const SUBTYPES: Record<string, string | undefined> = {
  list: LIST_KINDS,
  hlist: LIST_KINDS,
  vlist: LIST_KINDS,
  rule: "normal box image empty user over under fraction radical outline",
  adjust: "normal pre",
  boundary: "cancel user protrusion word",
  disc: "discretionary explicit automatic regular first second",
  dir: "normal cancel",
  math: "beginmath endmath",
  glue:
    "userskip lineskip baselineskip parskip abovedisplayskip belowdisplayskip abovedisplayshortskip " +
    "belowdisplayshortskip leftskip rightskip topskip splittopskip tabskip spaceskip xspaceskip parfillskip mathskip " +
    "thinmuskip medmuskip thickmuskip 98=conditionalmathskip muglue leaders cleaders xleaders gleaders",
  leader: "100=leaders cleaders xleaders gleaders",
  kern: "fontkern userkern accentkern italiccorrection",
  penalty:
    "userpenalty linebreakpenalty linepenalty wordpenalty finalpenalty noadpenalty beforedisplaypenalty " +
    "afterdisplaypenalty equationnumberpenalty",
  noad: "ord opdisplaylimits oplimits opnolimits bin rel open close punct inner under over vcenter",
  radical: "radical uradical uroot uunderdelimiter uoverdelimiter udelimiterunder udelimiterover",
  accent: "bothflexible fixedtop fixedbottom fixedboth",
  fence: "unset left middle right no",
  marginkern: "left right",
  glyph: "unset character ligature 4=ghost 8=left 16=right",
  fill: ORDERS,
  pdf_destination: "xyz fit fith fitv fitb fitbh fitbv fitr",
  pdf_literal: LITERAL_MODES,
};

/** Where a type's subtypes are not under its name. LuaTeX mistakes the number of `style` for a whatsit's. */
const SUBTYPE_ALIASES: Record<string, string | undefined> = {
  margin_kern: "marginkern",
  glue_spec: "fill",
  style: "pdf_literal",
};

const VALUES: Record<string, string | undefined> = {
  dir: DIRECTION_NAMES.join(" "),
  direction: DIRECTION_NAMES.join(" "),
  glue: ORDERS,
  pdf_literal: LITERAL_MODES,
  pdf_action: "page goto thread user",
  pdf_window: "unset new nonew",
  color_stack: "set push pop current",
  pagestate: "empty box_there inserts_only",
};

function numbered(lists: Record<string, string | undefined>, key: LuaValue): LuaTable | undefined {
  if (typeof key !== "string" || !Object.hasOwn(lists, key)) return undefined;
  const table = new LuaTable();
  let number = 0;
  for (const entry of lists[key]?.split(" ") ?? []) {
    const [name, start] = entry.split("=").reverse();
    if (start !== undefined) number = Number(start);
    table.set(number++, name);
  }
  return table;
}

function subtypeKey(type: number): string | undefined {
  const name = NODE_SCHEMAS[type]?.name;
  return SUBTYPE_ALIASES[name] ?? name;
}

const numbers = { types: new Map<LuaValue, number>(), whatsits: new Map<LuaValue, number>() };

function typeNumber(value: LuaValue): NodeType | undefined {
  if (isNumber(value)) return NODE_SCHEMAS[toInt(value)] && toInt(value);
  if (numbers.types.size === 0) for (const [type, { name }] of NODE_SCHEMAS.entries()) numbers.types.set(name, type);
  return numbers.types.get(value);
}

function whatsitNumber(value: LuaValue): WhatsitType | undefined {
  if (isNumber(value)) {
    const type = toInt(value);
    const isCommon = type >= 0 && type <= WhatsitType.UserDefined;
    return isCommon || (type >= WhatsitType.DviLiteral && type <= WhatsitType.PdfLinkState) ? type : undefined;
  }
  if (numbers.whatsits.size === 0) {
    for (const [type, schema] of Object.entries(WHATSIT_SCHEMAS)) numbers.whatsits.set(schema?.name, Number(type));
  }
  return numbers.whatsits.get(value);
}

function validNumber(kind: string, value: LuaValue, number: number | undefined): number {
  if (number !== undefined) return number;
  const shown = typeof value === "string" ? `: ${value}` : isNumber(value) ? `: ${toInt(value)}` : "";
  throw runtimeError(`invalid ${kind} type id${shown}`);
}

const hasSubtype = (type: NodeType): boolean => type < NodeType.Attribute || type > NodeType.AttributeList;

function ownFieldNames(type: NodeType, schema: NodeSchema): string[] {
  const names = schema.fields.map(({ name }) => name);
  if (type === NodeType.PageInsert)
    return [...names, ...ownFieldNames(NodeType.GlueSpec, NODE_SCHEMAS[NodeType.GlueSpec])];
  return type <= NodeType.Glyph && !/^(whatsit|pdf_action|pdf_\w+_data)$/.test(schema.name)
    ? ["attr", ...names]
    : names;
}

function fields(id: LuaValue, kind: LuaValue): LuaTable {
  const type = validNumber("node", id, typeNumber(id));
  const schema = schemaOf(type, type === NodeType.Whatsit ? validNumber("whatsit", kind, whatsitNumber(kind)) : 0);
  const table = new LuaTable(["id", ...(hasSubtype(type) ? ["subtype"] : []), ...ownFieldNames(type, schema)]);
  table.set(0, "next");
  if (hasSubtype(type)) table.set(-1, "prev");
  return table;
}

export function hasField(node: NodeId, name: LuaValue): boolean {
  if (node === NULL) return false;
  const type = nodeType[node];
  if (name === "next" || name === "id") return true;
  if (name === "subtype" || name === "prev") return hasSubtype(type);
  if (name === "attr") return hasAttributes(type);
  return schemaOf(type, subtype[node]).fields.some((field) => field.name === (name === "list" ? "head" : name));
}

export function createNode(id: LuaValue, kind: LuaValue): NodeId {
  const type = typeNumber(id);
  if (type === undefined) throw runtimeError("invalid node id for creating new node");
  if (type === NodeType.Whatsit) {
    const whatsit = whatsitNumber(kind);
    if (whatsit === undefined)
      throw runtimeError("creating a whatsit requires the subtype number as a second argument");
    return newNode(type, whatsit);
  }
  if (typeof kind !== "string") return newNode(type, kind === undefined ? 0 : toInt(kind));
  // LuaTeX takes the name's place in the list, which is not always its number.
  const names = SUBTYPES[subtypeKey(type) ?? ""]?.replace(/\d+=/g, "").split(" ") ?? [];
  return newNode(type, names.indexOf(kind));
}

export const nameOfNode = (node: NodeId): string => schemaOf(nodeType[node], subtype[node]).name;

export function describeNode(node: NodeId, tag: string): string {
  const show = (other: NodeId): string => String(other || "nil").padStart(6);
  const type = nodeType[node];
  const links = `${show(type === NodeType.Attribute ? NULL : prev[node])} < ${show(node)} > ${show(next[node])}`;
  return `<${tag} ${links} : ${NODE_SCHEMAS[type]?.name ?? "freed"} ${subtype[node]}>`;
}

function namesOf(schemas: [string | number, NodeSchema | undefined][]): LuaTable {
  const table = new LuaTable();
  for (const [number, schema] of schemas) table.set(Number(number), schema?.name);
  return table;
}

export const nameFunctions = (): Hash => ({
  id: (name) => (typeof name === "string" ? typeNumber(name) : undefined),
  subtype: (name) => (typeof name === "string" ? whatsitNumber(name) : undefined),
  type: (value) => (isNumber(value) ? NODE_SCHEMAS[toInt(value)]?.name : isNode(value) ? "node" : undefined),
  types: () => namesOf([...NODE_SCHEMAS.entries()]),
  whatsits: () => namesOf(Object.entries(WHATSIT_SCHEMAS)),
  subtypes: (type) => numbered(SUBTYPES, isNumber(type) ? subtypeKey(toInt(type)) : type),
  values: (name) => numbered(VALUES, name),
  fields,
});
