import { ContentScanner, contentOf, type Operand } from "../../../pdf/reader/content.js";
import type { PdfValue } from "../../../pdf/reader/values.js";
import {
  argumentTypeError,
  checkTable,
  checkUserdata,
  float,
  type Hash,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  registerLazyLibrary,
  registerMetatable,
  runtimeError,
  Userdata,
} from "../../runtime/api.js";
import { epdfContent } from "../epdf/objects.js";
import { isHandle, orWarning } from "../pdfe/objects.js";

const MAX_NESTING = 500;

class Scanner extends Userdata {
  constructor(
    readonly metatable: LuaTable,
    readonly content: ContentScanner,
  ) {
    super();
  }
}

function operandValue(operand: Operand, depth: number): LuaValue {
  if (depth > MAX_NESTING) throw runtimeError("the operands in a PDF stream are nested too deeply");
  if (operand.type === "array") return new LuaTable(operand.value.map((item) => typedOperand(item, depth + 1)));
  if (operand.type !== "dict") return typeof operand.value === "number" ? float(operand.value) : operand.value;
  const table = new LuaTable();
  for (const [key, item] of operand.value) table.set(key, typedOperand(item, depth + 1));
  return table;
}

function typedOperand(operand: Operand, depth: number): LuaTable {
  return new LuaTable([operand.type, operandValue(operand, depth)]);
}

function contentScanner(scanner: LuaValue): ContentScanner {
  return checkUserdata(scanner, 1, Scanner, "pdfscanner").content;
}

function popIf(...types: Operand["type"][]): LuaFunction {
  return (scanner) => {
    const { operands } = contentScanner(scanner);
    const last = operands.at(-1);
    if (last === undefined || !types.includes(last.type)) return undefined;
    operands.pop();
    return operandValue(last, 0);
  };
}

function scannerMethods(): Hash {
  const methods: Hash = {
    done(scanner: LuaValue): LuaResult {
      contentScanner(scanner).stop();
      return NONE;
    },
    pop(scanner: LuaValue): LuaResult {
      const last = contentScanner(scanner).operands.pop();
      return last && typedOperand(last, 0);
    },
  };
  methods.popnumber = methods.popNumber = popIf("integer", "real");
  methods.popname = methods.popName = popIf("name");
  methods.popstring = methods.popString = popIf("string");
  methods.poparray = methods.popArray = popIf("array");
  methods.popdictionary = methods.popDict = popIf("dict");
  methods.popboolean = methods.popBool = popIf("boolean");
  return methods;
}

function streamsIn(source: LuaValue): PdfValue {
  if (isHandle(source, "stream") || isHandle(source, "array")) return source.content;
  const content = epdfContent(source);
  if (content === undefined) throw argumentTypeError(source, 1, "luatex.pdfe.stream");
  return content;
}

function sourceText(source: LuaValue): string {
  if (typeof source === "string") return source;
  if (!(source instanceof LuaTable)) return orWarning(() => contentOf(streamsIn(source)), "");
  const streams: PdfValue[] = [];
  for (let i = 1; source.get(i) instanceof Userdata; i++) streams.push(streamsIn(source.get(i)));
  return orWarning(() => contentOf(streams), "");
}

function scan(metatable: LuaTable, args: LuaValue[]): LuaResult {
  if (args.length !== 3) return NONE;
  const handlers = checkTable(args[1], 2);
  const info = checkTable(args[2], 3);
  const scanner = new Scanner(metatable, new ContentScanner(sourceText(args[0]), "luatex"));
  for (let operator = scanner.content.next(); operator !== undefined; operator = scanner.content.next()) {
    const handler = handlers.get(operator);
    if (typeof handler === "function") handler(scanner, info);
  }
  return NONE;
}

export function openPdfScanner(): void {
  registerLazyLibrary("pdfscanner", (library) => {
    const metatable = registerMetatable("pdfscanner", scannerMethods());
    metatable.set("__index", metatable);
    library.set("scan", (...args) => scan(metatable, args));
  });
}
