/** A small seeded generator (a Weyl sequence through a multiply-and-shift mixer), for random documents. */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 0x2c1b3c6d);
  }

  /** From 0 up to 1. */
  fraction() {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    const remixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((remixed ^ (remixed >>> 15)) >>> 0) / 2 ** 32;
  }

  /** Both bounds included. */
  integer(lowest, highest) {
    return lowest + Math.floor(this.fraction() * (highest - lowest + 1));
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(choices) {
    return choices[this.integer(0, choices.length - 1)];
  }

  /** A TeX dimension between two numbers of points. */
  dimen(lowest, highest) {
    return `${(lowest + this.fraction() * (highest - lowest)).toFixed(3)}pt`;
  }

  /** Joins from `fewest` to `most` results of `make`. */
  several(fewest, most, make, separator = "") {
    return Array.from({ length: this.integer(fewest, most) }, (_, i) => make(i)).join(separator);
  }
}
