/** The fields of each node type: those of the schema, and the ones that LuaTeX computes or knows by other names. */
import {
  Attribute,
  Box,
  type Column,
  DIRECTION_NAMES,
  Dir,
  DirKind,
  Disc,
  forgetAttributeLists,
  Glyph,
  Insert,
  languageOf,
  leftMinOf,
  MathKernel,
  Noad,
  type NodeId,
  NodeType,
  packLanguage,
  Rule,
  rightMinOf,
  subtype,
  uppercaseHyphenationOf,
} from "../../../core/nodes/index.js";
import { type Field, type NodeSchema, schemaOf } from "../../../core/nodes/schema.js";
import { characterDepth, characterHeight, characterWidth } from "../../../fonts/store.js";
import { familyFont, type MathStyle, STYLE_NAMES } from "../../../stages/math/index.js";
import { float, isNumber, type LuaValue, numberOrZero, runtimeError } from "../../runtime/api.js";
import {
  access,
  detached,
  directionByName,
  directionByNumber,
  type FieldAccess,
  type Fields,
  headField,
  linkField,
  numberField,
  scaledField,
} from "./field-access.js";
import { toFont, toInt, toOrder } from "./handles.js";
import { textField, tokenTableField, whatsitFields } from "./whatsit-fields.js";

const DIMENSION = /width$|^(height|depth|shift|stretch|shrink|kern|surround|left|right|italic|fraction|.offset|exp.*)$/;

function schemaField({ name, kind, column }: Field): FieldAccess | undefined {
  if (kind === "payload") return textField(name);
  if (column === undefined) return undefined;
  if (kind === "list" || kind === "reference")
    return (name === "head" ? headField : linkField)(column as Column<NodeId>);
  if (/^(stretch|shrink)_order$/.test(name)) return numberField(column, toOrder);
  if (kind === "integer") return DIMENSION.test(name) ? scaledField(column) : numberField(column);
  if (kind === "direction")
    return access((node) => DIRECTION_NAMES[column[node]], numberField(column, directionByName).write);
  // LuaTeX passes the ratio through as a double.
  return access((node) => float(column[node]), numberField(column, numberOrZero).write);
}

export function mathStyleOf(value: LuaValue): MathStyle {
  return isNumber(value) ? toInt(value) & 7 : Math.max(STYLE_NAMES.indexOf(value as string), 0);
}

export function setLanguagePart(node: NodeId, part: number, value: number): void {
  const packed = Glyph.language[node];
  const parts = [languageOf(packed), leftMinOf(packed), rightMinOf(packed), uppercaseHyphenationOf(packed)];
  parts[part] = value;
  Glyph.language[node] = packLanguage(parts[0], parts[1], parts[2], parts[3]);
}

function glyphFields(): Fields {
  const language = (part: number, unpack: (packed: number) => number): FieldAccess =>
    access(
      (node) => unpack(Glyph.language[node]),
      (node, value) => setLanguagePart(node, part, toInt(value)),
    );
  const metric = (measure: (font: number, char: number) => number): FieldAccess =>
    access(
      (node) => measure(Glyph.font[node], Glyph.char[node]),
      () => {},
    );
  return {
    font: numberField(Glyph.font, toFont),
    lang: language(0, languageOf),
    left: language(1, leftMinOf),
    right: language(2, rightMinOf),
    uchyph: language(3, uppercaseHyphenationOf),
    width: metric(characterWidth),
    height: metric(characterHeight),
    depth: metric(characterDepth),
  };
}

export function setPre(disc: NodeId, list: NodeId): void {
  Disc.pre[disc] = Disc.unkernedPre[disc] = detached(list);
}

export function setPost(disc: NodeId, list: NodeId): void {
  Disc.post[disc] = detached(list);
}

export function setReplace(disc: NodeId, list: NodeId): void {
  Disc.replace[disc] = Disc.unkernedReplace[disc] = detached(list);
}

function branchField(column: Column<NodeId>, set: (disc: NodeId, list: NodeId) => void): FieldAccess {
  return access(linkField(column).read, (node, value, flavor) => set(node, flavor.link(value)));
}

function signedDirectionField(): FieldAccess {
  return access(
    (node) => (subtype[node] === DirKind.Begin ? "+" : "-") + DIRECTION_NAMES[Dir.direction[node]],
    (node, value) => {
      if (typeof value !== "string") throw runtimeError("Direction specifiers have to be strings");
      const direction = /^[+-]/.test(value) ? DIRECTION_NAMES.indexOf(value.slice(1)) : -1;
      if (direction < 0) throw runtimeError(`Bad direction specifier ${value}`);
      Dir.direction[node] = direction;
      subtype[node] = value[0] === "+" ? DirKind.Begin : DirKind.Cancel;
    },
  );
}

/** A list that is changed in place no longer has the contents under which it was interned. */
function attributeField(column: Column): FieldAccess {
  return access(numberField(column).read, (node, value) => {
    forgetAttributeLists();
    column[node] = toInt(value);
  });
}

function irregularFields(type: NodeType, kind: number): Fields {
  switch (type) {
    case NodeType.Glyph:
      return glyphFields();
    case NodeType.Disc:
      return {
        pre: branchField(Disc.pre, setPre),
        post: branchField(Disc.post, setPost),
        replace: branchField(Disc.replace, setReplace),
      };
    case NodeType.Rule:
      return { transform: scaledField(Rule.transform) };
    case NodeType.Dir:
      return { dir: signedDirectionField() };
    case NodeType.Mark:
      return { mark: tokenTableField("mark") };
    case NodeType.Insert:
      // LuaTeX reads an insertion's own words as if they were glue.
      return { spec: undefined, width: scaledField(Insert.cost), stretch: scaledField(Insert.depth) };
    case NodeType.PageInsert:
    case NodeType.SplitInsert:
      return { height: undefined };
    case NodeType.Unset:
      return { count: numberField(subtype) };
    case NodeType.Style:
      return { style: access((node) => STYLE_NAMES[subtype[node]], numberField(subtype, mathStyleOf).write) };
    case NodeType.Noad:
      return { options: numberField(Noad.options) };
    case NodeType.MathChar:
    case NodeType.MathTextChar:
      return { font: access((node) => familyFont(MathKernel.family[node], 0)) };
    case NodeType.MarginKern:
      return { kern: scaledField(Box.width) };
    case NodeType.Attribute:
      return { number: attributeField(Attribute.index), value: attributeField(Attribute.value) };
    default:
      return type === NodeType.Whatsit ? whatsitFields(kind) : {};
  }
}

function buildFields(schema: NodeSchema, irregular: Fields): Map<string, FieldAccess | undefined> {
  const fields = new Map(schema.fields.map((field) => [field.name, schemaField(field)]));
  fields.set("list", fields.get("head"));
  if (fields.has("dir")) {
    const { write } = numberField(Box.direction, directionByNumber);
    fields.set(
      "direction",
      access((node) => (Box.direction[node] < 0 ? undefined : Box.direction[node]), write),
    );
  }
  for (const name of Object.keys(irregular)) fields.set(name, irregular[name]);
  return fields;
}

const FIRST_WHATSIT_TABLE = 64;
const tables: (Map<string, FieldAccess | undefined> | undefined)[] = new Array(128).fill(undefined);

export function fieldsOf(node: NodeId, type: NodeType): ReadonlyMap<string, FieldAccess | undefined> {
  const position = type === NodeType.Whatsit ? FIRST_WHATSIT_TABLE + subtype[node] : type;
  tables[position] ??= buildFields(schemaOf(type, subtype[node]), irregularFields(type, subtype[node]));
  return tables[position];
}
