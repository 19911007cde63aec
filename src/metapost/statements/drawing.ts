/** `addto`, `clip` and `setbounds`. */
import { dashPatternOf } from "../dashes.js";
import { describeTokens } from "../display.js";
import { complain, replace } from "../errors.js";
import { Path } from "../geometry/path.js";
import { circularPen, Pen } from "../geometry/pen.js";
import { type Color, ColorModel, DEFAULT_COLOR, type Item, isPainted, isShape, newShape, Picture } from "../picture.js";
import { mp } from "../state.js";
import { advance } from "../syntax/expansion.js";
import { nextExpression, scanExpression } from "../syntax/expressions.js";
import { isAt } from "../syntax/input.js";
import { promotePair } from "../syntax/paths.js";
import { scanPrimary } from "../syntax/primaries.js";
import { Command, type Token } from "../syntax/tokens.js";
import { release, resolve, Tuple, TYPE_NAMES, Type, typeName, type Value } from "../values.js";
import { findTarget } from "./equations.js";

const NO_CHANGE = "So I'll not change anything just now.";
const NO_COLOR: Color = { model: ColorModel.None, components: [] };

/** Gives the items with the option applied, or nothing if the value has the wrong type. */
type Option = (items: Item[], value: Value) => Item[] | undefined;

function colorOf(value: Value): Color | undefined {
  const limit = (part: unknown): number => (typeof part === "number" ? Math.min(Math.max(part, 0), 1) : 0);
  if (typeof value === "boolean") return value ? DEFAULT_COLOR : NO_COLOR;
  if (typeof value === "number") return { model: ColorModel.Grey, components: [limit(value)] };
  if (!(value instanceof Tuple) || (value.type !== Type.Color && value.type !== Type.CmykColor)) return undefined;
  return { model: value.type === Type.Color ? ColorModel.Rgb : ColorModel.Cmyk, components: value.parts.map(limit) };
}

function withColor(model?: ColorModel): Option {
  return (items, value) => {
    const color = colorOf(value);
    if (!color || (model && color.model !== model)) return undefined;
    release(value);
    return items.map((item) => (isPainted(item) ? { ...item, color } : item));
  };
}

/** Scripts go to the first painted item alone. Later ones enclose earlier ones. */
function withScript(field: "prescript" | "postscript"): Option {
  return (items, script) => {
    if (typeof script !== "string") return undefined;
    const index = items.findIndex(isPainted);
    const item = items[index];
    if (script === "" || !isPainted(item)) return items;
    const lines = field === "prescript" ? [script, item.prescript] : [item.postscript, script];
    return items.with(index, { ...item, [field]: lines.filter((line) => line !== undefined).join("\r") });
  };
}

function dashed(items: Item[], picture: Value): Item[] | undefined {
  if (!(picture instanceof Picture)) return undefined;
  if (!items.some((item) => item.kind === "outline")) return items;
  picture.dashes ??= dashPatternOf(picture);
  const dash = picture.dashes && { picture, scale: 1 };
  return items.map((item) => (item.kind === "outline" ? { ...item, dash } : item));
}

function withPen(items: Item[], pen: Value): Item[] | undefined {
  return pen instanceof Pen ? items.map((item) => (isShape(item) ? { ...item, pen } : item)) : undefined;
}

/** Each option with the type that it wants. */
export const WITH_OPTIONS: Record<string, [Option, string]> = {
  withpen: [withPen, "pen"],
  dashed: [dashed, "picture"],
  withprescript: [withScript("prescript"), "string"],
  withpostscript: [withScript("postscript"), "string"],
  withcolor: [withColor(), "color"],
  withrgbcolor: [withColor(ColorModel.Rgb), "color"],
  withcmykcolor: [withColor(ColorModel.Cmyk), "cmykcolor"],
  withgreyscale: [withColor(ColorModel.Grey), "numeric"],
  withoutcolor: [withColor(), ""],
};

function scanOptions(plain: Item[]): Item[] {
  let items = plain;
  while (isAt(Command.WithOption)) {
    const { keyword } = mp.token;
    const { 0: apply, 1: type } = WITH_OPTIONS[keyword];
    advance();
    const value = type !== "" && scanExpression();
    items =
      apply(items, value) ??
      replace(
        value,
        items,
        "Improper type",
        `Next time say \`${keyword} <known ${type} expression>';\nI'll ignore the bad \`with' clause and look for another.`,
      );
  }
  return items;
}

function scanTarget(mark: Command): Token[] | undefined {
  advance();
  const target = scanPrimary(mark);
  if (typeof target === "object" && target.type === Type.Target) return target.name;
  return replace(
    target,
    undefined,
    "Not a suitable variable",
    `At this point I needed to see the name of a picture variable.
(Or perhaps you have indeed presented me with one; I might
have missed it, if it wasn't followed by the proper token.)
${NO_CHANGE}`,
  );
}

function changePicture(name: Token[], change: (picture: Picture) => Picture): void {
  const variable = findTarget(name);
  if (!variable) return;
  const picture =
    variable.value === undefined && variable.type >= Type.Transform ? undefined : resolve(variable.currentValue());
  if (picture instanceof Picture) variable.value = change(picture);
  else {
    const type =
      picture !== undefined ? typeName(picture) : variable.type === Type.Known ? "numeric" : TYPE_NAMES[variable.type];
    complain(
      `Variable ${describeTokens(name, 1000)} is the wrong type(${type})`,
      `I was looking for a "known" picture variable.\n${NO_CHANGE}`,
    );
  }
}

function refuse(value: Value, statement: string, type: string): undefined {
  return replace(
    value,
    undefined,
    `Improper \`${statement}'`,
    `This expression should have specified a known ${type}.\n${NO_CHANGE}`,
  );
}

function checkPath(value: Value, statement: string, mustBeCyclic: boolean): Path | undefined {
  if (!(value instanceof Path)) return refuse(value, statement, "path");
  if (value.isCyclic || !mustBeCyclic) return value;
  complain("Not a cycle", `That contour should have ended with \`..cycle' or \`&cycle'.\n${NO_CHANGE}`);
  return undefined;
}

function scanAddition(): Item[] {
  const { keyword } = mp.token;
  const value = nextExpression();
  if (keyword === "also") return value instanceof Picture ? value.items : (refuse(value, "addto", "picture") ?? []);
  const path = checkPath(promotePair(value), "addto", keyword === "contour");
  if (!path) return [];
  return [keyword === "contour" ? newShape("fill", path, undefined) : newShape("outline", path, circularPen(0))];
}

export function addTo(): void {
  const name = scanTarget(Command.ThingToAdd);
  if (!name) return;
  const items = scanOptions(scanAddition());
  changePicture(name, (picture) => picture.plus(items));
}

export function enclose(kind: "clip" | "bounds"): void {
  const name = scanTarget(Command.To);
  if (!name) return;
  const value = nextExpression();
  changePicture(name, (picture) => {
    const path = checkPath(value, "clip", true);
    return path ? new Picture([{ kind: `start_${kind}`, path }, ...picture.items, { kind: `stop_${kind}` }]) : picture;
  });
}
