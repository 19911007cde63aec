/** The callbacks for files, input, reports, the PDF and fonts. */
import type { ByteString } from "../../../core/bytes.js";
import type { LineReader } from "../../../core/hooks.js";
import { reportLuaError } from "../../engine/calls.js";
import { LuaError, LuaTable, type LuaValue, numberOrZero, protectedCall } from "../../runtime/api.js";
import { fontFromCallback } from "../font/index.js";
import { TEX_FONT_HOST } from "../font/tex-host.js";
import {
  booleanResult,
  invoke,
  invokeMethod,
  lineResult,
  numberResult,
  optionalStringResult,
  stringResult,
} from "./invoke.js";
import type { Adapters } from "./node-adapters.js";

const notification =
  (handler: LuaValue) =>
  (...args: LuaValue[]): void => {
    invoke(handler, ...args);
  };

const returningString =
  (handler: LuaValue) =>
  (...args: LuaValue[]): ByteString | undefined =>
    stringResult(invoke(handler, ...args));

const finder =
  (handler: LuaValue) =>
  (...args: LuaValue[]): ByteString | undefined =>
    optionalStringResult(invoke(handler, ...args));

const returningNumber =
  (handler: LuaValue) =>
  (argument: LuaValue): number =>
    numberResult(invoke(handler, argument)) ?? 0;

/** The callback returns whether it has opened the file, the contents, and their size. */
const reader =
  (handler: LuaValue) =>
  (path: ByteString): Uint8Array | undefined => {
    const results = invoke(handler, path);
    if (!booleanResult(results)) return undefined;
    const data = stringResult(results, 1);
    const size = data === undefined ? undefined : numberResult(results, 2);
    return data === undefined || size === undefined ? undefined : Buffer.from(data.slice(0, size), "latin1");
  };

function lineReader(source: LuaTable): LineReader {
  return {
    readLine: () => lineResult(invokeMethod(source, "reader")),
    close: () => void invokeMethod(source, "close"),
  };
}

const enum CharprocRequest {
  Glyph = 2,
  Font,
}

export const OTHER_ADAPTERS: Adapters = {
  findReadFile: finder,
  findWriteFile: finder,
  findFormatFile: finder,
  findOutputFile: finder,
  findFontFile: finder,
  findVfFile: finder,
  findMapFile: finder,
  findEncFile: finder,
  findDataFile: finder,
  findOpentypeFile: finder,
  findTruetypeFile: finder,
  findType1File: finder,
  findCidmapFile: finder,
  findPkFile: returningString,
  findImageFile: returningString,
  readFontFile: reader,
  readVfFile: reader,
  readMapFile: reader,
  readEncFile: reader,
  readPkFile: reader,
  readDataFile: reader,
  readOpentypeFile: reader,
  readTruetypeFile: reader,
  readType1File: reader,
  readCidmapFile: reader,
  openReadFile: (handler) => (path) => {
    const source = invoke(handler, path)?.[0];
    return source instanceof LuaTable ? lineReader(source) : undefined;
  },

  processInputBuffer: (handler) => (line) => lineResult(invoke(handler, line)),
  processOutputBuffer: returningString,
  processJobname: returningString,

  preDump: notification,
  startRun: notification,
  stopRun: notification,
  wrapupRun: notification,
  startPageNumber: notification,
  stopPageNumber: notification,
  showErrorHook: notification,
  showErrorMessage: notification,
  showLuaErrorHook: notification,
  showWarningMessage: notification,
  startFile: notification,
  stopFile: notification,
  callEdit: notification,
  finishSynctex: notification,
  inputLevelString: returningString,

  finishPdffile: notification,
  finishPdfpage: notification,
  pageOrderIndex: returningNumber,
  processPdfImageContent: (handler) => (content) => stringResult(invoke(handler, content)) ?? content,
  fontDescriptorObjnumProvider: returningNumber,
  glyphStreamProvider: returningString,
  provideCharprocData:
    (handler) =>
    (request, ...args) => {
      const results = invoke(handler, request, ...args);
      if (request === CharprocRequest.Glyph) return [numberResult(results), numberResult(results, 1, numberOrZero)];
      return request === CharprocRequest.Font
        ? [numberResult(results, 0, numberOrZero), optionalStringResult(results, 1)]
        : [];
    },

  defineFont: (handler) => (name, size, id) => {
    const result = invoke(handler, name, size, id)?.[0];
    // A table's metamethods run while it is read.
    const font = protectedCall(() => fontFromCallback(TEX_FONT_HOST, result, id), []);
    if (!(font instanceof LuaError)) return font as number | undefined;
    reportLuaError(font.value);
    return undefined;
  },
};
