/** PDF source for the document's dictionaries and arrays. */
import type { ByteString } from "../../core/bytes.js";
import { fixedPoint, reference } from "../syntax.js";
import { content, toUnits } from "./content.js";

/** A part that is empty, or a false condition, is left out. */
type Part = ByteString | 0 | false | undefined;

export function entries(...parts: Part[]): ByteString {
  let joined = "";
  for (const part of parts) if (part) joined = joined === "" ? part : `${joined} ${part}`;
  return joined;
}

export function dictionary(...parts: Part[]): ByteString {
  return `<< ${entries(...parts, ">>")}`;
}

/** The entry `/key` that refers to an object, if there is one. */
export function referenceEntry(key: string, objectNumber: number | undefined): ByteString {
  return objectNumber ? `/${key} ${reference(objectNumber)}` : "";
}

export function referenceArray(objectNumbers: readonly number[]): ByteString {
  return `[ ${objectNumbers.map(reference).join(" ")} ]`;
}

export function bigPoints(length: number): ByteString {
  return fixedPoint(toUnits(length), content.digits);
}

export function chunksOf<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}
