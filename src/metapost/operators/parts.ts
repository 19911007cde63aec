/** The operators that take pairs, colours, transforms and pictures apart. A picture answers for its first item. */
import { reportError, showValue } from "../errors.js";
import { corner, Path } from "../geometry/path.js";
import { circularPen } from "../geometry/pen.js";
import { copyNumeric } from "../linear.js";
import { ColorModel, emptyPicture, type Item, isPainted, isShape, mapPicture, Picture } from "../picture.js";
import { mp } from "../state.js";
import { PART_NAMES, release, Tuple, Type, type Value } from "../values.js";
import { predicate, type UnaryFunction } from "./unary.js";

type Reader = (item: Item | undefined, picture: Picture) => Value;

const MODEL_NAMES: Record<ColorModel, string> = { 1: "marking", 3: "grey", 5: "rgb", 7: "cmyk", 9: "defaulted" };

const ofPicture =
  (read: Reader): UnaryFunction =>
  (operand) =>
    operand instanceof Picture ? read(operand.at(0), operand) : undefined;

export function takePart(tuple: Tuple, index: number): Value {
  const part = copyNumeric(tuple.parts[index]);
  release(tuple);
  return part;
}

function part(name: string, read: Reader): UnaryFunction {
  const fromPicture = ofPicture(read);
  return (operand) => {
    if (!(operand instanceof Tuple)) return fromPicture(operand);
    const index = PART_NAMES[operand.type].indexOf(name);
    return index < 0 ? undefined : takePart(operand, index);
  };
}

function colorComponent(name: string, model: ColorModel, index: number): Reader {
  const black = name === "blackpart" ? 1 : 0;
  return (item, picture) => {
    if (item && !isPainted(item)) return 0;
    const actual = item?.color.model ?? ColorModel.Default;
    if (item && actual === model) return item.color.components[index];
    if (item && actual === ColorModel.Default && Math.trunc(mp.internals.defaultcolormodel.value) === model)
      return black;
    showValue(picture);
    reportError(
      `Wrong picture color model: ${name} of ${MODEL_NAMES[actual]} object`,
      "You can only ask for the redpart, greenpart, bluepart of a rgb object,\n" +
        "the cyanpart, magentapart, yellowpart or blackpart of a cmyk object, \n" +
        "or the greypart of a grey object. No mixing and matching, please.",
    );
    return black;
  };
}

function colorModelOf(item: Item | undefined): number {
  if (!isPainted(item)) return 0;
  return item.color.model === ColorModel.Default ? mp.internals.defaultcolormodel.value : item.color.model;
}

function dashOf(item: Item | undefined): Picture {
  if (!isShape(item) || !item.dash) return emptyPicture();
  return mapPicture(item.dash.picture, [0, 0, item.dash.scale, 0, 0, item.dash.scale]);
}

const startsWith = (kind: Item["kind"]): UnaryFunction =>
  predicate((operand) => operand instanceof Picture && operand.at(0)?.kind === kind);

export function partFunctions(): Record<string, UnaryFunction> {
  const grey = ofPicture(colorComponent("greypart", ColorModel.Grey, 0));
  const functions: Record<string, UnaryFunction> = {
    greypart: (operand) => (typeof operand === "number" ? operand : grey(operand)),
    colormodel: ofPicture(colorModelOf),
    textpart: ofPicture((item) => (item?.kind === "text" ? item.text : "")),
    fontpart: ofPicture((item) => (item?.kind === "text" ? item.font.name : "")),
    prescriptpart: ofPicture((item) => (isPainted(item) && item.prescript) || ""),
    postscriptpart: ofPicture((item) => (isPainted(item) && item.postscript) || ""),
    pathpart: ofPicture((item) => (item && "path" in item ? item.path : new Path([corner({ x: 0, y: 0 })], false))),
    penpart: ofPicture((item) => (isShape(item) && item.pen) || circularPen(0)),
    dashpart: ofPicture(dashOf),
    filled: startsWith("fill"),
    stroked: startsWith("outline"),
    textual: startsWith("text"),
    clipped: startsWith("start_clip"),
    bounded: startsWith("start_bounds"),
  };
  for (const [i, name] of PART_NAMES[Type.Transform].entries())
    functions[name] = part(name, (item) => (item?.kind === "text" ? item.matrix[i] : 0));
  for (const [i, name] of PART_NAMES[Type.Color].entries())
    functions[name] = part(name, colorComponent(name, ColorModel.Rgb, i));
  for (const [i, name] of PART_NAMES[Type.CmykColor].entries())
    functions[name] = part(name, colorComponent(name, ColorModel.Cmyk, i));
  return functions;
}
