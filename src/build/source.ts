/** What the text of a file says about how to build it. */
import { dirname, resolve } from "node:path";
import { toUtf8 } from "./encodings.js";
import { endsOf } from "./long-sources.js";
import { readIfPresent } from "./stamps.js";

const LATEX_MARK = /\\(documentclass|DocumentMetadata|RequirePackage|usepackage|begin\s*\{document\})(?![a-zA-Z])/;
const PLAIN_END = /\\bye(?![a-zA-Z])|\\end(?![a-zA-Z]|\s*[{\\])/;
const DEEPEST_INPUT = 3;

export function readSource(path: string, encoding?: string): string | undefined {
  const bytes = readIfPresent(path);
  return bytes && toUtf8(bytes, encoding).toString();
}

/** Enough of a source to tell how it is built. */
export function skimSource(path: string, encoding?: string): string | undefined {
  const ends = endsOf(path);
  return ends === undefined ? readSource(path, encoding) : toUtf8(ends, encoding).toString();
}

const withoutComments = (text: string): string => text.replace(/\\.|%.*/g, (match) => (match[0] === "%" ? "" : match));

/** A preamble is often kept in a file of its own. */
function isLatex(text: string, folder: string, depth: number): boolean {
  const code = withoutComments(text);
  if (LATEX_MARK.test(code)) return true;
  if (depth === DEEPEST_INPUT) return false;
  return [...code.matchAll(/\\input\s*(?:\{([^}]+)\}|([^\s\\{}]+))/g)].slice(0, 4).some(([, braced, bare]) => {
    const path = resolve(folder, braced ?? bare);
    return isLatex(skimSource(`${path}.tex`) ?? skimSource(path) ?? "", folder, depth + 1);
  });
}

/** `%&NAME` on the first line, as TeX has it, or else LaTeX if the text looks like it. */
export function formatOf(text: string, path: string): string {
  const named = /^%&\s*([\w.-]+)/.exec(text)?.[1];
  if (named === undefined) return isLatex(text, dirname(path), 0) ? "lualatex" : "luatex";
  if (/^(pdf|xe)?latex$/.test(named)) return "lualatex";
  return /^(plain|(e|pdf|xe)?tex)$/.test(named) ? "luatex" : named;
}

/** Tells a document from a chapter or a file of macros. */
export function isWholeDocument(path: string): boolean {
  const text = skimSource(path) ?? "";
  const code = withoutComments(text);
  if (text.startsWith("%&")) return true;
  if (formatOf(text, path) === "luatex") return PLAIN_END.test(code);
  return /\\begin\s*\{document\}/.test(code);
}

/** Where the line with `\begin{document}` starts. */
export const endOfPreamble = (text: string): number | undefined =>
  /^[^%\n\r]*?\\begin\s*\{document\}/m.exec(text)?.index;
