/** slnunicode: Lua 5.1's string library for `unicode.ascii`, `latin1`, `utf8` and `grapheme`. */
import {
  argumentError,
  asString,
  call,
  checkInteger,
  checkNumber,
  checkString,
  first,
  type Hash,
  index,
  isTruthy,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  optionalInteger,
  runtimeError,
  typeName,
} from "../../runtime/api.js";
import { Encoding } from "./encodings.js";
import { Matcher, NO_MATCH } from "./matcher.js";

/** The characters from `from` to `to`, counted from 1 or, if negative, from the end. */
function substring(encoding: Encoding, text: string, from: number, to: number): string {
  const length = from < 0 || to < 0 ? encoding.length(text) : 0;
  const skipped = Math.max(from < 0 ? length + from : from - 1, 0);
  const start = encoding.advance(text, 0, skipped);
  return text.slice(start, encoding.advance(text, start, (to < 0 ? length + to + 1 : to) - skipped));
}

function search(encoding: Encoding, [text, givenPattern, init, plain]: LuaValue[], wantsPositions: boolean): LuaResult {
  const subject = checkString(text, 1);
  const pattern = checkString(givenPattern, 2);
  const position = optionalInteger(init, 3, 1);
  let start = Math.min(Math.max(position < 0 ? subject.length + position : position - 1, 0), subject.length);
  if (wantsPositions && (isTruthy(plain) || !/[$^*+?.([%-]/.test(pattern))) {
    const found = subject.indexOf(pattern, start);
    return found < 0 ? undefined : [found + 1, found + pattern.length];
  }
  const isAnchored = pattern[0] === "^";
  const matcher = new Matcher(encoding, subject, isAnchored ? pattern.slice(1) : pattern);
  do {
    const end = matcher.matchAt(start);
    if (end !== NO_MATCH)
      return wantsPositions ? [start + 1, end, ...matcher.captures()] : matcher.captures(subject.slice(start, end));
    start += encoding.width(subject, start);
  } while (start < subject.length && !isAnchored);
  return undefined;
}

/** It reads UTF-8 whichever table it came from, as in LuaTeX. */
function gmatch(text: LuaValue, pattern: LuaValue): LuaFunction {
  const subject = checkString(text, 1);
  const matcher = new Matcher(new Encoding("utf8"), subject, checkString(pattern, 2));
  let next = 0;
  return () => {
    for (let start = next; start <= subject.length; start++) {
      const end = matcher.matchAt(start);
      if (end === NO_MATCH) continue;
      next = Math.max(end, start + 1);
      return matcher.captures(subject.slice(start, end));
    }
    return NONE;
  };
}

function replacementFor(matcher: Matcher, whole: string, replacement: LuaValue): string {
  const template = asString(replacement);
  if (template !== undefined) {
    return template.replace(/%(.?)/gs, (_, character: string) => {
      if (!/\d/.test(character)) return character || "\0";
      return character === "0" ? whole : String(matcher.capture(Number(character) - 1, whole));
    });
  }
  let value: LuaValue;
  if (typeof replacement === "function") value = first(replacement(...matcher.captures(whole)));
  else if (replacement instanceof LuaTable) value = index(replacement, matcher.capture(0, whole));
  else throw argumentError(3, "string/function/table expected");
  const text = isTruthy(value) ? asString(value) : whole;
  if (text === undefined) throw runtimeError(`invalid replacement value (a ${typeName(value)})`);
  return text;
}

function gsub(encoding: Encoding, [text, givenPattern, replacement, givenLimit]: LuaValue[]): LuaResult {
  const subject = checkString(text, 1);
  const pattern = checkString(givenPattern, 2);
  const limit = optionalInteger(givenLimit, 4, subject.length + 1);
  const isAnchored = pattern[0] === "^";
  const matcher = new Matcher(encoding, subject, isAnchored ? pattern.slice(1) : pattern);
  let result = "";
  let copied = 0;
  let count = 0;
  for (let start = 0; count < limit && start <= (isAnchored ? 0 : subject.length); ) {
    const end = matcher.matchAt(start);
    if (end !== NO_MATCH) {
      result += subject.slice(copied, start) + replacementFor(matcher, subject.slice(start, end), replacement);
      copied = end;
      count++;
    }
    start = Math.max(end, start + 1);
  }
  return [result + subject.slice(copied), count];
}

/** `string.format`, with Lua 5.1's conversions and without those for floats. */
function format(standardFormat: LuaValue, args: LuaValue[]): string {
  let position = 1;
  return checkString(args[0], 1).replace(
    /%(?:%|[-+ #0]*\d*(?:\.\d*)?(.?))/gs,
    (item: string, conversion: string | undefined) => {
      if (conversion === undefined) return "%";
      const value = args[position++];
      if (/[eEfgG]/.test(conversion)) throw argumentError(1, "double formatting not supported");
      if (!/[cdiouxXqs]/.test(conversion)) throw runtimeError(`invalid option '%${conversion}' to 'format'`);
      if (conversion === "q")
        return `"${checkString(value, position)
          .replace(/["\\\n]/g, "\\$&")
          .replaceAll("\r", "\\r")
          .replaceAll("\0", "\\000")}"`;
      const converted =
        conversion === "s" ? checkString(value, position) : Math.trunc(checkNumber(value, position)) + 0;
      return first(call(standardFormat, item.replace(/u$/, "d"), converted)) as string;
    },
  );
}

function functionsFor(encoding: Encoding, strings: Hash): Hash {
  return {
    len: (text) => encoding.length(checkString(text, 1)),
    sub: (text, from, to) =>
      substring(encoding, checkString(text, 1), checkInteger(from, 2), optionalInteger(to, 3, -1)),
    lower: (text) => encoding.changeCase(checkString(text, 1), false),
    upper: (text) => encoding.changeCase(checkString(text, 1), true),
    rep: (text, count) => checkString(text, 1).repeat(Math.max(checkInteger(count, 2), 0)),
    reverse(given) {
      const text = checkString(given, 1);
      let reversed = "";
      for (let at = 0; at < text.length; at = reversed.length)
        reversed = text.slice(at, encoding.advance(text, at, 1)) + reversed;
      return reversed;
    },
    byte(text, givenFrom, to) {
      const from = optionalInteger(givenFrom, 2, 1);
      const part = substring(encoding, checkString(text, 1), from, optionalInteger(to, 3, from));
      const codes: number[] = [];
      for (let at = 0; at < part.length; at += encoding.width(part, at)) codes.push(encoding.code(part, at));
      return codes;
    },
    char(...codes) {
      let text = "";
      for (let i = 0; i < codes.length; i++) {
        const code = checkInteger(codes[i], i + 1) >>> 0;
        if (code >= (encoding.isMultibyte ? 0x110100 : 0x100)) throw argumentError(i + 1, "invalid value");
        text += encoding.encode(code);
      }
      return text;
    },
    find: (...args) => search(encoding, args, true),
    match: (...args) => search(encoding, args, false),
    gsub: (...args) => gsub(encoding, args),
    gmatch,
    gfind() {
      throw runtimeError("'string.gfind' was renamed to 'string.gmatch'");
    },
    format: (...args) => format(strings.format, args),
    dump: strings.dump,
  };
}

/** `strings` holds the standard `format` and `dump`. */
export function fillUnicode(library: LuaTable, strings: Hash): void {
  for (const name of ["ascii", "latin1", "utf8", "grapheme"] as const) {
    library.setString(name, new LuaTable(undefined, functionsFor(new Encoding(name), strings)));
  }
}
