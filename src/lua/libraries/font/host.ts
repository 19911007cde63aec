import { type LuaValue, runtimeError } from "../../runtime/api.js";

/** What the font libraries need from the rest of the engine. */
export interface FontHost {
  /** Makes a font the current one, within the current group. */
  selectFont(font: number): void;
  /** The font that a control sequence selects, or -1. */
  fontOfIdentifier(name: string): number;
  /** A copy of the node list that a Lua value stands for. */
  copyNodeList(value: LuaValue): number;
  /** Checks an image or its specification now. The result gives the image's index when a page needs it. */
  imageForLater(value: LuaValue): () => number;
  /** Runs a function or source text, and reports an error as TeX does for Lua's. */
  runCommand(code: LuaValue, chunkName: string, args: LuaValue[]): void;
}

function needsTeX(): never {
  throw runtimeError("this use of the font library needs a TeX run");
}

/** For scripts that run without TeX, which can still read and define fonts. */
export const HOST_WITHOUT_TEX: FontHost = {
  selectFont: needsTeX,
  fontOfIdentifier: () => -1,
  copyNodeList: needsTeX,
  imageForLater: needsTeX,
  runCommand: needsTeX,
};
