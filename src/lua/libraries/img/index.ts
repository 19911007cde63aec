import { warn } from "../../../core/errors.js";
import { type NodeId, Rule, RuleKind } from "../../../core/nodes/index.js";
import { RUNNING } from "../../../core/scaled.js";
import {
  copyImageObject,
  registerImage,
  resolveImageSize,
  saveImageSize,
  scanImageFile,
  writeImageNow,
} from "../../../pdf/document/images.js";
import { pdfDocument } from "../../../pdf/document/state.js";
import { ImageState } from "../../../pdf/images/index.js";
import { requirePdfOutput, warnUnlessPdfOutput } from "../../../tex/backend/output-file.js";
import { newResourceRule } from "../../../tex/backend/resources.js";
import { appendNode } from "../../../tex/nest.js";
import {
  addressOf,
  checkUserdata,
  type Hash,
  integerOrZero,
  isNumber,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  numberOrZero,
  registerLazyLibrary,
  registerMetatable,
  runtimeError,
} from "../../runtime/api.js";
import { wrapNode } from "../node/userdata.js";
import { getImageField, ImageObject, PAGE_BOXES, setImageField } from "./image-object.js";

const FIELD_NAMES = `attribute_list bbox colordepth colorspace depth filename filepath height imagetype index keepopen objnum
  pagebox page pages ref_count rotation stream transform visiblefilename width xres xsize yres ysize`;

function checkImage(value: LuaValue, position = 1): ImageObject {
  return checkUserdata(value, position, ImageObject, "image.meta");
}

/** An image, or a new one from a table of its fields. */
function toImage(value: LuaValue): ImageObject {
  if (!(value instanceof LuaTable)) return checkImage(value);
  const object = new ImageObject();
  value.forEach((field, key) => {
    setImageField(object, key, field);
  });
  return object;
}

function onlyImage(args: LuaValue[], complaint: string): ImageObject {
  if (args.length !== 1) throw runtimeError(complaint);
  return toImage(args[0]);
}

function measure(object: ImageObject, caller: string): ImageObject {
  const { image, size } = object;
  warnUnlessPdfOutput(caller);
  if (image.state === ImageState.New) scanImageFile(image);
  if (image.state === ImageState.New) {
    warn("image", "don't rely on the image data to be okay");
    object.size = { width: 0, height: 0, depth: 0 };
  } else if (Object.values(size).includes(RUNNING)) {
    object.size = resolveImageSize(image, { extent: size, transform: object.transform }).extent;
  }
  return object;
}

/** Measures an image and gives it its place in the document. */
function prepareImage(object: ImageObject, caller: string): ImageObject {
  if (measure(object, caller).image.objectNumber === 0) registerImage(object.image);
  return object;
}

/** For a virtual font: checks an image now, and gives a function that yields its index when a page shows it. */
export function imageForLater(value: LuaValue): () => number {
  const object = toImage(value);
  return () => {
    const { image, size, transform } = prepareImage(object, "write vf image");
    saveImageSize(image, { extent: size, transform });
    return image.index;
  };
}

function preparedArgument(args: LuaValue[], caller: string): ImageObject {
  return prepareImage(onlyImage(args, `${caller} expects an argument`), caller);
}

function imageRule({ image, size, transform }: ImageObject): NodeId {
  const rule = newResourceRule(RuleKind.Image, image.index, size);
  Rule.transform[rule] = transform;
  return rule;
}

function checkImmediate(caller: string): void {
  requirePdfOutput(caller);
  if (pdfDocument.sheet) throw runtimeError(`${caller} can not be used with \\latelua`);
}

function functions(): Hash {
  const fields = (): LuaTable => new LuaTable(FIELD_NAMES.split(/\s+/));
  return {
    new(...args: LuaValue[]): LuaResult {
      if (args.length > 0 && !(args.at(-1) instanceof LuaTable))
        throw runtimeError("img.new needs table as optional argument");
      return args.length === 1 ? toImage(args[0]) : new ImageObject();
    },
    copy(...args: LuaValue[]): LuaResult {
      const object = onlyImage(args, "img.copy needs an image as argument");
      return object === args[0] ? object.scaledCopy(1) : object;
    },
    scan: (...args) => measure(onlyImage(args, "img.scan needs exactly 1 argument"), "img.scan"),
    node: (...args) => wrapNode(imageRule(preparedArgument(args, "img.node()"))),
    write(...args: LuaValue[]): LuaResult {
      const object = preparedArgument(args, "img.write()");
      appendNode(imageRule(object));
      return object;
    },
    immediatewrite(...args: LuaValue[]): LuaResult {
      checkImmediate("img.immediatewrite");
      const object = preparedArgument(args, "img.immediatewrite()");
      writeImageNow(object.image);
      return object;
    },
    immediatewriteobject(...args: LuaValue[]): LuaResult {
      checkImmediate("img.immediatewriteobject");
      if (args.length !== 2) throw runtimeError("img.immediatewrite() expects two argument");
      const { image } = checkImage(args[0]);
      scanImageFile(image);
      return copyImageObject(image, integerOrZero(args[1]));
    },
    fields,
    keys: fields,
    boxes: () => new LuaTable([...PAGE_BOXES]),
    types(): LuaResult {
      const types = new LuaTable(["pdf", "png", "jpg", "jp2", "jbig2", "stream", "memstream"]);
      types.set(0, "none");
      return types;
    },
  };
}

export function openImageLibrary(): void {
  registerMetatable("image.meta", {
    __index: (object, key) => getImageField(checkImage(object), key),
    __newindex(object: LuaValue, key: LuaValue, value: LuaValue): LuaResult {
      setImageField(checkImage(object), key, value);
      return NONE;
    },
    __mul: (left, right) =>
      isNumber(left)
        ? checkImage(right, 2).scaledCopy(numberOrZero(left))
        : checkImage(left).scaledCopy(numberOrZero(right)),
    __tostring(value: LuaValue): LuaResult {
      const object = checkImage(value);
      const { fileName, pageName, page } = object.image;
      return `<img ${fileName === undefined ? "unset" : `${fileName} : ${pageName || page}`} : ${Number(addressOf(object))} >`;
    },
  });
  registerLazyLibrary("img", (library) => library.assign(functions()));
}
