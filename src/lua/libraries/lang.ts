/** The `lang` library. */

import type { ByteString } from "../../core/bytes.js";
import { Int, values } from "../../core/parameters.js";
import { noteTypesettingChange } from "../../core/revision.js";
import {
  addExceptions,
  addPatterns,
  cleanException,
  clearPatterns,
  exceptionText,
  firstUnusedLanguage,
  hjCode,
  languageSetting,
  patternText,
  Setting,
  setHjCode,
  setLanguageSetting,
  useLanguage,
} from "../../stages/hyphenate/index.js";
import {
  checkUserdata,
  integerOrZero,
  isNumber,
  type LuaFunction,
  type LuaTable,
  type LuaValue,
  NONE,
  registerLibrary,
  registerMetatable,
  runtimeError,
  Userdata,
} from "../runtime/api.js";
import { hyphenateNodes } from "./node/glyphs.js";
import { WRAPPED } from "./node/userdata.js";

const TYPE_NAME = "luatex.lang";
const languages = { metatable: undefined as LuaTable | undefined };

class Language extends Userdata {
  constructor(readonly id: number) {
    super();
  }

  get metatable(): LuaTable | undefined {
    return languages.metatable;
  }
}

const checkLanguage = (value: LuaValue): number => checkUserdata(value, 1, Language, TYPE_NAME).id;

function newLanguage(...args: LuaValue[]): Language {
  // A paragraph that is still being typeset may mention a language for the first time.
  if (args.length === 0) noteTypesettingChange();
  const id = args.length === 0 ? firstUnusedLanguage() : integerOrZero(args[0]) | 0;
  if (useLanguage(id)) return new Language(id);
  throw runtimeError(
    args.length === 0 ? "lang.new(): no room for a new language" : `lang.new(${id}): undefined language`,
  );
}

function checkCode(value: LuaValue, name: string, expected = "a character number"): number {
  if (!isNumber(value)) throw runtimeError(`lang.${name}(): argument should be ${expected}`);
  return integerOrZero(value) | 0;
}

function settingAccessor(name: string, setting: Setting, expected?: string): LuaFunction {
  return (language, ...rest) => {
    const id = checkLanguage(language);
    if (rest.length === 0) return languageSetting(id, setting);
    setLanguageSetting(id, setting, checkCode(rest[0], name, expected));
    return NONE;
  };
}

function textAccessor(
  name: string,
  read: (language: number) => ByteString | undefined,
  add: (language: number, text: ByteString) => void,
): LuaFunction {
  return (language, ...rest) => {
    const id = checkLanguage(language);
    if (rest.length === 0) return read(id);
    if (typeof rest[0] !== "string") throw runtimeError(`lang.${name}(): argument should be a string`);
    add(id, rest[0]);
    return NONE;
  };
}

function clean(first: LuaValue, second: LuaValue): LuaValue {
  if (typeof first === "string") return cleanException(values[Int.SetLanguage], first);
  const id = checkLanguage(first);
  if (typeof second !== "string") throw runtimeError("lang.clean(): second argument should be a string");
  return cleanException(id, second);
}

const hyphenate: LuaFunction = (first, last) => hyphenateNodes(WRAPPED, first, last);

function methods(): Record<string, LuaFunction> {
  return {
    id: checkLanguage,
    patterns: textAccessor("patterns", patternText, addPatterns),
    hyphenation: textAccessor("hyphenation", exceptionText, addExceptions),
    prehyphenchar: settingAccessor("prehyphenchar", Setting.PreHyphenChar),
    posthyphenchar: settingAccessor("posthyphenchar", Setting.PostHyphenChar),
    preexhyphenchar: settingAccessor("preexhyphenchar", Setting.PreExHyphenChar),
    postexhyphenchar: settingAccessor("postexhyphenchar", Setting.PostExHyphenChar),
    hyphenationmin: settingAccessor("hyphenationmin", Setting.HyphenationMin, "a number"),
    clear_patterns(language) {
      clearPatterns(checkLanguage(language));
      return NONE;
    },
    clear_hyphenation(language) {
      setLanguageSetting(checkLanguage(language), Setting.Exceptions, 0);
      return NONE;
    },
    gethjcode: (language, character) => hjCode(checkLanguage(language), checkCode(character, "gethjcode")),
    sethjcode(language, character, code) {
      const id = checkLanguage(language);
      const checked = checkCode(character, "sethjcode");
      setHjCode(id, checked, isNumber(code) ? integerOrZero(code) | 0 : checked);
      return NONE;
    },
  };
}

export function openLangLibrary(): void {
  const shared = methods();
  languages.metatable = registerMetatable(TYPE_NAME, shared);
  languages.metatable.set("__index", languages.metatable);
  registerLibrary("lang", { ...shared, new: newLanguage, clean, hyphenate });
}
