/** Lua's `pdf` library. */
import { newColorStack } from "../../../pdf/document/color-stacks.js";
import { enterLiteralMode, LiteralMode, writeText } from "../../../pdf/document/content.js";
import { LITERAL_MODES } from "../../../pdf/document/graphics.js";
import { hasMatrix, IDENTITY } from "../../../pdf/document/matrices.js";
import { pdfDocument } from "../../../pdf/document/state.js";
import { pen } from "../../../stages/shipout/frame.js";
import { creationDateText, requirePdfOutput } from "../../../tex/backend/index.js";
import {
  asString,
  float,
  type Hash,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  registerLazyLibrary,
  runtimeError,
} from "../../runtime/api.js";
import { objectFunctions } from "./objects.js";
import { resourceFunctions } from "./resources.js";
import { settingFunctions } from "./settings.js";

/** Functions that also go by their name without `get`. */
const SHORT_NAMES = ["maxobjnum", "pageref", "objtype", "fontname", "fontobjnum", "fontsize", "xformname"];
const OLD_TEXT_FIELDS = ["catalog", "info", "names", "trailer"];
const OLD_STATUS_FIELDS = ["lastobj", "lastlink", "lastannot", "retval"];

/** `pdf.print`, which `vf.pdf` shares. */
export function printToPage(...args: LuaValue[]): LuaResult {
  const text = asString(args.at(-1));
  if (text === undefined) throw runtimeError("no string to print");
  if (args.length > 2) throw runtimeError("invalid number of arguments");
  const mode = args.length === 1 ? LiteralMode.Origin : LITERAL_MODES.get(asString(args[0]) ?? "");
  if (mode === undefined) throw runtimeError("invalid first argument for print literal mode");
  requirePdfOutput("pdf.print()");
  // Outside a content stream the text has no effect on any page.
  if (pen.level < 0) return NONE;
  enterLiteralMode(mode === LiteralMode.Direct ? LiteralMode.Raw : mode, pen.x, pen.y);
  writeText(text);
  return NONE;
}

function makeColorStack(initial: LuaValue, modeName: LuaValue, restartsOnPage: LuaValue): number {
  if (typeof initial !== "string") throw runtimeError("pdf.newcolorstack() expects a string as first argument");
  const mode = typeof modeName === "string" ? LITERAL_MODES.get(modeName) : LiteralMode.Origin;
  if (mode === undefined) throw runtimeError("invalid literal mode in pdf.newcolorstack()");
  return newColorStack(initial, mode, restartsOnPage === true);
}

function pageFunctions(): Hash {
  return {
    print: printToPage,
    getpos: () => [pen.x, pen.y],
    gethpos: () => pen.x,
    getvpos: () => pen.y,
    hasmatrix: hasMatrix,
    getmatrix: () => pdfDocument.matrices.at(-1)?.map((value) => float(value)) ?? IDENTITY,
    newcolorstack: makeColorStack,
    getlastobj: () => pdfDocument.lastObject,
    getlastlink: () => pdfDocument.lastLink,
    getlastannot: () => pdfDocument.lastAnnotation,
    getretval: () => 0,
    getcreationdate: creationDateText,
    setforcefile(isForced: LuaValue) {
      pdfDocument.isForced = isForced === true;
      return NONE;
    },
  };
}

/** Serves the variables that earlier versions of LuaTeX had in place of functions. */
function oldFields(functions: Hash): LuaTable {
  const getters = new Map<LuaValue, LuaValue>([
    ["h", functions.gethpos],
    ["v", functions.getvpos],
    ...[...OLD_TEXT_FIELDS, ...OLD_STATUS_FIELDS].map((name) => [name, functions[`get${name}`]] as const),
  ]);
  return new LuaTable([], {
    __index: (_: LuaValue, key: LuaValue) => (getters.get(key) as LuaFunction | undefined)?.(),
    __newindex(library: LuaValue, key: LuaValue, value: LuaValue) {
      if (typeof key === "string" && typeof value === "string" && OLD_TEXT_FIELDS.includes(key)) {
        pdfDocument.fromLua[key] = value;
      } else (library as LuaTable).set(key, value);
      return NONE;
    },
  });
}

export function openPdfLibrary(): LuaTable {
  return registerLazyLibrary("pdf", (library) => {
    const functions = { ...pageFunctions(), ...objectFunctions(), ...settingFunctions(), ...resourceFunctions() };
    for (const name of SHORT_NAMES) functions[name] = functions[`get${name}`];
    library.assign(functions);
    library.setMetatable(oldFields(functions));
  });
}
