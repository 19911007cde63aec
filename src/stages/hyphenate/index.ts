// @kernel
/** The hyphenation stage, and the languages that it works from. */
import { hooks } from "../../core/hooks.js";
import { type NodeId, NULL, next, repairPrevLinks } from "../../core/nodes/index.js";
import { hyphenateWords } from "./find-words.js";

export { automaticHyphenPenalty, fullDiscretionaries } from "./discretionaries.js";
export { addExceptions, cleanException, exceptionText } from "./exceptions.js";
export { isSimpleCharacter } from "./find-words.js";
export {
  firstUnusedLanguage,
  hjCode,
  languageSetting,
  postExHyphenChar,
  postHyphenChar,
  preExHyphenChar,
  preHyphenChar,
  Setting,
  setHjCode,
  setLanguageSetting,
  useLanguage,
} from "./languages.js";
export { addPatterns, clearPatterns, patternText } from "./patterns.js";
export { hyphenateWords };

/** Hyphenates the list after the temp node `head`, or lets the hook do so. Returns the tail. */
export function hyphenateList(head: NodeId, tail: NodeId): NodeId {
  if (next[head] === NULL) return tail;
  repairPrevLinks(head);
  const hook = hooks.hyphenate;
  if (hook === undefined) return hyphenateWords(head, tail);
  if (hook === false) return tail;
  hook(head, tail);
  return repairPrevLinks(head);
}
