/** Who the engine says it is. Callers recognise LuaTeX's banner, so Quoin's name goes in the distribution's place. */
export const QUOIN_VERSION = "0.1.0";
export const LUATEX_VERSION = 115;
export const LUATEX_REVISION = "0";

export const identity = { engine: "LuaTeX" as "LuaTeX" | "LuaHBTeX" };

export function banner(): string {
  return `This is ${identity.engine}, Version 1.15.0 (TeX Live 2022/Quoin ${QUOIN_VERSION})`;
}
