/** The userdata of `pdfe`, and how PDF values appear in Lua. */
import { warn } from "../../../core/errors.js";
import { readBytes } from "../../../files/index.js";
import { PdfDocument } from "../../../pdf/reader/document.js";
import {
  PdfDictionary,
  PdfName,
  PdfReadError,
  PdfReal,
  PdfReference,
  PdfStream,
  PdfString,
  type PdfValue,
} from "../../../pdf/reader/values.js";
import { float, type LuaTable, type LuaValue, Userdata } from "../../runtime/api.js";

export interface Contents {
  document: PdfDocument;
  dictionary: PdfDictionary;
  array: PdfValue[];
  stream: PdfStream;
  reference: PdfReference;
}

export type Kind = keyof Contents;

export const metatables: Partial<Record<Kind, LuaTable>> = {};

export class Handle<Of extends Kind = Kind> extends Userdata {
  /** Between `openstream` and `closestream`. */
  reading: { decodes: boolean; unread: string | undefined } | undefined;

  constructor(
    readonly kind: Of,
    readonly content: Contents[Of],
  ) {
    super();
  }

  get metatable(): LuaTable | undefined {
    return metatables[this.kind];
  }
}

export function isHandle<Of extends Kind>(value: LuaValue, kind: Of): value is Handle<Of> {
  return value instanceof Handle && value.kind === kind;
}

/** The type's number, the value, and for some types details of it. */
export function describe(value: PdfValue): LuaValue[] {
  if (value === null) return [1, undefined];
  if (typeof value === "boolean") return [2, value];
  if (typeof value === "number") return [3, value];
  if (value instanceof PdfReal) return [4, float(value.value)];
  if (value instanceof PdfName) return [5, value.text];
  if (value instanceof PdfString) return [6, value.source, value.isHex];
  if (value instanceof PdfDictionary) return [8, new Handle("dictionary", value), value.keys.length];
  if (value instanceof PdfStream) return [9, new Handle("stream", value), ...describe(value.dictionary).slice(1)];
  if (value instanceof PdfReference) {
    return value.number === 0 ? [10] : [10, new Handle("reference", value), value.number];
  }
  return [7, new Handle("array", value), value.length];
}

/** Runs `read`. If the file is damaged, warns and gives `fallback`. */
export function orWarning<Result>(read: () => Result, fallback: Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof PdfReadError)) throw error;
    warn("pdfe", error.message);
    return fallback;
  }
}

/** A document from a path or from bytes, or `undefined` if they are no PDF. */
export function tryDocument(source: string | Buffer): PdfDocument | undefined {
  const data = typeof source === "string" ? readBytes(source) : source;
  try {
    return data && new PdfDocument(data, (message) => warn("pdfe", message));
  } catch (error) {
    if (error instanceof PdfReadError) return undefined;
    throw error;
  }
}
