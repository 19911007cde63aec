/** Properties: any value that Lua keeps beside a node. */
import { handleLimit } from "../../../core/nodes/allocator.js";
import { type NodeId, NULL } from "../../../core/nodes/index.js";
import { nodeFates, nodeObservers } from "../../../core/nodes/observers.js";
import { noteTypesettingChange } from "../../../core/revision.js";
import { type Hash, type LuaResult, LuaTable, type LuaValue, lua, NONE, registerMetatable } from "../../runtime/api.js";
import { handle, noteFreeing } from "./handles.js";
import { unwrapNode } from "./userdata.js";

const store = {
  /** By handle. */
  properties: new LuaTable(),
  reserved: 0,
  /** Whether properties are copied and dropped along with their nodes. */
  followsNodes: false,
  /** Whether a copy's properties inherit from the original's, or are the same table. */
  inherits: false,
  /** Lua has had the means to store a property. */
  isInUse: false,
  isObserving: false,
};

function followFates(length: number): void {
  // Shapers look up every glyph, so the table is an array that grows with the node store.
  if (store.reserved < handleLimit()) {
    store.reserved = handleLimit();
    store.properties.reserveArray(store.reserved);
  }
  const properties = store.properties.$array;
  for (let i = 0; i < length; i += 2) {
    const node = nodeFates[i] as NodeId;
    const fate = nodeFates[i + 1];
    if (fate < 0) noteFreeing(node, ~fate);
    const found = properties[(fate < 0 ? node : fate) - 1];
    if (found === undefined || !store.followsNodes) continue;
    if (fate < 0) properties[node - 1] = undefined;
    else if (found instanceof LuaTable) properties[node - 1] = store.inherits ? heirOf(found) : found;
  }
}

const heirOf = (table: LuaTable): LuaTable => new LuaTable().setMetatable(new LuaTable(undefined, { __index: table }));

/** Observers keep work off other threads, so they come only when there is something to observe. */
function observeIfNeeded(): void {
  if (store.isObserving || !store.followsNodes || !store.isInUse) return;
  store.isObserving = true;
  noteTypesettingChange();
  nodeObservers.fates = followFates;
}

function usedProperties(): LuaTable {
  if (!store.isInUse) {
    store.isInUse = true;
    observeIfNeeded();
  }
  return store.properties;
}

function setProperty(node: NodeId, value: LuaValue): LuaResult {
  if (node !== NULL) usedProperties().setInteger(node, value);
  return NONE;
}

const commonFunctions = {
  set_properties_mode(followsNodes: LuaValue, inherits: LuaValue): LuaResult {
    if (typeof followsNodes === "boolean") store.followsNodes = followsNodes;
    if (typeof inherits === "boolean") store.inherits = inherits;
    observeIfNeeded();
    return NONE;
  },
  flush_properties_table(): LuaResult {
    store.properties.forEach((_, key) => {
      store.properties.set(key, undefined);
    });
    return usedProperties();
  },
};

export function directPropertyFunctions(): Hash {
  return {
    ...commonFunctions,
    get_properties_table: usedProperties,
    getproperty: (node: LuaValue) => store.properties.getInteger(handle(node)),
    setproperty: (node: LuaValue, value: LuaValue) => setProperty(handle(node), value),
  };
}

export function wrappedPropertyFunctions(): Hash {
  const getproperty = (node: LuaValue): LuaValue => store.properties.getInteger(unwrapNode(node));
  const setproperty = (node: LuaValue, value: LuaValue): LuaResult => setProperty(unwrapNode(node), value);
  const byWrapper = new LuaTable().setMetatable(
    registerMetatable("node.properties.indirect.meta", {
      __index: (_, node) => getproperty(node),
      __newindex: (_, node, value) => setproperty(node, value),
    }),
  );
  lua.registry.assign({ "node.properties": store.properties, "node.properties.indirect": byWrapper });
  return { ...commonFunctions, get_properties_table: () => byWrapper, getproperty, setproperty };
}
