/**
 * Unknown numerics and linear equations. A dependent cell is a linear form in independent cells, with fractions as
 * coefficients; a proto-dependent one has plain numbers, for when they grow. Every such cell is on one list, so that a
 * solved equation reaches them all. Which variable is eliminated, and each rounding, are METAFONT's.
 */
import { describeCell, describeForm } from "./display.js";
import { checkOverflow, reportError } from "./errors.js";
import {
  checkedSum,
  compareProducts,
  divide,
  EPSILON,
  FRACTION_ONE,
  formatNumber,
  fractionOf,
  multiply,
  roundFraction,
  timesFraction,
  truncate,
  warningLimit,
} from "./numbers/arithmetic.js";
import { trace } from "./printing.js";
import { mp } from "./state.js";
import { Type } from "./values.js";
import type { Variable } from "./variables.js";

export interface Term {
  readonly variable: Cell;
  readonly coefficient: number;
}

type FormType = Type.Dependent | Type.ProtoDependent;

export class Cell {
  /** Later independent cells have higher serials. Terms are sorted by falling serial. */
  serial = 0;
  /** An independent cell stands for 2^scale times its variable. */
  scale = 0;
  owner: Variable | undefined = undefined;
  partName = "";
  newer: Cell | undefined = undefined;
  older: Cell | undefined = undefined;

  constructor(
    public type: Type.Known | FormType | Type.Independent,
    /** Never changed in place, so copies share it. */
    public terms: readonly Term[],
    public constant: number,
  ) {}
}

export type Numeric = number | Cell;

const NO_TERMS: readonly Term[] = [];
const coefficientBound = (): number => truncate((7 / 3) * FRACTION_ONE);

/** Coefficients below this count as zero. */
function threshold(type: Type): number {
  if (type === Type.Dependent) return mp.isScaled ? 2685 * EPSILON : 0.04096;
  return mp.isScaled ? 8 * EPSILON : 0.000122;
}

export function settle(value: Numeric): Numeric {
  return typeof value !== "number" && value.type === Type.Known ? value.constant : value;
}

export function enlist(cell: Cell): Cell {
  cell.older = mp.dependents;
  if (cell.older) cell.older.newer = cell;
  mp.dependents = cell;
  return cell;
}

function delist(cell: Cell): void {
  if (cell.newer) cell.newer.older = cell.older;
  else if (mp.dependents === cell) mp.dependents = cell.older;
  if (cell.older) cell.older.newer = cell.newer;
  cell.newer = cell.older = undefined;
}

export function forEachDependent(visit: (cell: Cell) => void): void {
  for (let cell = mp.dependents; cell; ) {
    const { older } = cell;
    visit(cell);
    cell = older;
  }
}

export function makeIndependent(cell = new Cell(Type.Independent, NO_TERMS, 0)): Cell {
  cell.type = Type.Independent;
  cell.serial = ++mp.lastSerial;
  cell.scale = 0;
  return cell;
}

/** A form of the same value that is not on the list. */
export function formOf(value: Numeric): Cell {
  if (typeof value === "number") return new Cell(Type.Dependent, NO_TERMS, value);
  if (value.type === Type.Known) return formOf(value.constant);
  if (value.type !== Type.Independent) return new Cell(value.type, value.terms, value.constant);
  if (value.scale > 28) return formOf(0);
  return new Cell(Type.Dependent, [{ variable: value, coefficient: FRACTION_ONE / 2 ** value.scale }], 0);
}

export function copyNumeric(value: Numeric): Numeric {
  if (typeof value === "number") return value;
  const form = formOf(value);
  return form.terms.length === 0 ? form.constant : enlist(form);
}

function newTerm(variable: Cell, coefficient: number): Term {
  if (Math.abs(coefficient) >= coefficientBound()) mp.overgrown.add(variable);
  return { variable, coefficient };
}

/** Adds `factor` times `addend` to `form`; without a factor, `addend` itself, which must be of the same type. */
export function addForm(form: Cell, addend: Cell, factor?: number): void {
  const least = threshold(form.type);
  const product = addend.type === Type.Dependent ? timesFraction : multiply;
  const own = form.terms;
  const terms: Term[] = [];
  let i = 0;
  for (const term of addend.terms) {
    const { variable } = term;
    while (i < own.length && own[i].variable.serial > variable.serial) terms.push(own[i++]);
    const added = factor === undefined ? term.coefficient : product(factor, term.coefficient);
    if (i < own.length && own[i].variable === variable) {
      const sum = own[i++].coefficient + added;
      if (Math.abs(sum) >= least) terms.push(newTerm(variable, sum));
    } else if (factor === undefined) terms.push(term);
    else if (Math.abs(added) > least / 2) terms.push(newTerm(variable, added));
  }
  while (i < own.length) terms.push(own[i++]);
  form.terms = terms;
  const scale = form.type === Type.Dependent ? timesFraction : multiply;
  form.constant = checkedSum(form.constant, factor === undefined ? addend.constant : scale(addend.constant, factor));
}

