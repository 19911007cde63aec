/**
 * The values of expressions. Known values never change and are shared freely. A value with an unknown numeric part has
 * one owner, which passes it on or calls `release`; anyone else takes a `copy`.
 */
import type { ByteString } from "../core/bytes.js";
import type { Path } from "./geometry/path.js";
import type { Pen } from "./geometry/pen.js";
import { type Cell, copyNumeric, type Numeric, releaseCell, settle } from "./linear.js";
import type { Picture } from "./picture.js";
import type { Internal } from "./state.js";
import type { Token } from "./syntax/tokens.js";
import type { Variable } from "./variables.js";

export const enum Type {
  Undefined,
  Vacuous,
  Target,
  Unknown,
  Boolean,
  String,
  Pen,
  Path,
  Picture,
  Transform,
  Color,
  CmykColor,
  Pair,
  Known,
  Dependent,
  ProtoDependent,
  Independent,
}

export const TYPE_NAMES = [
  ...["undefined", "vacuous", "token list", "unknown", "boolean", "string", "pen", "path", "picture", "transform"],
  ...["color", "cmykcolor", "pair", "known numeric", "dependent", "proto-dependent", "independent"],
];

export type TupleType = Type.Transform | Type.Color | Type.CmykColor | Type.Pair;

export const PART_NAMES: Record<TupleType, string[]> = {
  [Type.Transform]: ["xpart", "ypart", "xxpart", "xypart", "yxpart", "yypart"],
  [Type.Color]: ["redpart", "greenpart", "bluepart"],
  [Type.CmykColor]: ["cyanpart", "magentapart", "yellowpart", "blackpart"],
  [Type.Pair]: ["xpart", "ypart"],
};

export class Tuple {
  isKnown = false;

  constructor(
    readonly type: TupleType,
    readonly parts: Numeric[],
  ) {
    this.refresh();
  }

  /** Takes note of the parts that equations have determined. */
  refresh(): void {
    const { parts } = this;
    let isKnown = true;
    for (let i = 0; i < parts.length; i++)
      if (typeof parts[i] !== "number" && typeof (parts[i] = settle(parts[i])) !== "number") isKnown = false;
    this.isKnown = isKnown;
  }
}

export type KnownTuple = Tuple & { parts: number[] };

/** An unknown boolean, string, pen, path or picture. An equation ties it to another, or to its value. */
export class Unknown {
  readonly type = Type.Unknown;
  equal: Value | undefined = undefined;

  constructor(
    readonly wanted: Type,
    readonly variable: Variable,
  ) {}
}

/** What stands before `:=`, or after `addto`, `clip` and `setbounds`. */
export interface Target {
  readonly type: Type.Target;
  readonly name: Token[];
  readonly internal: Internal | undefined;
}

export const VACUOUS = { type: Type.Vacuous } as const;

export type Value =
  number | boolean | ByteString | Cell | Tuple | Unknown | Path | Pen | Picture | Target | typeof VACUOUS;

export function typeOf(value: Value): Type {
  if (typeof value === "object") return value.type;
  return typeof value === "number" ? Type.Known : typeof value === "string" ? Type.String : Type.Boolean;
}

export function typeName(value: Value): string {
  return value instanceof Unknown ? `unknown ${TYPE_NAMES[value.wanted]}` : TYPE_NAMES[typeOf(value)];
}

export const isNumeric = (value: Value): value is Numeric => typeOf(value) >= Type.Known;
export const isPair = (value: Value): value is Tuple => value instanceof Tuple && value.type === Type.Pair;
export const isKnownTuple = (value: Value): value is KnownTuple => value instanceof Tuple && value.isKnown;
export const isKnownPair = (value: Value): value is KnownTuple => isPair(value) && value.isKnown;
export const pair = (x: number, y: number): Tuple => new Tuple(Type.Pair, [x, y]);

/** Numerics, pairs and colours: what can be added and multiplied. */
export const isVector = (value: Value): value is Numeric | Tuple => typeOf(value) >= Type.Color;

/** The value as the equations so far have left it. */
export function resolve(value: Value): Value {
  if (typeof value !== "object") return value;
  if (value instanceof Tuple) {
    if (!value.isKnown) value.refresh();
    return value;
  }
  if (value.type === Type.Known) return value.constant;
  return value.type === Type.Unknown && value.equal !== undefined ? resolve(value.equal) : value;
}

/** Whether the value has cells, and so an owner. */
export function isLive(value: Value): value is Cell | Tuple {
  return typeof value === "object" && (value instanceof Tuple ? !value.isKnown : value.type >= Type.Known);
}

export function copy(original: Value): Value {
  const value = resolve(original);
  if (!isLive(value)) return value;
  if (!(value instanceof Tuple)) return copyNumeric(value);
  return new Tuple(value.type, value.parts.toReversed().map(copyNumeric).reverse());
}

export function release(value: Value): void {
  if (!isLive(value)) return;
  if (value instanceof Tuple) value.parts.forEach(release);
  else releaseCell(value);
}

export function hasIndependentPart(value: Value): boolean {
  return (
    isLive(value) && (value instanceof Tuple ? value.parts.some(hasIndependentPart) : value.type === Type.Independent)
  );
}
