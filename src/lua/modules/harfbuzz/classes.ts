/** How luaharfbuzz's classes are made: each object is a userdata around one JavaScript value. */
import type { ShapingBuffer } from "../../../fonts/harfbuzz/buffer.js";
import type { Face } from "../../../fonts/harfbuzz/face.js";
import type { Font } from "../../../fonts/harfbuzz/font.js";
import type { Feature, Setting } from "../../../fonts/harfbuzz/values.js";
import {
  argumentTypeError,
  type Hash,
  type LuaResult,
  LuaTable,
  type LuaValue,
  lua,
  registerMetatable,
  Userdata,
} from "../../runtime/api.js";

interface Contents {
  Blob: Buffer;
  Buffer: ShapingBuffer;
  Direction: number;
  Face: Face;
  Feature: Feature;
  Font: Font;
  Language: string;
  Script: number;
  Tag: number;
  Variation: Setting;
  ot: undefined;
}
export type ClassName = keyof Contents;
export type Methods<Name extends ClassName> = Record<string, (self: Contents[Name], ...args: LuaValue[]) => LuaResult>;

class Wrapper<Name extends ClassName> extends Userdata {
  readonly metatable: LuaTable;

  constructor(
    readonly className: Name,
    readonly content: Contents[Name],
  ) {
    super();
    this.metatable = lua.registry.getString(`harfbuzz.${className}`) as LuaTable;
  }
}

export function wrap<Name extends ClassName>(name: Name, content: Contents[Name] | undefined): LuaValue {
  return content === undefined ? undefined : new Wrapper(name, content);
}

export function unwrap<Name extends ClassName>(name: Name, value: LuaValue, position: number): Contents[Name] {
  if (value instanceof Wrapper && value.className === name) return value.content;
  throw argumentTypeError(value, position, `harfbuzz.${name}`);
}

/** The class's table. It shares its objects' metatable, through which it has their constants. */
export function defineClass<Name extends ClassName>(
  name: Name,
  functions: Hash,
  methods: Methods<Name>,
  constants: Hash = {},
): LuaTable {
  const metatable = registerMetatable(`harfbuzz.${name}`, constants);
  metatable.setString("__index", metatable);
  for (const [key, method] of Object.entries(methods))
    metatable.setString(key, (self, ...args) => method(unwrap(name, self, 1), ...args));
  return new LuaTable(undefined, functions).setMetatable(metatable);
}

export function listOf<Item>(items: readonly Item[], convert: (item: Item, index: number) => LuaValue): LuaTable {
  return new LuaTable(items.map(convert));
}

export function listOrNil<Item>(items: readonly Item[], convert: (item: Item) => LuaValue): LuaValue {
  return items.length > 0 ? listOf(items, convert) : undefined;
}

export function record(fields: Hash): LuaTable {
  return new LuaTable(undefined, fields);
}
