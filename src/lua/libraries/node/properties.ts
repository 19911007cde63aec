/** What Lua keeps beside nodes: properties, and SyncTeX positions. */
import { type NodeId, NULL } from "../../../core/nodes/index.js";
import { nodeObservers } from "../../../core/nodes/observers.js";
import { noteTypesettingChange } from "../../../core/revision.js";
import { setSynctexFields, synctexFieldsOf } from "../../../tex/synctex/index.js";
import { type Hash, type LuaResult, LuaTable, type LuaValue, lua, NONE, registerMetatable } from "../../runtime/api.js";
import { handle, toInt } from "./handles.js";
import { unwrapNode } from "./userdata.js";

const side = {
  /** By handle. */
  properties: new LuaTable(),
  /** Whether properties are copied and dropped along with their nodes. */
  followsNodes: false,
  /** Whether a copy's properties inherit from the original's, or are the same table. */
  inherits: false,
  /** Lua has had the means to store a property. */
  isInUse: false,
  isObserving: false,
};

function dropSideData(node: NodeId): void {
  const { properties } = side;
  if (side.followsNodes && properties.getInteger(node) !== undefined) properties.setInteger(node, undefined);
}

function copySideData(copy: NodeId, original: NodeId): void {
  const found = side.followsNodes ? side.properties.getInteger(original) : undefined;
  if (found instanceof LuaTable) {
    const heir = side.inherits ? new LuaTable().setMetatable(new LuaTable(undefined, { __index: found })) : found;
    side.properties.setInteger(copy, heir);
  }
}

/** Observers keep work off other threads, so they come only when there is something to observe. */
function observeIfNeeded(): void {
  if (side.isObserving || !side.followsNodes || !side.isInUse) return;
  side.isObserving = true;
  noteTypesettingChange();
  nodeObservers.freed = dropSideData;
  nodeObservers.copied = copySideData;
}

function usedProperties(): LuaTable {
  if (!side.isInUse) {
    side.isInUse = true;
    observeIfNeeded();
  }
  return side.properties;
}

function setProperty(node: NodeId, value: LuaValue): LuaResult {
  if (node !== NULL) usedProperties().setInteger(node, value);
  return NONE;
}

const commonFunctions = {
  set_properties_mode(followsNodes: LuaValue, inherits: LuaValue): LuaResult {
    if (typeof followsNodes === "boolean") side.followsNodes = followsNodes;
    if (typeof inherits === "boolean") side.inherits = inherits;
    observeIfNeeded();
    return NONE;
  },
  flush_properties_table(): LuaResult {
    side.properties.forEach((_, key) => {
      side.properties.set(key, undefined);
    });
    return usedProperties();
  },
};

export function directPropertyFunctions(): Hash {
  return {
    ...commonFunctions,
    get_properties_table: usedProperties,
    getproperty: (node: LuaValue) => side.properties.getInteger(handle(node)),
    setproperty: (node: LuaValue, value: LuaValue) => setProperty(handle(node), value),
    get_synctex_fields: (node: LuaValue) => synctexFieldsOf(handle(node)) ?? NONE,
    set_synctex_fields(value: LuaValue, tag: LuaValue, line: LuaValue): LuaResult {
      setSynctexFields(handle(value), toInt(tag), toInt(line));
      return NONE;
    },
  };
}

export function wrappedPropertyFunctions(): Hash {
  const getproperty = (node: LuaValue): LuaValue => side.properties.getInteger(unwrapNode(node));
  const setproperty = (node: LuaValue, value: LuaValue): LuaResult => setProperty(unwrapNode(node), value);
  const byWrapper = new LuaTable().setMetatable(
    registerMetatable("node.properties.indirect.meta", {
      __index: (_, node) => getproperty(node),
      __newindex: (_, node, value) => setproperty(node, value),
    }),
  );
  lua.registry.assign({ "node.properties": side.properties, "node.properties.indirect": byWrapper });
  return { ...commonFunctions, get_properties_table: () => byWrapper, getproperty, setproperty };
}
