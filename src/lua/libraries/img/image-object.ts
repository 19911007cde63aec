/** The userdata of `img`. Copies have their own size and transform, and share everything else. */
import { fromBuffer, toBuffer } from "../../../core/bytes.js";
import { RUNNING, round } from "../../../core/scaled.js";
import { type Dimensions, type Image, ImageState, newImage, type PageBox } from "../../../pdf/images/index.js";
import {
  asString,
  integerOrZero,
  isNumber,
  isTruthy,
  LuaTable,
  type LuaValue,
  lua,
  numberValue,
  runtimeError,
  Userdata,
} from "../../runtime/api.js";
import { parseDimension } from "../dimensions.js";
import { epdfFileName } from "../epdf/index.js";

export const PAGE_BOXES: PageBox[] = ["none", "media", "crop", "bleed", "trim", "art"];

const TEXT_FIELDS = {
  filename: "fileName",
  visiblefilename: "visibleFileName",
  userpassword: "userPassword",
  ownerpassword: "ownerPassword",
} as const;
const FLAG_FIELDS = { nolength: "omitLength", notype: "omitType", nobbox: "omitBoundingBox" } as const;

export class ImageObject extends Userdata {
  size: Dimensions = { width: RUNNING, height: RUNNING, depth: RUNNING };
  transform = 0;

  constructor(readonly shared = { image: newImage(), users: 0, keepsOpen: false }) {
    super();
    shared.users++;
  }

  get image(): Image {
    return this.shared.image;
  }

  get metatable(): LuaTable | undefined {
    return lua.registry.get("image.meta") as LuaTable | undefined;
  }

  scaledCopy(factor: number): ImageObject {
    const copy = new ImageObject(this.shared);
    for (const side of ["width", "height", "depth"] as const) {
      if (this.size[side] !== RUNNING) copy.size[side] = round(this.size[side] * factor);
    }
    copy.transform = this.transform;
    return copy;
  }
}

function isSide(key: LuaValue): key is keyof Dimensions {
  return key === "width" || key === "height" || key === "depth";
}

function isKeyOf<Fields extends object>(fields: Fields, key: LuaValue): key is keyof Fields & string {
  return typeof key === "string" && Object.hasOwn(fields, key);
}

export function getImageField({ image, size, transform, shared }: ImageObject, key: LuaValue): LuaValue {
  if (isSide(key)) return size[key] === RUNNING ? undefined : size[key];
  if (isKeyOf(TEXT_FIELDS, key)) return image[TEXT_FIELDS[key]] || undefined;
  if (isKeyOf(FLAG_FIELDS, key)) return image[FLAG_FIELDS[key]];
  const { xOrigin, yOrigin, xSize, ySize } = image;
  if (key === "bbox")
    return new LuaTable([...(image.boundingBox ?? [xOrigin, yOrigin, xOrigin + xSize, yOrigin + ySize])]);
  if (key === "stream") return (image.type === "stream" && image.content && fromBuffer(image.content)) || undefined;
  const fields = {
    transform,
    keepopen: shared.keepsOpen,
    ref_count: shared.users,
    filepath: image.path,
    attr: image.attributes || undefined,
    page: image.pageName || image.page,
    pages: image.pageCount,
    pagebox: image.pageBox,
    xsize: image.rotation & 1 ? ySize : xSize,
    ysize: image.rotation & 1 ? xSize : ySize,
    xres: image.xResolution,
    yres: image.yResolution,
    rotation: image.rotation,
    orientation: image.orientation,
    colorspace: image.colorSpace || undefined,
    colordepth: image.colorDepth || undefined,
    imagetype: image.type,
    objnum: image.objectNumber || undefined,
    index: image.index || -1,
  };
  return isKeyOf(fields, key) ? fields[key] : undefined;
}

function refuse(key: string, need: string): never {
  throw runtimeError(`img.${key} needs ${need}`);
}

function toDimension(value: LuaValue): number | undefined {
  if (isNumber(value)) return Math.floor(numberValue(value) + 0.5) | 0;
  return typeof value === "string" ? parseDimension(value) : undefined;
}

function toBoundingBox(value: LuaValue): number[] {
  if (!(value instanceof LuaTable)) refuse("bbox", "table value");
  if (value.length() !== 4) throw runtimeError("img.bbox table must have exactly 4 elements");
  return [1, 2, 3, 4].map(
    (i) => toDimension(value.get(i)) ?? refuse("bbox table", "integer value or dimension string elements"),
  );
}

function toPageBox(value: LuaValue): PageBox {
  if (isNumber(value)) return PAGE_BOXES[integerOrZero(value)] ?? "media";
  if (value !== undefined && typeof value !== "string") refuse("pagebox", "string, number or nil value");
  return PAGE_BOXES.find((name) => name === value) ?? "media";
}

/** The fields that are fixed once the file has been read. */
const SOURCE_SETTERS = {
  attr({ image }: ImageObject, value: LuaValue): void {
    image.attributes = value === undefined || typeof value === "string" ? value : refuse("attr", "string or nil value");
  },
  page({ image }: ImageObject, value: LuaValue): void {
    if (typeof value !== "string" && !isNumber(value)) refuse("page", "integer or string value");
    image.pageName = typeof value === "string" ? value : undefined;
    image.page = typeof value === "string" ? 0 : integerOrZero(value);
  },
  colorspace({ image }: ImageObject, value: LuaValue): void {
    image.colorSpace =
      value === undefined || isNumber(value) ? integerOrZero(value) : refuse("colorspace", "integer or nil value");
  },
  pagebox({ image }: ImageObject, value: LuaValue): void {
    image.pageBox = toPageBox(value);
  },
  keepopen({ shared }: ImageObject, value: LuaValue): void {
    // LuaTeX names the wrong field here.
    shared.keepsOpen = typeof value === "boolean" ? value : refuse("bbox", "boolean value");
  },
  bbox({ image }: ImageObject, value: LuaValue): void {
    image.boundingBox = toBoundingBox(value);
  },
  stream({ image }: ImageObject, value: LuaValue): void {
    image.content = toBuffer(asString(value) ?? "");
    image.type = "stream";
  },
};

/** Other keys are ignored, as in LuaTeX. */
export function setImageField(object: ImageObject, key: LuaValue, value: LuaValue): void {
  const { image } = object;
  if (key === "stream" && image.fileName !== undefined)
    throw runtimeError("img.stream can't be used with image.filename");
  if (image.state !== ImageState.New && (isKeyOf(TEXT_FIELDS, key) || isKeyOf(SOURCE_SETTERS, key))) {
    throw runtimeError(`img.${key} is now read-only`);
  }
  if (isSide(key)) {
    object.size[key] = toDimension(value ?? RUNNING) ?? refuse(key, "integer or nil value or dimension string");
  } else if (key === "transform")
    object.transform = isNumber(value) ? integerOrZero(value) : refuse(key, "integer value");
  else if (isKeyOf(FLAG_FIELDS, key)) image[FLAG_FIELDS[key]] = isTruthy(value);
  else if (isKeyOf(SOURCE_SETTERS, key)) SOURCE_SETTERS[key](object, value);
  else if (isKeyOf(TEXT_FIELDS, key) && image.type !== "stream") {
    image[TEXT_FIELDS[key]] = typeof value === "string" ? value : (epdfFileName(value) ?? refuse(key, "string value"));
  }
}
