/** The parts of Kpathsea's path syntax that need no variables: elements, braces, `~` and the extra colon. */
import type { ByteString } from "../core/bytes.js";
import { environmentValue, readBytes } from "./disk.js";

/** Splits at the separators that stand outside braces. */
function splitOutsideBraces(text: ByteString, separators: string): ByteString[] {
  const parts: ByteString[] = [];
  let depth = 0;
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === "{") depth++;
    else if (character === "}") depth--;
    else if (depth <= 0 && separators.includes(character)) {
      parts.push(text.slice(start, i));
      start = i + 1;
    }
  }
  parts.push(text.slice(start));
  return parts;
}

export function splitPath(path: ByteString): ByteString[] {
  return path.includes("{") ? splitOutsideBraces(path, ":;") : path.split(/[:;]/);
}

function closingBrace(text: ByteString, open: number): number {
  let depth = 0;
  for (let i = open; i < text.length; i++) {
    if (text[i] === "{") depth++;
    else if (text[i] === "}" && --depth === 0) return i;
  }
  return text.length;
}

/** Every alternative of `a{b,c}d`. Unlike in a shell, the leftmost group varies fastest. */
export function expandBraces(text: ByteString): ByteString[] {
  if (!text.includes("{")) return text.split(/[,:]/);
  return splitOutsideBraces(text, ",:").flatMap((alternative) => {
    const open = alternative.search(/(?<!\$)\{/);
    if (open < 0) return [alternative];
    const close = closingBrace(alternative, open);
    const head = alternative.slice(0, open);
    const choices = expandBraces(alternative.slice(open + 1, close));
    return expandBraces(alternative.slice(close + 1)).flatMap((tail) => choices.map((choice) => head + choice + tail));
  });
}

function homeOf(user: ByteString): ByteString {
  if (user === "") return environmentValue("HOME") ?? ".";
  const accounts = readBytes("/etc/passwd")?.toString("latin1").split("\n") ?? [];
  return accounts.find((line) => line.startsWith(`${user}:`))?.split(":")[5] ?? ".";
}

export function expandTilde(name: ByteString): ByteString {
  const prefix = name.startsWith("!!") ? "!!" : "";
  if (name[prefix.length] !== "~") return name;
  const slash = name.indexOf("/");
  const rest = slash < 0 ? "" : name.slice(slash);
  // A doubled slash would turn into a search of all subfolders.
  const home = homeOf(name.slice(prefix.length + 1, name.length - rest.length)).replace(/^\/\//, "/");
  return prefix + (rest && home.endsWith("/") ? home.slice(0, -1) : home) + rest;
}

/** Puts `fallback` at the first extra colon of `path`: a leading one, else a trailing one, else a doubled one. */
export function insertDefault(path: ByteString | undefined, fallback: ByteString): ByteString {
  if (!path || path === ":") return fallback;
  if (path.startsWith(":")) return fallback + path;
  if (path.endsWith(":")) return path + fallback;
  return path.replace("::", () => `:${fallback}:`);
}
