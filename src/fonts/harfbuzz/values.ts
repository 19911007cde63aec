/** HarfBuzz's small values. A tag or a script is its four bytes as one number, and 0 is none. */
import type { ByteString } from "../../core/bytes.js";
import { bitsOfFloat, floatOfBits, harfBuzz, scratchString, scratchWords, stringAt, wordsAt } from "./wasm.js";

export const GLOBAL_END = -1;
const LONGEST_TEXT = 128;

export interface Setting {
  tag: number;
  value: number;
}

export interface Feature extends Setting {
  start: number;
  end: number;
}

export function tagOf(text: ByteString): number {
  const padded = text.padEnd(4);
  let tag = 0;
  for (let i = 0; i < 4 && text !== ""; i++) tag = (tag << 8) | padded.charCodeAt(i);
  return tag;
}

export function tagText(tag: number): ByteString {
  return String.fromCharCode(tag >>> 24, (tag >> 16) & 255, (tag >> 8) & 255, tag & 255).split("\0")[0];
}

export function scriptOf(text: ByteString): number {
  // The empty name is the invalid script, which Lua modules ask for as they load, long before any shaping.
  return text === "" ? 0 : harfBuzz().hb_script_from_string(scratchString(text), -1);
}

export function canonicalLanguage(text: ByteString): ByteString {
  return /^[\w-]*/.exec(text)?.[0].toLowerCase().replaceAll("_", "-") ?? "";
}

export function languageHandle(language: ByteString): number {
  return harfBuzz().hb_language_from_string(scratchString(language), -1);
}

function parseRecord(
  text: ByteString,
  parse: (text: number, length: number, record: number) => number,
): Int32Array | undefined {
  const record = scratchString(text, 16);
  return parse(record + 16, -1, record) ? wordsAt(record, 4) : undefined;
}

function formatRecord(words: number[], format: (record: number, text: number, size: number) => number): ByteString {
  const record = scratchWords([...words, ...new Int32Array(LONGEST_TEXT / 4)]);
  format(record, record + 4 * words.length, LONGEST_TEXT);
  return stringAt(record + 4 * words.length);
}

export function parseFeature(text: ByteString): Feature | undefined {
  const words = parseRecord(text, harfBuzz().hb_feature_from_string);
  return words && { tag: words[0], value: words[1] >>> 0, start: words[2], end: words[3] };
}

export function featureText({ tag, value, start, end }: Feature): ByteString {
  return formatRecord([tag, value, start, end], harfBuzz().hb_feature_to_string);
}

export function parseVariation(text: ByteString): Setting | undefined {
  const words = parseRecord(text, harfBuzz().hb_variation_from_string);
  return words && { tag: words[0], value: floatOfBits(words[1]) };
}

export function variationText({ tag, value }: Setting): ByteString {
  return formatRecord([tag, bitsOfFloat(value)], harfBuzz().hb_variation_to_string);
}
