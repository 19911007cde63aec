/** Figures and their objects, as Lua sees them. */
import { warn } from "../../../core/errors.js";
import type { Figure, FigureObject, FigureShape } from "../../../metapost/figure.js";
import type { Knot, Path } from "../../../metapost/geometry/path.js";
import type { Pen } from "../../../metapost/geometry/pen.js";
import type { Instance } from "../../../metapost/instance.js";
import type { strokeGeometry } from "../../../metapost/output/stroke.js";
import type { Text } from "../../../metapost/picture.js";
import {
  addressOf,
  checkUserdata,
  float,
  type LuaResult,
  LuaTable,
  type LuaValue,
  optionalNumber,
  registerMetatable,
  Userdata,
} from "../../runtime/api.js";

export const metatables: Partial<Record<"job" | "figure" | "object", LuaTable>> = {};

const FIELDS: Record<FigureObject["kind"], string> = {
  fill: "type path htap pen color linejoin miterlimit prescript postscript",
  outline: "type path pen color linejoin miterlimit linecap dash prescript postscript",
  text: "type text dsize font color width height depth transform prescript postscript",
  special: "type prescript",
  start_clip: "type path",
  start_bounds: "type path",
  stop_clip: "type",
  stop_bounds: "type",
};

export const floats = (values: readonly number[]): LuaTable => new LuaTable(values.map(float));

function knotTable({ x, y, leftX, leftY, rightX, rightY }: Knot): LuaTable {
  return new LuaTable(undefined, {
    x_coord: float(x),
    y_coord: float(y),
    left_x: float(leftX),
    left_y: float(leftY),
    right_x: float(rightX),
    right_y: float(rightY),
  });
}

function pathTable({ knots, isCyclic }: Path): LuaTable {
  const tables = knots.map(knotTable);
  if (!isCyclic) {
    tables[0].setString("left_type", "endpoint");
    tables[tables.length - 1].setString("right_type", "endpoint");
  }
  return new LuaTable(tables);
}

function penTable({ knots, isElliptical }: Pen): LuaTable {
  return new LuaTable(knots.map(knotTable), isElliptical ? { type: "elliptical" } : undefined);
}

function shapeField({ kind, htap, pen, style, dash }: FigureShape, key: LuaValue): LuaValue {
  switch (key) {
    case "htap":
      return htap && pathTable(htap);
    case "pen":
      return pen && penTable(pen);
    case "linejoin":
      return float(style.join);
    case "linecap":
      return kind === "outline" ? float(style.cap) : undefined;
    case "miterlimit":
      return float(style.miterLimit);
    case "dash":
      return dash && new LuaTable(undefined, { offset: float(dash.offset), dashes: floats(dash.lengths) });
    default:
      return undefined;
  }
}

function textField(object: Text, key: LuaValue): LuaValue {
  if (key === "width" || key === "height" || key === "depth") return float(object[key]);
  if (key === "transform") return floats([0, 1, 2, 4, 3, 5].map((i) => object.matrix[i]));
  if (key === "dsize") return float(object.font.designSize / 2 ** 20);
  return key === "font" ? object.font.name : key === "text" ? object.text : undefined;
}

class GraphicObject extends Userdata {
  constructor(readonly object: FigureObject) {
    super();
  }

  get metatable(): LuaTable | undefined {
    return metatables.object;
  }

  override getField(key: LuaValue): LuaValue {
    const { object } = this;
    if (key === "type") return object.kind;
    if (key === "path") return "path" in object ? pathTable(object.path) : undefined;
    if (key === "prescript") return "prescript" in object ? object.prescript : undefined;
    if (!("color" in object)) return undefined;
    if (key === "postscript") return object.postscript;
    if (key === "color") return floats(object.color.components);
    return object.kind === "text" ? textField(object, key) : shapeField(object, key);
  }
}

class FigureHandle extends Userdata {
  constructor(
    readonly instance: Instance,
    readonly figure: Figure,
  ) {
    super();
  }

  get metatable(): LuaTable | undefined {
    return metatables.figure;
  }
}

export const wrapFigure = (instance: Instance, figure: Figure): Userdata => new FigureHandle(instance, figure);

const checkObject = (value: LuaValue): GraphicObject => checkUserdata(value, 1, GraphicObject, "MPlib.gr");
const checkFigure = (value: LuaValue): FigureHandle => checkUserdata(value, 1, FigureHandle, "MPlib.fig");
const wrapObjects = (objects: FigureObject[]): LuaTable =>
  new LuaTable(objects.map((object) => new GraphicObject(object)));

export const fieldsOf = (value: LuaValue): LuaTable => new LuaTable(FIELDS[checkObject(value).object.kind].split(" "));

export function penInfo(value: LuaValue, measure: typeof strokeGeometry): LuaValue {
  const { object } = checkObject(value);
  if (!("pen" in object) || !object.pen) return undefined;
  const { width, matrix } = measure(object.path, object.pen);
  const [tx, ty, sx, ry, rx, sy] = matrix.map((entry, i) =>
    float((i === 2 || i === 5) && Math.abs(entry) < 0.0001 ? 0.0001 : entry),
  );
  return new LuaTable(undefined, { width: float(width), rx, sx, sy, ry, tx, ty });
}

const setting = (value: LuaValue, position: number): number => Math.trunc(optionalNumber(value, position, -1));

export function registerFigureTypes(): void {
  const reading =
    (read: (figure: Figure) => LuaValue): ((value: LuaValue) => LuaValue) =>
    (value) =>
      read(checkFigure(value).figure);
  metatables.object = registerMetatable("MPlib.gr", {
    __index: (object, key) => checkObject(object).getField(key),
    __tostring: (object) => `<object ${addressOf(checkObject(object))}>`,
  });
  metatables.figure = registerMetatable("MPlib.fig", {
    __tostring: (figure) => `<figure ${addressOf(checkFigure(figure))}>`,
    objects: reading((figure) => wrapObjects(figure.objects.splice(0))),
    copy_objects: reading((figure) => wrapObjects(figure.objects)),
    boundingbox: reading((figure) => floats(figure.box)),
    filename: reading((figure) => figure.fileName),
    width: reading((figure) => float(figure.width)),
    height: reading((figure) => float(figure.height)),
    depth: reading((figure) => float(figure.depth)),
    italcorr: reading((figure) => float(figure.italicCorrection)),
    charcode: reading((figure) => float(figure.code)),
    postscript(value: LuaValue, prologues: LuaValue, procset: LuaValue): LuaResult {
      const { instance, figure } = checkFigure(value);
      return instance.postScript(figure, setting(prologues, 2), setting(procset, 3));
    },
    svg(value: LuaValue, prologues: LuaValue): LuaResult {
      const { instance, figure } = checkFigure(value);
      return instance.svg(figure, setting(prologues, 2));
    },
    png(): LuaResult {
      warn("mplib", "png backend not available.");
      return undefined;
    },
  });
  metatables.figure.setString("__index", metatables.figure);
}
