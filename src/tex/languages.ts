/** \patterns, \hyphenation and the other primitives that change the current \language. */
import type { ByteString } from "../core/bytes.js";
import { Int, values } from "../core/parameters.js";
import {
  addExceptions,
  addPatterns,
  hjCode,
  languageSetting,
  Setting,
  setHjCode,
  setLanguageSetting,
} from "../stages/hyphenate/index.js";
import { Cmd } from "./commands.js";
import { definePrimitives, onAssign, onRead } from "./primitives.js";
import { intValue, scanInt, scanOptionalEquals, scanString } from "./scanning/index.js";
import { Rendering } from "./tokens/text.js";

const enum LanguageData {
  Hyphenation,
  Patterns,
  PreHyphenChar,
  PostHyphenChar,
  PreExHyphenChar,
  PostExHyphenChar,
  HyphenationMin,
  HjCode,
}

definePrimitives("tex", Cmd.HyphData, { hyphenation: LanguageData.Hyphenation, patterns: LanguageData.Patterns });
definePrimitives("luatex", Cmd.HyphData, {
  prehyphenchar: LanguageData.PreHyphenChar,
  posthyphenchar: LanguageData.PostHyphenChar,
  preexhyphenchar: LanguageData.PreExHyphenChar,
  postexhyphenchar: LanguageData.PostExHyphenChar,
  hyphenationmin: LanguageData.HyphenationMin,
  hjcode: LanguageData.HjCode,
});

function assignText(add: (language: number, text: ByteString) => void): void {
  const text = scanString(Rendering.WithoutPar);
  add(values[Int.Language], text);
}

onAssign(Cmd.HyphData, () => assignText(addExceptions), LanguageData.Hyphenation);
onAssign(Cmd.HyphData, () => assignText(addPatterns), LanguageData.Patterns);

function defineSetting(data: LanguageData, setting: Setting): void {
  const assign = (): void => {
    scanOptionalEquals();
    const value = scanInt();
    setLanguageSetting(values[Int.Language], setting, value);
  };
  onAssign(Cmd.HyphData, assign, data);
  onRead(Cmd.HyphData, () => intValue(languageSetting(values[Int.Language], setting)), data);
}

defineSetting(LanguageData.PreHyphenChar, Setting.PreHyphenChar);
defineSetting(LanguageData.PostHyphenChar, Setting.PostHyphenChar);
defineSetting(LanguageData.PreExHyphenChar, Setting.PreExHyphenChar);
defineSetting(LanguageData.PostExHyphenChar, Setting.PostExHyphenChar);
defineSetting(LanguageData.HyphenationMin, Setting.HyphenationMin);

function assignHjCode(): void {
  const character = scanInt();
  scanOptionalEquals();
  const code = scanInt();
  setHjCode(values[Int.Language], character, code);
}

onAssign(Cmd.HyphData, assignHjCode, LanguageData.HjCode);
onRead(Cmd.HyphData, () => intValue(hjCode(values[Int.Language], scanInt())), LanguageData.HjCode);