function mapCoefficients(form: Cell, type: FormType, change: (coefficient: number) => number): void {
  const least = threshold(type) / 2;
  const terms: Term[] = [];
  for (const term of form.terms) {
    const coefficient = change(term.coefficient);
    if (Math.abs(coefficient) > least) terms.push(newTerm(term.variable, coefficient));
  }
  form.terms = terms;
  form.type = type;
}

export function makeProtoDependent(form: Cell): void {
  if (form.type === Type.Dependent) mapCoefficients(form, Type.ProtoDependent, (value) => divide(value, FRACTION_ONE));
}

function largestCoefficient(form: Cell): number {
  return form.terms.reduce((most, term) => Math.max(most, Math.abs(term.coefficient)), 0);
}

/** Ends an operation on a listed form, which may have lost all its terms. */
export function finishForm(form: Cell): Numeric {
  if (form.terms.length === 0) {
    delist(form);
    form.type = Type.Known;
  }
  rescaleOvergrown();
  return settle(form);
}

// The arithmetic below uses up its operands, which must be settled and not independent.

export function negate(value: Numeric): Numeric {
  if (typeof value === "number") return 0 - value;
  value.terms = value.terms.map(({ variable, coefficient }) => ({ variable, coefficient: -coefficient }));
  value.constant = 0 - value.constant;
  return value;
}

export function add(left: Numeric, right: Numeric): Numeric {
  if (typeof right === "number") {
    if (typeof left === "number") return checkedSum(left, right);
    left.constant = checkedSum(left.constant, right);
    return left;
  }
  if (typeof left === "number") return add(right, left);
  const areDependent = left.type === Type.Dependent && right.type === Type.Dependent;
  if (!areDependent || largestCoefficient(left) + largestCoefficient(right) >= coefficientBound())
    makeProtoDependent(right);
  addForm(right, left, left.type === right.type ? undefined : 1);
  delist(left);
  return finishForm(right);
}

export function subtract(left: Numeric, right: Numeric): Numeric {
  return add(left, negate(right));
}

/** Whether coefficients times `factor` over `divisor` no longer fit in fractions. */
function outgrowsFractions(form: Cell, factor: number, divisor: number): boolean {
  if (form.type !== Type.Dependent) return false;
  return (
    compareProducts(largestCoefficient(form), Math.abs(factor), coefficientBound() - EPSILON, Math.abs(divisor)) >= 0
  );
}

export function scale(value: Numeric, factor: number, isFraction = false): Numeric {
  const product = isFraction ? timesFraction : multiply;
  if (typeof value === "number") return product(value, factor);
  if (!isFraction && outgrowsFractions(value, factor, 1))
    mapCoefficients(value, Type.ProtoDependent, (coefficient) => timesFraction(factor, coefficient));
  else mapCoefficients(value, value.type as FormType, (coefficient) => product(factor, coefficient));
  value.constant = product(value.constant, factor);
  return finishForm(value);
}

export function shrink(value: Numeric, divisor: number): Numeric {
  if (typeof value === "number") return divide(value, divisor);
  if (!outgrowsFractions(value, 1, divisor))
    mapCoefficients(value, value.type as FormType, (coefficient) => divide(coefficient, divisor));
  else if (!mp.isScaled || Math.abs(divisor) < 8)
    mapCoefficients(value, Type.ProtoDependent, (coefficient) => divide(coefficient, divisor * FRACTION_ONE));
  else mapCoefficients(value, Type.ProtoDependent, (coefficient) => divide(roundFraction(coefficient), divisor));
  value.constant = divide(value.constant, divisor);
  return finishForm(value);
}

export function isWorthShowing(cell: Cell): boolean {
  return cell.owner !== undefined || cell.partName !== "" || mp.internals.tracingcapsules.value > 0;
}

const isTraced = (cell: Cell): boolean => mp.internals.tracingequations.value > 0 && isWorthShowing(cell);

function checkSize(value: number): void {
  if (Math.abs(value) < warningLimit() || mp.internals.warningcheck.value <= 0) return;
  reportError(
    `Value is too large (${formatNumber(value)})`,
    `The equation I just processed has given some variable a
value outside of the safetyp range. Continue and I'll try
to cope with that big value; but it might be dangerous.
(Set warningcheck:=0 to suppress this message.)`,
  );
}

function promoteIfKnown(cell: Cell): void {
  if (cell.terms.length > 0) return;
  delist(cell);
  cell.type = Type.Known;
  checkSize(cell.constant);
  if (isTraced(cell)) trace(`#### ${describeCell(cell)}=${formatNumber(cell.constant)}`);
}

