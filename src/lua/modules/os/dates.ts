/** `os.date` and `os.time`, in the C locale. */
import {
  argumentError,
  checkInteger,
  checkTable,
  type Hash,
  index,
  type LuaResult,
  LuaTable,
  type LuaValue,
  optionalString,
  runtimeError,
  setIndex,
  toInteger,
} from "../../runtime/api.js";

const DAY = 86_400_000;
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const MONTHS = "January February March April May June July August September October November December";
const COMPOSITES: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  x: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  n: "\n",
  t: "\t",
};

function unrepresentable(): unknown {
  return runtimeError("time result cannot be represented in this installation");
}

function dayOfYear(clock: Date): number {
  const newYear = new Date(clock).setUTCMonth(0, 1);
  return Math.round((clock.getTime() - newYear) / DAY);
}

function standardOffset(instant: Date): number {
  return -Math.max(...[0, 6].map((month) => new Date(new Date(instant).setMonth(month)).getTimezoneOffset()));
}

class Moment {
  /** Minutes east of Greenwich. */
  private readonly offset: number;
  /** Its UTC fields are what the wall clock shows. */
  private readonly clock: Date;

  constructor(
    private readonly instant: Date,
    private readonly isUniversal: boolean,
  ) {
    if (Number.isNaN(instant.getTime())) throw unrepresentable();
    this.offset = isUniversal ? 0 : -instant.getTimezoneOffset();
    this.clock = new Date(instant.getTime() + this.offset * 60_000);
  }

  fields(): Hash {
    const { clock } = this;
    return {
      year: clock.getUTCFullYear(),
      month: clock.getUTCMonth() + 1,
      day: clock.getUTCDate(),
      hour: clock.getUTCHours(),
      min: clock.getUTCMinutes(),
      sec: clock.getUTCSeconds(),
      wday: clock.getUTCDay() + 1,
      yday: dayOfYear(clock) + 1,
      isdst: !this.isUniversal && this.offset > standardOffset(this.instant),
    };
  }

  private zoneName(): string {
    if (this.isUniversal) return "GMT";
    const names = ["en-US", "en-GB"].map((locale) =>
      this.instant.toLocaleTimeString(locale, { timeZoneName: "short" }).split(" ").at(-1),
    );
    return names.find((name) => /^[A-Z]+$/.test(name ?? "")) ?? this.convert("z");
  }

  /** The conversions that are a number of two digits. */
  private twoDigits(letter: string): number | undefined {
    const { clock } = this;
    const sinceMonday = (clock.getUTCDay() + 6) % 7;
    const numbers: Record<string, number> = {
      C: clock.getUTCFullYear() / 100,
      y: clock.getUTCFullYear() % 100,
      m: clock.getUTCMonth() + 1,
      d: clock.getUTCDate(),
      H: clock.getUTCHours(),
      I: clock.getUTCHours() % 12 || 12,
      M: clock.getUTCMinutes(),
      S: clock.getUTCSeconds(),
      U: (dayOfYear(clock) + 7 - clock.getUTCDay()) / 7,
      W: (dayOfYear(clock) + 7 - sinceMonday) / 7,
      V: dayOfYear(this.thursday()) / 7 + 1,
      g: this.thursday().getUTCFullYear() % 100,
    };
    return numbers[letter];
  }

  /** An ISO week belongs to the year of its Thursday. */
  private thursday(): Date {
    return new Date(this.clock.getTime() + (3 - ((this.clock.getUTCDay() + 6) % 7)) * DAY);
  }

  private convert(letter: string): string {
    if (letter in COMPOSITES) return this.format(COMPOSITES[letter]);
    if (letter === "Z") return this.zoneName();
    const pad = (value: number, width = 2): string => String(Math.floor(value)).padStart(width, "0");
    const number = this.twoDigits(letter);
    if (number !== undefined) return pad(number);
    const { clock, offset } = this;
    const weekday = WEEKDAYS.split(" ")[clock.getUTCDay()];
    const month = MONTHS.split(" ")[clock.getUTCMonth()];
    const others: Record<string, string | number> = {
      A: weekday,
      a: weekday.slice(0, 3),
      B: month,
      b: month.slice(0, 3),
      e: String(clock.getUTCDate()).padStart(2),
      G: this.thursday().getUTCFullYear(),
      j: pad(dayOfYear(clock) + 1, 3),
      p: clock.getUTCHours() < 12 ? "AM" : "PM",
      u: clock.getUTCDay() || 7,
      w: clock.getUTCDay(),
      Y: clock.getUTCFullYear(),
      z: `${offset < 0 ? "-" : "+"}${pad(Math.abs(offset) / 60)}${pad(Math.abs(offset) % 60)}`,
      "%": "%",
    };
    return String(others[letter]);
  }

  format(template: string): string {
    const conversion = /%([aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%]|E[cCxXyY]|O[deHImMSuUVwWy])?/g;
    return template.replace(conversion, (_, name: string | undefined, at: number) => {
      if (name === undefined) throw argumentError(1, `invalid conversion specifier '${template.slice(at)}'`);
      return this.convert(name.slice(-1));
    });
  }
}

export function date(givenTemplate: LuaValue, seconds: LuaValue): LuaResult {
  const whole = optionalString(givenTemplate, 1, "%c");
  const template = whole.replace(/^!/, "");
  const moment = new Moment(
    new Date(seconds === undefined ? Date.now() : checkInteger(seconds, 2) * 1000),
    template !== whole,
  );
  return template === "*t" ? new LuaTable(undefined, moment.fields()) : moment.format(template);
}

function field(table: LuaTable, name: string, fallback?: number): number {
  const given = index(table, name) ?? fallback;
  if (given === undefined) throw runtimeError(`field '${name}' missing in date table`);
  const value = Number(toInteger(given));
  if (Number.isNaN(value)) throw runtimeError(`field '${name}' is not an integer`);
  if (Math.abs(value) >= 2 ** 30) throw runtimeError(`field '${name}' is out-of-bound`);
  return value;
}

export function time(given: LuaValue): LuaResult {
  if (given === undefined) return Math.floor(Date.now() / 1000);
  const table = checkTable(given, 1);
  const seconds = field(table, "sec", 0) + 60 * field(table, "min", 0) + 3600 * field(table, "hour", 12);
  const [day, month, year] = ["day", "month", "year"].map((name) => field(table, name));
  const instant = new Date(2000, 0, 1, 12);
  instant.setFullYear(year, month - 1, day);
  instant.setHours(0, 0, seconds);
  const isSummer = index(table, "isdst");
  if (isSummer !== undefined) {
    const assumedOffset = standardOffset(instant) + (isSummer === false ? 0 : 60);
    instant.setTime(instant.getTime() - (instant.getTimezoneOffset() + assumedOffset) * 60_000);
  }
  for (const [name, value] of Object.entries(new Moment(instant, false).fields())) setIndex(table, name, value);
  return instant.getTime() / 1000;
}
