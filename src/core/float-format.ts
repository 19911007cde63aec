/** Doubles as C's `printf` writes them. */

export function powerOfTwo(exponent: number): number {
  return exponent < 31 ? 1 << exponent : 2 ** exponent;
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

function formatSpecial(value: number): string {
  // The NaN that x86 makes of 0/0 has its sign bit set.
  if (Number.isNaN(value)) return "-nan";
  return value < 0 ? "-inf" : "inf";
}

/** JavaScript rounds an exact tie away from zero, and C to even. Takes all the digits of a possible tie. */
function isTieToRoundDown(digits: string, kept: number): boolean {
  return /^50*$/.test(digits.slice(kept)) && Number(digits[digits[kept - 1] === "." ? kept - 2 : kept - 1]) % 2 === 0;
}

/** C's `%.Nf`. */
export function formatFixed(value: number, precision: number): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const sign = isNegative(value) ? "-" : "";
  const size = Math.abs(value);
  if (size >= 1e21) return sign + BigInt(size) + (precision > 0 ? `.${"0".repeat(precision)}` : "");
  // A tie is an odd multiple of 2^-(precision + 1).
  if (precision < 100 && (size * powerOfTwo(precision + 1)) % 2 === 1) {
    const digits = size.toFixed(precision + 1);
    if (isTieToRoundDown(digits, digits.length - 1)) return sign + digits.slice(0, precision > 0 ? -1 : -2);
  }
  return sign + size.toFixed(precision);
}

/** C's `%.Ne`. */
export function formatExponent(value: number, precision: number): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const size = Math.abs(value);
  let [digits, exponent] = size.toExponential(precision).split("e");
  if (precision < 99 && size.toExponential(precision + 1).includes("5e")) {
    const [exact, exactExponent] = size.toExponential(100).split("e");
    if (isTieToRoundDown(exact, precision + 2)) {
      digits = exact.slice(0, precision > 0 ? precision + 2 : 1);
      exponent = exactExponent;
    }
  }
  return `${isNegative(value) ? "-" : ""}${digits}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** C's `%.Ng`. */
export function formatGeneral(value: number, precision: number, keepZeros: boolean): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const digits = Math.max(precision, 1);
  if (!keepZeros && digits <= 15 && Math.abs(value) >= 1e-4) {
    const shortest = `${value}`;
    if (shortest.length <= digits && Math.abs(value) < 1e15) return shortest;
  }
  const scientific = formatExponent(value, digits - 1);
  const exponent = Number(scientific.slice(scientific.indexOf("e") + 1));
  const text =
    exponent < -4 || exponent >= digits ? scientific : formatFixed(value, Math.min(digits - 1 - exponent, 100));
  return keepZeros || !text.includes(".") ? text : text.replace(/\.?0*(e|$)/, "$1");
}