/** Lets each overgrown variable stand for four times as much, which divides its coefficients by four. */
function rescaleOvergrown(): void {
  const { overgrown } = mp;
  if (overgrown.size === 0) return;
  forEachDependent((cell) => {
    cell.terms = cell.terms
      .map((term) => (overgrown.has(term.variable) ? { ...term, coefficient: truncate(term.coefficient / 4) } : term))
      .filter((term) => term.coefficient !== 0);
    promoteIfKnown(cell);
  });
  for (const variable of overgrown) variable.scale += 2;
  overgrown.clear();
}

/** Takes the term in `variable` out of a form, and gives its coefficient. */
function removeTerm(form: Cell, variable: Cell): number | undefined {
  const { terms } = form;
  let i = 0;
  while (i < terms.length && terms[i].variable.serial > variable.serial) i++;
  if (i === terms.length || terms[i].variable !== variable) return undefined;
  form.terms = terms.toSpliced(i, 1);
  return terms[i].coefficient;
}

/** Solves `form` = 0 for the variable with the largest coefficient. */
function eliminate(form: Cell): void {
  const { variable, coefficient: pivot } = form.terms.reduce((best, term) =>
    Math.abs(term.coefficient) > Math.abs(best.coefficient) ? term : best,
  );
  removeTerm(form, variable);
  form.constant = 0 - (form.type === Type.Dependent ? fractionOf : divide)(form.constant, pivot);
  mapCoefficients(form, Type.Dependent, (coefficient) => -fractionOf(coefficient, pivot));
  if (isTraced(variable)) trace(`## ${describeCell(variable, true)}=${describeForm(form)}`);
  forEachDependent((cell) => {
    const factor = removeTerm(cell, variable);
    if (factor === undefined) return;
    addForm(cell, form, factor);
    promoteIfKnown(cell);
  });
  const unit = 2 ** variable.scale;
  if (unit > 1) mapCoefficients(form, Type.Dependent, (coefficient) => truncate(coefficient / unit));
  variable.terms = form.terms;
  variable.constant = truncate(form.constant / unit);
  variable.type = form.terms.length > 0 ? Type.Dependent : Type.Known;
  if (variable.type === Type.Dependent) enlist(variable);
  else checkSize(variable.constant);
  rescaleOvergrown();
}

/** Makes both sides equal, and spends the left one. If no unknown is left in the equation, gives how far it is off. */
export function equateNumerics(left: Numeric, right: Numeric): number | undefined {
  const form = negate(formOf(left)) as Cell;
  if (typeof left !== "number" && left.type !== Type.Independent) releaseCell(left);
  const other = formOf(right);
  if (other.terms.length === 0) form.constant += other.constant;
  else {
    if (form.type === Type.Dependent && other.type === Type.ProtoDependent) {
      form.terms = form.terms.map((term) => ({ ...term, coefficient: roundFraction(term.coefficient) }));
      form.type = Type.ProtoDependent;
    }
    addForm(form, other, form.type === other.type ? undefined : 1);
    mp.overgrown.clear();
  }
  if (form.terms.length === 0) return form.constant;
  eliminate(form);
  return undefined;
}

/** When an independent cell goes, the cell that depends on it most becomes independent in its place. */
function retire(variable: Cell): void {
  const users: Term[] = [];
  forEachDependent((cell) => {
    const coefficient = removeTerm(cell, variable);
    if (coefficient !== undefined) users.push({ variable: cell, coefficient });
  });
  if (users.length === 0) return;
  const strongest = (type: Type): Term | undefined =>
    users.reduce<Term | undefined>(
      (best, user) =>
        user.variable.type === type && (!best || Math.abs(user.coefficient) > Math.abs(best.coefficient)) ? user : best,
      undefined,
    );
  const fine = strongest(Type.Dependent);
  const coarse = strongest(Type.ProtoDependent);
  const isFine = fine && Math.abs(truncate(fine.coefficient / FRACTION_ONE)) >= Math.abs(coarse?.coefficient ?? 0);
  const { variable: heir, coefficient: pivot } = (isFine ? fine : coarse) as Term;
  const form = formOf(heir);
  form.terms = [{ variable: heir, coefficient: isFine ? -FRACTION_ONE : -1 }, ...heir.terms];
  delist(heir);
  makeIndependent(heir);
  if (isTraced(variable)) {
    const lost = describeForm(new Cell(form.type, [{ variable, coefficient: -pivot }], 0));
    trace(`### ${lost}${isFine ? "=" : " = "}${describeForm(form)}`);
  }
  for (const { variable: user, coefficient } of users.reverse()) {
    if (user === heir) continue;
    const mustWiden = !isFine && user.type === Type.Dependent;
    if (mustWiden) makeProtoDependent(user);
    addForm(user, form, (isFine ? fractionOf : divide)(mustWiden ? roundFraction(coefficient) : coefficient, -pivot));
    promoteIfKnown(user);
  }
  rescaleOvergrown();
  checkOverflow();
}

export function releaseCell(cell: Cell): void {
  if (cell.type === Type.Independent) retire(cell);
  else delist(cell);
  cell.type = Type.Known;
}
