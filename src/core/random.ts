/** The random numbers of METAFONT, which pdfTeX and LuaTeX share: a lagged Fibonacci generator of 28-bit fractions. */
import { scaleRounded } from "./scaled.js";

const FRACTION_ONE = 1 << 28;
const LONG_LAG = 55;
const SHORT_LAG = 24;

/** 2^27 times the logarithm of 1 / (1 - 2^-k). */
export const stepLogarithm = (k: number): number => (k >= 28 ? 1 : Math.round(-(2 ** 27) * Math.log1p(-(2 ** -k))));

/** 2^24 times the logarithm of a positive scaled value, with METAFONT's rounding. */
export function scaledLogarithm(value: number): number {
  const top = 4 * FRACTION_ONE;
  let rest = value;
  let doublings = 0;
  for (; rest < top; rest *= 2) doublings++;
  let logarithm = 1302456860 - doublings * 93032639 + Math.trunc((6581195 - doublings * 48782) / 65536);
  for (let k = 2; rest > top + 4; ) {
    let step = Math.trunc((rest - 1) / 2 ** k) + 1;
    for (; rest < top + step; k++) step = (step + 1) >> 1;
    logarithm += stepLogarithm(k);
    rest -= step;
  }
  return Math.trunc(logarithm / 8);
}

export class RandomStream {
  private readonly fractions = new Int32Array(LONG_LAG);
  private index = 0;

  /** MetaPost's double system runs the same generator with a smaller `modulus`. */
  constructor(
    readonly seed: number,
    private readonly modulus = FRACTION_ONE,
  ) {
    let previous = Math.abs(seed);
    while (previous >= modulus) previous = Math.floor(previous / 2);
    for (let i = 0, value = 1; i < LONG_LAG; i++) {
      this.fractions[(i * 21) % LONG_LAG] = value;
      [previous, value] = [value, this.wrap(previous - value)];
    }
    for (let warmUp = 0; warmUp < 3; warmUp++) this.refill();
  }

  private wrap(value: number): number {
    return value < 0 ? value + this.modulus : value;
  }

  private refill(): void {
    const { fractions } = this;
    for (let i = 0; i < LONG_LAG; i++)
      fractions[i] = this.wrap(fractions[i] - fractions[(i + LONG_LAG - SHORT_LAG) % LONG_LAG]);
    this.index = LONG_LAG - 1;
  }

  nextFraction(): number {
    if (this.index === 0) this.refill();
    else this.index--;
    return this.fractions[this.index];
  }

  /** From 0 up to, but without, `bound`, with the sign of `bound`. */
  uniform(bound: number): number {
    const value = scaleRounded(bound, this.nextFraction(), FRACTION_ONE);
    return value === bound ? 0 : value;
  }

  /** A scaled value with mean 0 and deviation 1, by the ratio method. */
  normal(): number {
    for (;;) {
      const numerator = scaleRounded(112429, this.nextFraction() - FRACTION_ONE / 2, FRACTION_ONE);
      const denominator = this.nextFraction();
      if (Math.abs(numerator) >= denominator) continue;
      const ratio = scaleRounded(numerator, FRACTION_ONE, denominator);
      if (1024 * (139548960 - scaledLogarithm(denominator)) >= ratio * ratio) return ratio;
    }
  }
}
