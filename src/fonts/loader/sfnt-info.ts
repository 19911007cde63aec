/** What can be said about a TrueType or OpenType font without reading its glyphs. */
import { fromText } from "../../core/bytes.js";
import type { NameRecord, Sfnt } from "../formats/sfnt.js";
import { entryOf, type Fields } from "./model.js";
import { readPfmInfo } from "./pfm-info.js";

const NAME_KEYS = `copyright family subfamily uniqueid fullname version postscriptname trademark manufacturer designer
  descriptor venderurl designerurl license licenseurl idontknow preffamilyname prefmodifiers compatfull sampletext
  cidfindfontname wwsfamily wwssubfamily`.split(/\s+/);
const WEIGHTS = ["Thin", "Thin", "Extra-Light", "Light", "Book", "Medium", "Demi", "Bold", "Heavy"];
const US_ENGLISH = 0x409;

/** Windows's numbers for the first languages of the Macintosh. */
const MACINTOSH_LANGUAGES = [
  0x409, 0x40c, 0x407, 0x410, 0x413, 0x41d, 0x40a, 0x406, 0x416, 0x414, 0x40d, 0x411, 0x401, 0x40b,
];

/** By Windows's language number, in hexadecimal. */
const LANGUAGES = `401=Arabic (Saudi Arabia);402=Bulgarian;403=Catalan;404=Chinese (Taiwan);405=Czech;406=Danish;407=German German
408=Greek;409=English (US);40a=Spanish (Traditional);40b=Finnish;40c=French French;40d=Hebrew;40e=Hungarian;40f=Icelandic
410=Italian;411=Japanese;412=Korean;413=Dutch;414=Norwegian (Bokmal);415=Polish;416=Portuguese (Portugal);418=Romanian
419=Russian;41a=Croatian;41b=Slovak;41c=Albanian;41d=Swedish (Sweden);41e=Thai;41f=Turkish;421=Indonesian;422=Ukrainian
424=Slovenian;425=Estonian;426=Latvian;427=Lithuanian;429=Farsi;42a=Vietnamese;42d=Basque;439=Hindi;804=Chinese (PRC)
809=English (British);80a=Spanish Mexico;816=Portuguese (Brasil);c04=Chinese (Hong Kong);c0a=Spanish (Modern)
c0c=French Canadian`;

function languageName(language: number): string {
  const find = (id: number): string | undefined => new RegExp(`\\b${id.toString(16)}=([^;\\n]*)`).exec(LANGUAGES)?.[1];
  return find(language) ?? find(0x400 | (language & 0xff)) ?? "Unknown";
}

export function languageOf({ platform, language }: NameRecord): number | undefined {
  return platform === 1 ? MACINTOSH_LANGUAGES[language] : language === 0 ? US_ENGLISH : language;
}

/** By language. A Windows name replaces the Macintosh one before it. */
function readNames(font: Sfnt): Map<number, Record<string, string>> {
  const languages = new Map<number, Record<string, string>>();
  for (const record of font.names()) {
    const language = languageOf(record);
    if (language === undefined || record.id >= NAME_KEYS.length || record.text === "") continue;
    entryOf(languages, language, () => ({}) as Record<string, string>)[NAME_KEYS[record.id]] = fromText(record.text);
  }
  return languages;
}

export function readSfntInfo(font: Sfnt): Fields {
  const languages = readNames(font);
  const name = (key: string): string | undefined =>
    [languages.get(US_ENGLISH), ...languages.values()].find((names) => names?.[key])?.[key];
  const fontname = name("postscriptname") ?? (name("fullname") ?? name("family"))?.replaceAll(" ", "") ?? "UntitledTTF";
  const pfminfo = readPfmInfo(font);
  const names = [...languages].reverse().map(([language, texts]) => ({ lang: languageName(language), names: texts }));
  return {
    fontname,
    fullname: name("fullname") ?? fontname,
    familyname: name("family") ?? fontname,
    copyright: name("copyright"),
    version: name("version")?.replace(/^Version (.*?) ?$/is, "$1") ?? "1.0",
    weight: pfminfo.pfmset ? (WEIGHTS[Math.ceil(Number(pfminfo.weight) / 100)] ?? "Black") : "",
    italicangle: (font.optional("post", 4)?.int32() ?? 0) / 0x10000,
    units_per_em: font.unitsPerEm,
    pfminfo,
    names: names.length > 0 ? names : undefined,
  };
}
