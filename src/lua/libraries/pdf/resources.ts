/** The functions of the `pdf` library for fonts, images, forms and pages. */

import { fontDescriptor, isFont } from "../../../fonts/registry.js";
import { fontSize, glyphExists, glyphSlot, glyphUsed } from "../../../fonts/store.js";
import { formOf } from "../../../pdf/document/forms.js";
import { imageAt, writeImageNow } from "../../../pdf/document/images.js";
import { pageObjectOf } from "../../../pdf/document/objects.js";
import { useFont } from "../../../pdf/document/sheets.js";
import { pdfDocument } from "../../../pdf/document/state.js";
import { mapFile, mapLine, pdfFontObject } from "../../../pdf/fonts/index.js";
import {
  checkInteger,
  type Hash,
  integerOrZero,
  isNumber,
  type LuaFunction,
  LuaTable,
  type LuaValue,
  NONE,
  runtimeError,
} from "../../runtime/api.js";

const IMAGE_TYPES = [undefined, "pdf", "png", "jpg", "jp2", "jbig2", "stream", "memstream"];

function checkFont(font: number): number {
  if (!isFont(font)) throw runtimeError(`there is no font with id ${font}`);
  return font;
}

function ofInteger(query: (value: number) => LuaValue): LuaFunction {
  return (value) => (isNumber(value) ? query(integerOrZero(value)) : undefined);
}

function withString(action: (text: string) => void): LuaFunction {
  return (value) => {
    if (typeof value === "string") action(value);
    return NONE;
  };
}

function includeCharacter(font: number, char: LuaValue): void {
  const slot = glyphSlot(font, integerOrZero(char));
  glyphUsed[slot] = glyphExists[slot];
}

function includeImage(index: LuaValue): LuaValue[] {
  const image = imageAt(integerOrZero(index));
  writeImageNow(image);
  const { type, xOrigin, yOrigin, xSize, ySize, rotation, objectNumber } = image;
  const group = type === "png" ? 0 : undefined;
  return [IMAGE_TYPES.indexOf(type), xOrigin, yOrigin, xSize, ySize, rotation, objectNumber, group];
}

export function resourceFunctions(): Hash {
  return {
    getfontname: ofInteger((font) => useFont(checkFont(font))),
    getfontobjnum: ofInteger((font) => pdfFontObject[useFont(checkFont(font))]),
    getfontsize: ofInteger((font) => fontSize[checkFont(font)]),
    getpageref: ofInteger((page) => (page > 0 ? pageObjectOf(page) : undefined)),
    getxformname: ofInteger((number) => formOf(number).index),
    mapfile: withString(mapFile),
    mapline: withString(mapLine),
    setfontattributes(font: LuaValue, attributes: LuaValue) {
      const descriptor = fontDescriptor(checkFont(checkInteger(font, 1)));
      if (typeof attributes === "string") descriptor.pdfAttributes = attributes;
      return NONE;
    },
    includefont(font: LuaValue) {
      useFont(checkFont(integerOrZero(font)));
      return NONE;
    },
    includechar(id: LuaValue, chars: LuaValue) {
      const font = checkFont(integerOrZero(id));
      if (!(chars instanceof LuaTable)) includeCharacter(font, chars);
      else for (let i = 1; chars.getInteger(i) !== undefined; i++) includeCharacter(font, chars.getInteger(i));
      return NONE;
    },
    includeimage: includeImage,
    settypeonewidemode(mode: LuaValue) {
      pdfDocument.keepsWideType1 = integerOrZero(mode) !== 0;
      return NONE;
    },
  };
}
