/** TeX's arithmetic, its ways of writing numbers, and its random numbers. */

import { reportError } from "../../../core/errors.js";
import { badness, MAX_INTEGER } from "../../../core/scaled.js";
import { romanNumeral } from "../../../tex/expansion/conversions.js";
import { randomStream, setRandomSeed } from "../../../tex/expansion/random-numbers.js";
import {
  argumentError,
  checkNumber,
  float,
  type Hash,
  isNumber,
  LuaTable,
  type LuaValue,
  numberOrZero,
  numberValue,
  runtimeError,
} from "../../runtime/api.js";
import { procedure, toDimension, toRounded, toWord } from "./arguments.js";

function roundToInteger(value: number): number {
  if (Math.abs(value + 0.5) <= MAX_INTEGER) return Math.floor(value + 0.5) | 0;
  reportError(
    "Number too big",
    "I can only go up to 2147483647='17777777777=7FFFFFFF,",
    "so I'm using that number instead of yours.",
  );
  return value > 0 ? MAX_INTEGER : -MAX_INTEGER;
}

function scale(subject: LuaValue, givenFactor: LuaValue): LuaValue {
  const factor = checkNumber(givenFactor, 2);
  if (isNumber(subject)) return roundToInteger(numberValue(subject) * factor);
  if (!(subject instanceof LuaTable)) return undefined;
  const scaled = new LuaTable();
  // LuaTeX means to scale the values that are numbers, but tests the keys.
  subject.forEach((value, key) => {
    scaled.set(key, isNumber(key) ? roundToInteger(numberOrZero(value) * factor) : value);
  });
  return scaled;
}

function checkRounded(value: LuaValue): number {
  if (!isNumber(value)) throw runtimeError("argument must be a number");
  return toRounded(value);
}

/** Lua 5.2's `math.random` on TeX's generator. */
function random(...bounds: LuaValue[]): LuaValue {
  const fraction = randomStream().uniform(MAX_INTEGER) / MAX_INTEGER;
  if (bounds.length === 0) return float(fraction);
  if (bounds.length > 2) throw runtimeError("wrong number of arguments");
  const lowest = bounds.length === 2 ? checkNumber(bounds[0], 1) : 1;
  const highest = checkNumber(bounds.at(-1), bounds.length);
  if (lowest > highest) throw argumentError(bounds.length, "interval is empty");
  return float(Math.floor(fraction * (highest - lowest + 1)) + lowest);
}

const seed = procedure((value) => setRandomSeed(checkRounded(value)));

export const numberFunctions: Hash = {
  round: (value) => roundToInteger(numberOrZero(value)),
  scale,
  sp(value) {
    const dimension = toDimension(value);
    if (dimension === undefined) throw runtimeError("argument must be a string or a number");
    return dimension;
  },
  badness: (excess, flexibility) => badness(toWord(excess), toWord(flexibility)),
  number: (value) => String(toWord(value)),
  romannumeral: (value) => romanNumeral(toWord(value)),
  uniformdeviate: (bound) => String(randomStream().uniform(toWord(bound))),
  uniform_rand: (bound) => randomStream().uniform(checkRounded(bound)),
  normal_rand: () => randomStream().normal(),
  init_rand: seed,
  lua_math_randomseed: seed,
  lua_math_random: random,
};
