import { RandomStream } from "../../core/random.js";
import { mp } from "../state.js";
import { FRACTION_HALF, FRACTION_ONE, fractionOf, timesFraction, UNITS } from "./arithmetic.js";
import { logarithm } from "./functions.js";

export interface Random {
  uniform(bound: number): number;
  normal(): number;
}

const LONG_LAG = 100;
const SHORT_LAG = 37;
const MODULUS = 1 << 30;
const difference = (first: number, second: number): number => (first - second) & (MODULUS - 1);

/** The lagged Fibonacci generator of The Art of Computer Programming, §3.6, which keeps 100 of every 1009 numbers. */
class PortableStream {
  private lags = new Int32Array(LONG_LAG);
  private batch: Int32Array = new Int32Array(0);
  private used = LONG_LAG;

  constructor(seed: number) {
    const polynomial = new Int32Array(2 * LONG_LAG - 1);
    for (let i = 0, value = (seed + 2) & (MODULUS - 2); i < LONG_LAG; i++) {
      polynomial[i] = value;
      value = 2 * value >= MODULUS ? 2 * value - MODULUS + 2 : 2 * value;
    }
    polynomial[1]++;
    const bits = seed & (MODULUS - 1);
    for (let round = 0; round < 32 - Math.clz32(bits) + 69; round++) {
      square(polynomial);
      if (round >= 30 || !((bits >> round) & 1)) continue;
      polynomial.copyWithin(1, 0, LONG_LAG)[0] = polynomial[LONG_LAG];
      polynomial[SHORT_LAG] = difference(polynomial[SHORT_LAG], polynomial[LONG_LAG]);
    }
    this.lags = this.lags.map((_, i) => polynomial[(i + SHORT_LAG) % LONG_LAG]);
    for (let warmUp = 0; warmUp < 10; warmUp++) this.generate(2 * LONG_LAG - 1);
  }

  private generate(count: number): void {
    const run = new Int32Array(count + LONG_LAG);
    run.set(this.lags);
    for (let i = LONG_LAG; i < run.length; i++) run[i] = difference(run[i - LONG_LAG], run[i - SHORT_LAG]);
    this.lags = run.slice(count);
    this.batch = run;
  }

  next(): number {
    if (this.used === LONG_LAG) {
      this.generate(1009);
      this.used = 0;
    }
    return this.batch[this.used++] / MODULUS;
  }
}

function square(polynomial: Int32Array): void {
  for (let i = LONG_LAG - 1; i > 0; i--) {
    polynomial[2 * i] = polynomial[i];
    polynomial[2 * i - 1] = 0;
  }
  for (let i = 2 * LONG_LAG - 2; i >= LONG_LAG; i--)
    for (const lower of [i - LONG_LAG + SHORT_LAG, i - LONG_LAG])
      polynomial[lower] = difference(polynomial[lower], polynomial[i]);
}

function doubleRandom(seed: number): Random {
  const coarse = new RandomStream(seed, FRACTION_ONE);
  let fine: PortableStream | undefined;
  return {
    uniform(bound: number): number {
      fine ??= new PortableStream(seed);
      return bound * fine.next() + 0;
    },
    normal(): number {
      for (;;) {
        const numerator = timesFraction(1.7155277699214135, coarse.nextFraction() - FRACTION_HALF);
        const denominator = coarse.nextFraction();
        if (Math.abs(numerator) >= denominator) continue;
        const ratio = fractionOf(numerator, denominator);
        if ((8.317766166719343 * 256 - logarithm(denominator)) / 64 >= ratio * ratio) return ratio;
      }
    },
  };
}

export function seedRandom(seed: number): void {
  if (!mp.isScaled) {
    mp.random = doubleRandom(seed);
    return;
  }
  const stream = new RandomStream(seed);
  mp.random = {
    uniform: (bound) => (stream.uniform(bound * UNITS) + 0) / UNITS,
    normal: () => (stream.normal() + 0) / UNITS,
  };
}
