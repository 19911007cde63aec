/** The name after `\font`, in the notation of XeTeX and luaotfload: `Family/I:+onum;script=latn`. */
import type { ByteString } from "../../core/bytes.js";

/** All that decides how text turns into glyphs. It is plain data, which stage workers read too. */
export interface ShapingOptions {
  readonly features: Record<string, number>;
  script: string;
  language: string;
  direction: string;
}

export interface FontRequest {
  readonly name: ByteString;
  readonly lookup: "file" | "name" | "any";
  /** The face of a collection. */
  readonly face: number;
  readonly isBold: boolean;
  readonly isItalic: boolean;
  readonly options: ShapingOptions;
  readonly unknownOptions: ByteString[];
}

const SYNTAX = /^(?:\[([^\]]+)\]|(?:(file|name):)?([^:]+?))(?:\((\d+)\))?(?:\/(B|I|BI|IB))?(?::(.*))?$/s;

/** Returns whether the option is known. */
function applyOption(options: ShapingOptions, text: string): boolean {
  const [, sign, key, value] = /^([+-]?)(\w+)(?:\s*=\s*([\w-]+))?$/.exec(text) ?? [];
  if (key === "script" || key === "language" || key === "direction") options[key] = value ?? "";
  // There is one shaper, whichever of luaotfload's is asked for.
  else if (key === "mode") return true;
  else if (key?.length === 4 && /^(true|false|\d+)$/.test(value ?? "true"))
    options.features[key] = sign === "-" || value === "false" ? 0 : Number(/^\d+$/.exec(value ?? "")?.[0] ?? 1);
  else return false;
  return true;
}

export function parseRequest(text: ByteString): FontRequest | undefined {
  const match = SYNTAX.exec(text);
  if (!match) return undefined;
  const [, bracketed, prefix, name, face = "0", style = "", list = ""] = match;
  const options: ShapingOptions = { features: {}, script: "", language: "", direction: "" };
  const items = list.split(/[;,]/).map((item) => item.trim());
  return {
    name: bracketed ?? name,
    lookup: bracketed === undefined ? ((prefix as "file" | "name" | undefined) ?? "any") : "file",
    face: Number(face),
    isBold: style.includes("B"),
    isItalic: style.includes("I"),
    options,
    unknownOptions: items.filter((item) => item !== "" && !applyOption(options, item)),
  };
}
