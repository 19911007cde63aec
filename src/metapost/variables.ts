/** Variables with their suffixes and subscripts, and the groups that save them. */
import type { ByteString } from "../core/bytes.js";
import { type Cell, makeIndependent } from "./linear.js";
import { formatNumber } from "./numbers/arithmetic.js";
import { trace } from "./printing.js";
import { type Internal, mp } from "./state.js";
import type { Macro } from "./syntax/macros.js";
import { Command, Token } from "./syntax/tokens.js";
import { PART_NAMES, release, Tuple, type TupleType, Type, Unknown, type Value } from "./values.js";

/** The `[]` of declarations, which stands for every subscript. */
export const ANY_SUBSCRIPT = new Token("[]", Command.Tag, undefined);

export type Suffix = Token | number;

export class Variable {
  /** `Type.Known` stands for numeric. */
  type = Type.Undefined;
  /** Made on first use. */
  value: Value | undefined = undefined;
  macro: Macro | undefined = undefined;
  children: Map<Suffix, Variable> | undefined = undefined;
  isSaved = false;

  constructor(
    readonly parent: Variable | undefined,
    readonly suffix: Suffix,
  ) {}

  child(suffix: Suffix): Variable {
    this.children ??= new Map();
    let child = this.children.get(suffix);
    if (!child) this.children.set(suffix, (child = new Variable(this, suffix)));
    return child;
  }

  /** The children with subscripts, in rising order. */
  elements(): Variable[] {
    const children = [...(this.children?.values() ?? [])].filter(({ suffix }) => typeof suffix === "number");
    return children.sort((first, second) => (first.suffix as number) - (second.suffix as number));
  }

  attributes(): Variable[] {
    return [...(this.children?.values() ?? [])].filter(({ suffix }) => typeof suffix !== "number");
  }

  forgetValue(): void {
    if (this.value !== undefined) release(this.value);
    this.value = undefined;
  }

  reset(): void {
    this.forgetValue();
    this.type = Type.Undefined;
    this.macro = undefined;
  }

  clear(): void {
    if (this.children && mp.dependents) {
      for (const element of this.elements()) element.clear();
      this.reset();
      for (const attribute of this.attributes()) attribute.clear();
    } else this.reset();
    this.children = undefined;
  }

  private newCell(partName: string): Cell {
    const cell = makeIndependent();
    cell.owner = this;
    cell.partName = partName;
    return cell;
  }

  currentValue(): Value {
    if (this.value !== undefined) return this.value;
    if (this.type === Type.Known) this.value = this.newCell("");
    else if (this.type < Type.Transform) this.value = new Unknown(this.type, this);
    else {
      const cells = PART_NAMES[this.type as TupleType].toReversed().map((name) => this.newCell(name));
      this.value = new Tuple(this.type as TupleType, cells.reverse());
    }
    return this.value;
  }
}

export function rootOf(symbol: Token): Variable {
  symbol.meaning ??= new Variable(undefined, symbol);
  return symbol.meaning as Variable;
}

export const genericSuffix = (token: Token): Token => (token.command === Command.Number ? ANY_SUBSCRIPT : token);

/** Finds or makes a variable, with the type that was declared for its kind. There is none beneath a macro. */
export function findVariable(name: readonly Token[]): Variable | undefined {
  if (name[0].command !== Command.Tag) return undefined;
  let variable = rootOf(name[0]);
  let generic = variable;
  for (let i = 1; i < name.length && !generic.macro; i++) {
    const token = name[i];
    const isSubscript = token.command === Command.Number;
    const isGeneric = variable === generic && !isSubscript;
    variable = variable.child(isSubscript ? (token.meaning as number) : token);
    generic = isGeneric ? variable : generic.child(genericSuffix(token));
  }
  if (generic.macro) return undefined;
  if (variable.type === Type.Undefined) {
    if (generic.type === Type.Undefined) generic.type = Type.Known;
    variable.type = generic.type;
  }
  return variable;
}

/** Visits every existing variable that a declared name stands for. */
export function forEachMatch(variable: Variable, suffixes: Token[], visit: (match: Variable) => void): void {
  if (suffixes.length === 0) return visit(variable);
  const [suffix, ...rest] = suffixes;
  if (suffix === ANY_SUBSCRIPT) for (const element of variable.elements()) forEachMatch(element, rest, visit);
  const child = variable.children?.get(suffix);
  if (child) forEachMatch(child, rest, visit);
}

export function clearSymbol(symbol: Token): void {
  if (symbol.command === Command.Tag) (symbol.meaning as Variable | undefined)?.clear();
  symbol.define(Command.Tag, undefined);
}

export function saveSymbol(symbol: Token): void {
  if (mp.restorers.length === 0) return clearSymbol(symbol);
  const { command, meaning, isOuter } = symbol;
  if (meaning instanceof Variable) meaning.isSaved = true;
  symbol.define(Command.Tag, undefined);
  mp.restorers.push(() => {
    if (mp.internals.tracingrestores.value > 0) trace(`{restoring ${symbol.name}}`);
    clearSymbol(symbol);
    symbol.define(command, meaning);
    symbol.isOuter = isOuter;
    if (meaning instanceof Variable) meaning.isSaved = false;
  });
}

export const formatInternal = (value: number | ByteString): ByteString =>
  typeof value === "number" ? formatNumber(value) : value;

export function saveInternal(internal: Internal): void {
  if (mp.restorers.length === 0) return;
  const { value } = internal;
  mp.restorers.push(() => {
    if (mp.internals.tracingrestores.value > 0) trace(`{restoring ${internal.name}=${formatInternal(value)}}`);
    internal.value = value;
  });
}

export function beginGroup(): void {
  mp.restorers.push(undefined);
}

export function endGroup(): void {
  for (let restore = mp.restorers.pop(); restore; restore = mp.restorers.pop()) restore();
}
