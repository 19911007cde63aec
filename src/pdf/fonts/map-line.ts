/** One line of a font map: `tfmname psname flags "instructions" <encoding.enc <fontfile`. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { round } from "../../core/scaled.js";
import { Embedding } from "../../fonts/descriptor.js";
import { FontFormat } from "../../fonts/store.js";

export interface MapEntry {
  tfmName: ByteString;
  postScriptName?: ByteString;
  flags?: number;
  /** In thousandths. */
  slant?: number;
  extend?: number;
  encodingFile?: ByteString;
  fontFile?: ByteString;
  embedding: Embedding;
  format: FontFormat;
}

const HEAD = /^([^ <"]*) ?(?:([^ <"\d][^ <"]*) ?)?(?:(\d+)(?=[ <"]|$))?/;
const ITEM = /"([^"]*)("?)|(<[<[]?)? ?([^ <"]+)/g;
const INSTRUCTION = /([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) ?(SlantFont|ExtendFont|[^ ]*)|[^ ]+/g;

function complain(entry: MapEntry, problem: string, adjective = "invalid"): undefined {
  warn("map file", `${adjective} entry for '${entry.tfmName}': ${problem}`);
  return undefined;
}

function readInstructions(entry: MapEntry, instructions: string): void {
  for (const [, number, name] of instructions.matchAll(INSTRUCTION)) {
    if (name === "SlantFont") entry.slant = round(Number(number) * 1000);
    else if (name === "ExtendFont") entry.extend = round(Number(number) * 1000);
    else if (number !== undefined) complain(entry, `unknown name '${name}' ignored`);
  }
}

function problemsOf({
  postScriptName,
  fontFile,
  format,
  encodingFile,
  embedding,
  slant = 0,
  extend = 0,
}: MapEntry): string[] {
  const isWholeTrueType = format === FontFormat.TrueType && embedding !== Embedding.Subset;
  return [
    !postScriptName && !fontFile ? "both ps_name and font file missing" : "",
    isWholeTrueType && encodingFile ? "only subsetted TrueType font can be reencoded" : "",
    Math.abs(slant) > 2000 ? `value '${slant / 1000}' is to large for SlantFont` : "",
    Math.abs(extend) > 5000 ? `value '${extend / 1000}' is too large for ExtendFont` : "",
  ].filter(Boolean);
}

/** Undefined for a comment, and after a warning for a line that is wrong. */
export function parseMapLine(source: ByteString): MapEntry | undefined {
  const line = source.replace(/[ \t]+/g, " ").replace(/^ | $/g, "");
  if (/^([*#;%]|$)/.test(line)) return undefined;
  const [head, tfmName, postScriptName, flags] = HEAD.exec(line) as RegExpExecArray;
  const entry: MapEntry = { tfmName, postScriptName, embedding: Embedding.None, format: FontFormat.Type1 };
  if (flags !== undefined) entry.flags = Number(flags);
  for (const [item, instructions, closingQuote, prefix, file] of line.slice(head.length).matchAll(ITEM)) {
    if (instructions !== undefined) readInstructions(entry, instructions);
    else if (/^ ?P/.test(item)) return complain(entry, "subfonts are not supported");
    else if (/.\.enc$/i.test(file)) entry.encodingFile = file;
    else {
      entry.fontFile = file;
      if (prefix) entry.embedding = prefix === "<" ? Embedding.Subset : Embedding.Full;
    }
    if (closingQuote === "") return complain(entry, "closing quote missing");
  }
  if (/\.tt[fc]$/i.test(entry.fontFile ?? "")) entry.format = FontFormat.TrueType;
  if (/\.otf$/i.test(entry.fontFile ?? "")) entry.format = FontFormat.OpenType;
  if (entry.fontFile && entry.embedding === Embedding.None) {
    complain(entry, "font file present but not included, will be treated as font file not present", "ambiguous");
    entry.fontFile = undefined;
  }
  const problems = problemsOf(entry);
  for (const problem of problems) complain(entry, problem);
  return problems.length === 0 ? entry : undefined;
}
