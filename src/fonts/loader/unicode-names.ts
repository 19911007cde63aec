/** Between glyph names and Unicode, by the Adobe Glyph List. */
import { cffStandardStrings } from "../formats/glyph-names.js";
import { type LoaderFiles, NO_UNICODE } from "./model.js";

/** The list gives these names to mathematical signs. */
const GREEK_LETTERS = "Delta;0394\nOmega;03A9\nmu;03BC";

export class UnicodeNames {
  private codes: Map<string, number> | undefined;
  private names: Map<number, string> | undefined;

  constructor(private readonly files: LoaderFiles) {}

  /** Where a name has several meanings, the first counts. Meanings in the private use area do not. */
  private listedCodes(): Map<string, number> {
    if (!this.codes) {
      const entries = `${this.files.glyphList()}\n${GREEK_LETTERS}`.matchAll(
        /^(\w+);(?!E|F[0-8])([0-9A-F]{4})(?=[,\r\n]|$)/gm,
      );
      this.codes = new Map(Array.from(entries, ([, name, hex]) => [name, Number.parseInt(hex, 16)]));
    }
    return this.codes;
  }

  codeOf(name: string): number {
    if (name.length === 1) return name.charCodeAt(0);
    const [, short, long] = /^(?:uni([0-9A-F]{4})|u\+?([0-9A-F]{4,6}))$/i.exec(name) ?? [];
    const hex = short ?? long;
    return hex ? Number.parseInt(hex, 16) : (this.listedCodes().get(name) ?? NO_UNICODE);
  }

  nameOf(code: number): string {
    this.names ??= new Map(cffStandardStrings().map((name) => [this.codeOf(name), name]));
    const hex = code.toString(16).toUpperCase().padStart(4, "0");
    return this.names.get(code) ?? (code > 0xffff ? `u${hex}` : `uni${hex}`);
  }
}

const SCRIPTS: [string, RegExp][] = [
  ["latn", /\p{Script=Latin}/u],
  ["grek", /\p{Script=Greek}/u],
  ["cyrl", /\p{Script=Cyrillic}/u],
  ["hebr", /\p{Script=Hebrew}/u],
  ["arab", /\p{Script=Arabic}/u],
  ["thai", /\p{Script=Thai}/u],
  ["hani", /\p{Script=Han}/u],
];

export function scriptTagOf(code: number): string {
  const character = code < 0 || code > 0x10ffff ? "" : String.fromCodePoint(code);
  return SCRIPTS.find(([, pattern]) => pattern.test(character))?.[0] ?? "DFLT";
}
