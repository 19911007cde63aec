/** The `mplib` library. The interpreter is a bundle of its own, loaded by the first `mplib.new`. */
import { loadCachedBundle } from "../../../core/load-on-demand.js";
import type { KnotSpecification } from "../../../metapost/geometry/solve.js";
import type { Instance, Result } from "../../../metapost/instance.js";
import type { Value } from "../../../metapost/values.js";
import {
  addressOf,
  asString,
  checkInteger,
  checkString,
  checkUserdata,
  float,
  type Hash,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  numberValue,
  registerLazyLibrary,
  registerMetatable,
  toNumber,
  Userdata,
} from "../../runtime/api.js";
import { fieldsOf, floats, metatables, penInfo, registerFigureTypes, wrapFigure } from "./figures.js";
import { createHost, readOptions } from "./host.js";

type Bundle = typeof import("../../../metapost/metapost.entry.js");

const loaded: { bundle?: Bundle } = {};
const interpreter = (): Bundle => (loaded.bundle ??= loadCachedBundle<Bundle>("metapost"));

class Job extends Userdata {
  /** `finish` takes the instance away. */
  constructor(public instance: Instance | undefined) {
    super();
  }

  get metatable(): LuaTable | undefined {
    return metatables.job;
  }
}

const checkJob = (job: LuaValue): Job => checkUserdata(job, 1, Job, "MPlib.meta");

function resultTable(instance: Instance, { terminal, log, figures, status }: Result): LuaTable {
  const fig = figures.length > 0 ? new LuaTable(figures.map((figure) => wrapFigure(instance, figure))) : undefined;
  const table = new LuaTable();
  for (const [key, value] of Object.entries({ term: terminal || undefined, log: log || undefined, fig, status }))
    table.setString(key, value);
  return table;
}

function valueNamed(job: LuaValue, name: LuaValue): Value | undefined {
  return checkJob(job).instance?.valueNamed(asString(name) ?? "");
}

function getNumeric(job: LuaValue, name: LuaValue): LuaResult {
  const value = valueNamed(job, name);
  return float(typeof value === "number" ? value : 0);
}

function getPath(job: LuaValue, name: LuaValue): LuaResult {
  const path = valueNamed(job, name);
  if (typeof path !== "object" || !("isCyclic" in path)) return NONE;
  const knots = path.knots.map(({ x, y, leftX, leftY, rightX, rightY }) =>
    floats([x, y, leftX, leftY, rightX, rightY]),
  );
  return new LuaTable(knots, { cycle: path.isCyclic });
}

function characterDimension(dimension: number): (job: LuaValue, font: LuaValue, code: LuaValue) => LuaResult {
  return (job, font, code) =>
    float(checkJob(job).instance?.characterDimension(checkString(font, 2), checkInteger(code, 3), dimension) ?? 0);
}

function specificationOf(knot: LuaTable): KnotSpecification {
  return (field) => {
    const value = toNumber(knot.getString(field));
    return value === undefined ? undefined : numberValue(value);
  };
}

function solvePath(...args: LuaValue[]): LuaResult {
  if (args.length !== 3) return [false, "Wrong number of arguments"];
  const [job, list, isCyclic] = args;
  const { instance } = checkJob(job);
  const knots = list instanceof LuaTable ? Array.from({ length: list.length() }, (_, i) => list.getInteger(i + 1)) : [];
  if (
    !instance ||
    knots.length === 0 ||
    typeof isCyclic !== "boolean" ||
    !knots.every((knot) => knot instanceof LuaTable)
  )
    return [false, "Wrong argument types"];
  const path = instance.solvePath(knots.map(specificationOf), isCyclic);
  if (typeof path === "string") return [false, path];
  path.knots.forEach(({ leftX, leftY, rightX, rightY }, i) => {
    for (const setting of ["left_tension", "right_tension", "left_curl", "right_curl", "direction_x", "direction_y"])
      knots[i].setString(setting, undefined);
    knots[i].assign({
      left_x: float(leftX),
      left_y: float(leftY),
      right_x: float(rightX),
      right_y: float(rightY),
      left_type: isCyclic || i > 0 ? "explicit" : "endpoint",
      right_type: i < path.length ? "explicit" : "endpoint",
    });
  });
  return true;
}

function jobMethods(): Hash {
  return {
    execute(...args: LuaValue[]): LuaResult {
      const instance = args.length === 2 ? checkJob(args[0]).instance : undefined;
      const chunk = asString(args[1]);
      return instance && chunk !== undefined ? resultTable(instance, instance.execute(chunk)) : undefined;
    },
    finish(value: LuaValue): LuaResult {
      const job = checkJob(value);
      const { instance } = job;
      job.instance = undefined;
      return instance && resultTable(instance, instance.execute(undefined));
    },
    statistics(job: LuaValue): LuaResult {
      const { instance } = checkJob(job);
      return instance && new LuaTable(undefined, instance.statistics());
    },
    char_width: characterDimension(0),
    char_height: characterDimension(1),
    char_depth: characterDimension(2),
    solve_path: solvePath,
    get_numeric: getNumeric,
    get_number: getNumeric,
    get_boolean: (job, name) => valueNamed(job, name) === true,
    get_string(job: LuaValue, name: LuaValue): LuaResult {
      const value = valueNamed(job, name);
      return typeof value === "string" ? value : "";
    },
    get_path: getPath,
  };
}

export function openMplib(): void {
  registerLazyLibrary("mplib", (library) => {
    const methods = jobMethods();
    metatables.job = registerMetatable("MPlib.meta", {
      ...methods,
      __tostring: (job) => `<MP ${addressOf(checkJob(job))}>`,
    });
    metatables.job.setString("__index", metatables.job);
    registerFigureTypes();
    library.assign({
      ...methods,
      new(settings: LuaValue): LuaResult {
        const table = settings instanceof LuaTable ? settings : new LuaTable();
        const options = readOptions(table);
        return new Job(new (interpreter().Instance)(createHost(table), options));
      },
      version: () => interpreter().VERSION,
      fields: fieldsOf,
      pen_info: (object) => penInfo(object, interpreter().strokeGeometry),
    });
  });
}
