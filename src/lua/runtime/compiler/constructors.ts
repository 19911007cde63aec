/** Table constructors. Large ones that hold only data become JSON, which data.ts reads. */
import { withEntries } from "../data.js";
import { LuaTable } from "../table.js";
import { type LuaValue, WholeFloat } from "../values.js";
import { valueList } from "./calls.js";
import { hold, holdText, sequence, value } from "./expressions.js";
import {
  type ConstantSyntax,
  type Expression,
  type Field,
  hasManyValues,
  stringConstant,
  type TableSyntax,
} from "./syntax.js";
import { quote, type ScriptWriter, type Writer } from "./writer.js";

const SMALLEST_DATA_RUN_ONCE = 24;
const SMALLEST_DATA = 400;
/** An inner table with this much text is read only when it is used. */
const SMALLEST_LAZY_TEXT = 4096;

const enum Part {
  List,
  Record,
  Other,
}

function partOf({ key }: Field): Part {
  if (key === undefined) return Part.List;
  return (stringConstant(key) ?? "__proto__") === "__proto__" ? Part.Other : Part.Record;
}

export function tableConstructor(writer: Writer, table: TableSyntax): string {
  if (table.dataSize >= (writer.runsOnce ? SMALLEST_DATA_RUN_ONCE : SMALLEST_DATA)) {
    return `${writer.helper("readData")}(K,${writer.script.addData(tableData(writer.script, table))})`;
  }
  const { fields } = table;
  const steps: string[] = [];
  // The parts are evaluated one after the other, so fields in another order are computed beforehand.
  const isInOrder = fields.every((field, i) => i === 0 || partOf(fields[i - 1]) <= partOf(field));
  const computeFirst = !isInOrder && fields.some((field) => mayCall(field.value) || mayCall(field.key));
  const compute = (item: Expression): string => (computeFirst ? hold(writer, item, steps) : value(writer, item));
  const parts: string[][] = [[], [], []];
  fields.forEach((field, i) => {
    const part = partOf(field);
    if (part === Part.Record) {
      parts[part].push(`${quote(stringConstant(field.key) as string)}:${compute(field.value)}`);
    } else if (field.key !== undefined) {
      parts[part].push(compute(field.key), compute(field.value));
    } else if (i === fields.length - 1 && hasManyValues(field.value)) {
      const [open] = valueList(writer, [field.value]);
      parts[part].push(computeFirst ? `...${holdText(writer, `[${open}]`, steps)}` : open);
    } else {
      parts[part].push(compute(field.value));
    }
  });
  const [list, record, other] = parts;
  const array = list.length > 0 ? `[${list.join()}]` : record.length > 0 ? "void 0" : "";
  const made = `new ${writer.helper("LuaTable")}(${array}${record.length > 0 ? `,{${record.join()}}` : ""})`;
  if (other.length === 0) return sequence(steps, made);
  return sequence(steps, `${writer.site(table.line, "o")}${writer.helper("withEntries")}(${made},[${other.join()}])`);
}

function mayCall(expression: Expression | undefined): boolean {
  switch (expression?.kind) {
    case "call":
      return true;
    case "index":
      return mayCall(expression.object) || mayCall(expression.key);
    case "binary":
      return mayCall(expression.left) || mayCall(expression.right);
    case "unary":
      return mayCall(expression.operand);
    case "parentheses":
      return mayCall(expression.inner);
    case "table":
      return expression.dataSize < 0 && expression.fields.some((field) => mayCall(field.value) || mayCall(field.key));
    default:
      return false;
  }
}

function tableData(script: ScriptWriter, { fields }: TableSyntax): string {
  const list: string[] = [];
  const record: string[] = [];
  const other: LuaValue[] = [];
  for (const { key, value: field } of fields) {
    const item = itemData(script, field);
    if (key === undefined) list.push(item);
    else if (stringConstant(key) !== undefined) record.push(`${itemData(script, key)}:${item}`);
    else other.push((key as ConstantSyntax).value, item);
  }
  if (list.length === fields.length) return `[${list.join()}]`;
  if (record.length === fields.length) return `{${record.join()}}`;
  // A table of the items' texts shows how the keys divide between the array and the entries.
  const layout = withEntries(new LuaTable(list), other);
  const array = layout.$array.map((item) => item ?? "null");
  const entries = layout.$others?.items.filter((_, i, items) => items[i | 1] !== undefined) ?? [];
  const [keys, values] = [0, 1].map((side) => entries.filter((_, i) => i % 2 === side).join());
  return `[null,[${array.join()}],${record.length > 0 ? `{${record.join()}}` : "null"},[${keys}],[${values}]]`;
}

function itemData(script: ScriptWriter, item: Expression): string {
  if (item.kind === "constant") {
    return item.value instanceof WholeFloat ? `[null,${item.value.value}]` : JSON.stringify(item.value);
  }
  const text = tableData(script, item as TableSyntax);
  return text.length < SMALLEST_LAZY_TEXT ? text : `[null,null,${script.addData(text)}]`;
}
