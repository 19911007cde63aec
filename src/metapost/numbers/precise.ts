/**
 * Elementary functions rounded to the nearest double, as the C library's nearly always are. JavaScript's are often one
 * unit off, and the double system prints all 17 digits. The work is done in pairs of doubles (Dekker, 1971).
 */

/** The unevaluated sum `high + low`. */
interface Wide {
  readonly high: number;
  readonly low: number;
}

const wide = (high: number, low = 0): Wide => ({ high, low });
const ONE = wide(1);
const HALF_PI = wide(Math.PI / 2, 6.123233995736766e-17);
const LN2 = wide(Math.LN2, 2.3190468138462996e-17);

function plus(first: Wide, second: Wide): Wide {
  const sum = first.high + second.high;
  const share = sum - first.high;
  const error = first.high - (sum - share) + (second.high - share) + first.low + second.low;
  const high = sum + error;
  return wide(high, error - (high - sum));
}

function upperHalf(value: number): number {
  const spread = 134217729 * value;
  return spread - (spread - value);
}

function times(first: Wide, second: Wide): Wide {
  const high = first.high * second.high;
  const firstTop = upperHalf(first.high);
  const secondTop = upperHalf(second.high);
  const firstRest = first.high - firstTop;
  const secondRest = second.high - secondTop;
  const error = firstTop * secondTop - high + firstTop * secondRest + firstRest * secondTop + firstRest * secondRest;
  return wide(high, error + first.high * second.low + first.low * second.high);
}

const rounded = ({ high, low }: Wide): number => high + low;

const INVERSE_FACTORIALS: Wide[] = [];
for (let n = 0, factorial = 1; n < 24; factorial *= ++n) {
  const high = 1 / factorial;
  INVERSE_FACTORIALS.push(wide(high, rounded(plus(ONE, times(wide(-high), wide(factorial)))) * high));
}

/** The sum of power^k / (first + step·k)!. Only the leading terms need both doubles. */
function series(power: Wide, first: number, step: number): Wide {
  let n = 22 + first;
  let tail = 0;
  for (; n > 7; n -= step) tail = tail * power.high + INVERSE_FACTORIALS[n].high;
  let sum = wide(tail);
  for (; n >= 0; n -= step) sum = plus(times(sum, power), INVERSE_FACTORIALS[n]);
  return sum;
}

function wideCosineAndSine(radians: number): [Wide, Wide] {
  const quarters = Math.round(radians / HALF_PI.high);
  const rest = plus(wide(radians), times(HALF_PI, wide(-quarters)));
  const negate = ({ high, low }: Wide): Wide => wide(-high, -low);
  const power = negate(times(rest, rest));
  const cosine = series(power, 0, 2);
  const sine = times(series(power, 1, 2), rest);
  if (quarters & 1) return quarters & 2 ? [sine, negate(cosine)] : [negate(sine), cosine];
  return quarters & 2 ? [negate(cosine), negate(sine)] : [cosine, sine];
}

export function cosineAndSine(radians: number): [number, number] {
  if (radians === 0) return [1, radians];
  const { 0: cosine, 1: sine } = wideCosineAndSine(radians);
  return [rounded(cosine), rounded(sine)];
}

/** One Newton step from JavaScript's answer. */
export function arcTangent(y: number, x: number): number {
  const guess = Math.atan2(y, x);
  if (x === 0 || y === 0) return guess;
  const { 0: cosine, 1: sine } = wideCosineAndSine(guess);
  const miss = rounded(plus(times(wide(y), cosine), times(wide(-x), sine)));
  return guess + (miss / (x * cosine.high + y * sine.high) || 0);
}

function wideExponential(value: number): Wide {
  const doublings = Math.round(value / Math.LN2);
  return times(series(plus(wide(value), times(LN2, wide(-doublings))), 0, 1), wide(2 ** doublings));
}

export function naturalExponential(value: number): number {
  return Math.abs(value) < 600 ? rounded(wideExponential(value)) : Math.exp(value);
}

export function naturalLogarithm(value: number): number {
  const guess = Math.log(value);
  if (!(Math.abs(guess) < 600)) return guess;
  return guess + rounded(plus(times(wide(value), wideExponential(-guess)), wide(-1)));
}
