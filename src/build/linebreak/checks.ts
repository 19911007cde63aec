/** Checks of a caller's arguments, which also convert them to the engine's units. */
import { type GlueSpec, glueSpec, Order } from "../../core/glue.js";
import { MAX_DIMEN, type Scaled, UNITY } from "../../core/scaled.js";
import type { GlueSize } from "./api.js";

/** By `Order`. */
export const ORDER_NAMES = [undefined, "fi", "fil", "fill", "filll"] as const;

export function reject(name: string, expected: string, value: unknown): never {
  const kind = Array.isArray(value) ? "an array" : typeof value === "object" && value ? "an object" : undefined;
  const shown = kind ?? (typeof value === "string" ? JSON.stringify(value) : String(value));
  throw new (Number.isFinite(value) ? RangeError : TypeError)(`${name} must be ${expected}, not ${shown}`);
}

export function checkLength(points: unknown, name: string): Scaled {
  const scaled = typeof points === "number" ? Math.round(points * UNITY) : Number.NaN;
  return Math.abs(scaled) <= MAX_DIMEN ? scaled | 0 : reject(name, "a length in points, smaller than 16384", points);
}

export function checkInteger(value: unknown, name: string): number {
  return typeof value === "number" && value === (value | 0) ? value | 0 : reject(name, "a 32-bit integer", value);
}

export function checkObject(value: unknown, name: string): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) reject(name, "an object", value);
}

export function checkKeys(value: object, name: string, known: readonly string[]): void {
  checkObject(value, name);
  for (const key in value) {
    if (!known.includes(key)) throw new TypeError(`"${key}" is not known in ${name}; there are ${known.join(", ")}`);
  }
}

export function checkOrder(name: GlueSize["stretchOrder"]): Order {
  if (name === undefined) return Order.Normal;
  const order = ORDER_NAMES.indexOf(name);
  return order > 0 ? order : reject("stretchOrder", '"fi", "fil", "fill" or "filll"', name);
}

export function checkGlue(glue: GlueSize, name: string): GlueSpec {
  checkKeys(glue, name, ["width", "stretch", "shrink", "stretchOrder"]);
  const part = (key: "width" | "stretch" | "shrink"): Scaled => checkLength(glue[key] ?? 0, `${name}.${key}`);
  return glueSpec(part("width"), part("stretch"), part("shrink"), checkOrder(glue.stretchOrder));
}

export function glueInPoints({ width, stretch, shrink, stretchOrder }: GlueSpec): GlueSize {
  const size = { width: width / UNITY, stretch: stretch / UNITY, shrink: shrink / UNITY };
  return stretchOrder === Order.Normal ? size : { ...size, stretchOrder: ORDER_NAMES[stretchOrder] };
}
