/** How `epdf`'s many userdata classes are declared. */
import { asNumber, type PdfValue } from "../../../pdf/reader/values.js";
import {
  addressOf,
  argumentTypeError,
  checkInteger,
  float,
  type Hash,
  type LuaResult,
  LuaTable,
  type LuaValue,
  lua,
  NONE,
  registerMetatable,
  Userdata,
} from "../../runtime/api.js";

export type Methods<Content> = Record<string, (self: Content, ...args: LuaValue[]) => LuaResult>;

class Instance extends Userdata {
  constructor(
    readonly kind: object,
    readonly metatable: LuaTable,
    readonly content: unknown,
  ) {
    super();
  }
}

/** Fields that Lua reads, and perhaps sets, by name. */
interface Fields<Content> {
  get(self: Content, key: LuaValue): LuaValue;
  set?(self: Content, key: LuaValue, value: LuaValue): void;
}

export class EpdfClass<Content> {
  /** `methods` is called when the first instance is made, so that loading this module costs nothing. */
  constructor(
    private readonly name: string,
    private readonly methods: () => Methods<Content>,
    private readonly fields?: Fields<Content>,
  ) {}

  /** The userdata for `content`, or nil for none. */
  wrap(content: Content | undefined): LuaValue {
    if (content === undefined) return undefined;
    const known = lua.registry.get(`epdf.${this.name}`);
    return new Instance(this, known instanceof LuaTable ? known : this.register(), content);
  }

  unwrap(value: LuaValue): Content | undefined {
    return value instanceof Instance && value.kind === this ? (value.content as Content) : undefined;
  }

  check(value: LuaValue, position: number): Content {
    const content = this.unwrap(value);
    if (content === undefined) throw argumentTypeError(value, position, `epdf.${this.name}`);
    return content;
  }

  private register(): LuaTable {
    const { fields } = this;
    const members: Hash = {
      __tostring: (self) => `${this.name}: ${addressOf(self as Instance)}`,
      // The collector frees everything; the manual promises the metamethod.
      __gc: () => NONE,
    };
    for (const [name, method] of Object.entries(this.methods())) {
      members[name] = (self, ...args) => method(this.check(self, 1), ...args);
    }
    const metatable = registerMetatable(`epdf.${this.name}`, members);
    metatable.set(
      "__index",
      fields ? (self, key) => fields.get(this.check(self, 1), key) ?? metatable.get(key) : metatable,
    );
    if (fields?.set)
      metatable.set("__newindex", (self, key, value) => nothing(fields.set?.(this.check(self, 1), key, value)));
    return metatable;
  }
}

/** The result of a method that is called for its effect. */
export function nothing(_effect: unknown): LuaResult {
  return NONE;
}

/** The item at a position given by a method's argument, counted from 1. */
export function itemAt<Item>(items: readonly Item[], position: LuaValue): Item | undefined {
  return items[checkInteger(position, 2) - 1];
}

export function floatOf(value: PdfValue | undefined, fallback: number): LuaValue {
  return float(asNumber(value) ?? fallback);
}

/** A table from each name to its position, counted from 0. */
export function enumeration(names: readonly string[]): LuaTable {
  return new LuaTable(undefined, Object.fromEntries(names.map((name, index) => [name, index])));
}
