/** The hyphenation patterns of `breakText`, each set loaded once. */
import { fromText, toText } from "../../core/bytes.js";
import { lowercaseCodes } from "../../core/code-tables.js";
import { findFile, readBytes } from "../../files/index.js";
import { addExceptions, addPatterns } from "../../stages/hyphenate/index.js";
import { firstUnusedLanguage, useLanguage } from "../../stages/hyphenate/languages.js";
import type { TextParameters } from "./api.js";
import { checkKeys, reject } from "./checks.js";

type Hyphenation = TextParameters["hyphenation"];
type Patterns = Extract<Hyphenation, object>;

const languages = new Map<string, number>();

/** Gives the text's letters their \lccode, without which no word is hyphenated. */
export function learnLetters(text: string): void {
  for (const letter of new Set(text.match(/[\p{L}\p{M}]/gu))) {
    lowercaseCodes[letter.codePointAt(0) as number] = letter.toLowerCase().codePointAt(0) as number;
  }
}

function readTexFile(name: string): string | undefined {
  const path = findFile(fromText(name));
  const bytes = path === undefined ? undefined : readBytes(path);
  return bytes && toText(Buffer.from(bytes).toString("latin1")).replace(/%.*/g, "");
}

function installedPatterns(language: string | undefined): Patterns {
  const name = language === undefined ? "hyphen.tex" : `hyph-${language}.pat.txt`;
  const text = readTexFile(name);
  if (text === undefined)
    throw new Error(`${name} was not found in TeX Live; set hyphenation to another language, to patterns or to false`);
  if (language !== undefined) return { patterns: text, exceptions: readTexFile(`hyph-${language}.hyp.txt`) };
  return {
    patterns: /\\patterns\{([^}]*)/.exec(text)?.[1] ?? "",
    exceptions: /\\hyphenation\{([^}]*)/.exec(text)?.[1],
  };
}

function patternsOf(hyphenation: Hyphenation): Patterns {
  if (hyphenation === false) return { patterns: "" };
  if (hyphenation === undefined || typeof hyphenation === "string") return installedPatterns(hyphenation);
  checkKeys(hyphenation, "hyphenation", ["patterns", "exceptions"]);
  const { patterns, exceptions = "" } = hyphenation;
  if (typeof patterns !== "string") reject("hyphenation.patterns", "a string", patterns);
  if (typeof exceptions !== "string") reject("hyphenation.exceptions", "a string", exceptions);
  return hyphenation;
}

/** Returns the language's number. */
export function loadLanguage(hyphenation: Hyphenation): number {
  const key = JSON.stringify([hyphenation]);
  const known = languages.get(key);
  if (known !== undefined) return known;
  const { patterns, exceptions = "" } = patternsOf(hyphenation);
  const language = firstUnusedLanguage();
  if (!useLanguage(language)) throw new RangeError("too many different sets of patterns have been used");
  learnLetters(patterns + exceptions);
  if (patterns !== "") addPatterns(language, fromText(patterns.replace(/\s+/g, " ")));
  if (exceptions !== "") addExceptions(language, fromText(exceptions.replace(/\s+/g, " ")));
  languages.set(key, language);
  return language;
}
