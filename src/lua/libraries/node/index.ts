/** The `node` and `node.direct` libraries. */

import { type NodeId, NULL } from "../../../core/nodes/index.js";
import { nodeObservers } from "../../../core/nodes/observers.js";
import { setSynctexFields, synctexFieldsOf } from "../../../tex/synctex/index.js";
import {
  type Hash,
  isMultiple,
  isNumber,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  registerLazyLibrary,
  registerMetatable,
  withFixedFields,
} from "../../runtime/api.js";
import {
  attributeFunctions,
  attributeOf,
  directAttributeFunctions,
  matchingAttribute,
  setAttributeFromLua,
} from "./attributes.js";
import { boxFunctions, mathFunctions, registerFunctions } from "./boxes.js";
import { type Flavor, readField, writeField } from "./fields.js";
import * as getters from "./getters.js";
import { glyphFunctions } from "./glyphs.js";
import { handle, noteNew, toInt } from "./handles.js";
import { directListFunctions, listFunctions, wrappedListFunctions } from "./lists.js";
import { createNode, describeNode, hasField, nameFunctions } from "./names.js";
import { faultInAnyList } from "./new-links.js";
import { directPropertyFunctions, wrappedPropertyFunctions } from "./properties.js";
import * as setters from "./setters.js";
import { directTraversers, wrappedTraversers } from "./traversal.js";
import { checkNode, DIRECT, isNode, NodeUserdata, nodeClass, unwrapNode, WRAPPED, wrapNode } from "./userdata.js";

function commonFunctions(flavor: Flavor): Hash {
  return {
    ...attributeFunctions(flavor),
    ...listFunctions(flavor),
    ...glyphFunctions(flavor),
    ...boxFunctions(flavor),
    has_field: (node, name) => hasField(flavor.optional(node), name),
  };
}

function directFunctions(): Hash {
  return {
    ...commonFunctions(DIRECT),
    ...getters,
    ...setters,
    ...directAttributeFunctions,
    ...directListFunctions,
    ...directTraversers(),
    ...directPropertyFunctions(),
    ...registerFunctions(),
    new: createNode,
    get_synctex_fields: (node) => synctexFieldsOf(handle(node)) ?? NONE,
    set_synctex_fields(node, tag, line) {
      setSynctexFields(handle(node), toInt(tag), toInt(line));
      return NONE;
    },
    todirect: (value) => (isNode(value) ? value.node : isNumber(value) ? value : undefined),
    tonode: (value) => (handle(value) === NULL ? value : new NodeUserdata(handle(value))),
    is_direct: (value) => isNumber(value) && value,
    is_node: (value) => isNode(value) && value,
    tostring: (value) => (handle(value) === NULL ? undefined : describeNode(handle(value), "direct")),
  };
}

const handleOrNull = (value: LuaValue): NodeId => (isNode(value) ? value.node : NULL);
const wrapResult = (value: LuaValue): LuaValue => wrapNode(handle(value));

function returningValues(getter: LuaFunction): LuaFunction {
  return (node, option) => getter(handleOrNull(node), option);
}

function returningNodes(getter: LuaFunction): LuaFunction {
  return (node, option) => {
    const result = getter(handleOrNull(node), option);
    return isMultiple(result) ? result.map(wrapResult) : wrapResult(result);
  };
}

function getfield(node: LuaValue, key: LuaValue): LuaResult {
  return isNode(node) ? readField(WRAPPED, node.node, key) : undefined;
}

function setfield(node: LuaValue, key: LuaValue, value: LuaValue): LuaResult {
  if (isNode(node)) writeField(WRAPPED, node.node, key, value);
  return NONE;
}

const tostring = (node: LuaValue): LuaResult => describeNode(unwrapNode(node), "node");

function wrappedAccessors(): Hash {
  const { getid, getsubtype, getfont, getchar, getwhd, getnext, getprev, getboth, getdisc, getlist, getleader } =
    getters;
  const accessors: Hash = { getfield, setfield, next: returningNodes(getnext), prev: returningNodes(getprev) };
  for (const [name, getter] of Object.entries({ getid, getsubtype, getfont, getchar, getwhd })) {
    accessors[name] = returningValues(getter);
  }
  for (const [name, getter] of Object.entries({ getnext, getprev, getboth, getdisc, getlist, getleader })) {
    accessors[name] = returningNodes(getter);
  }
  return accessors;
}

function wrappedFunctions(): Hash {
  return {
    ...commonFunctions(WRAPPED),
    ...wrappedAccessors(),
    ...wrappedListFunctions(),
    ...wrappedTraversers(),
    ...wrappedPropertyFunctions(),
    ...nameFunctions(),
    ...mathFunctions(),
    new: (id, kind) => new NodeUserdata(noteNew(createNode(id, kind))),
    is_node: (value) => isNode(value) && value.node,
    is_char: (node, font) => getters.is_char(checkNode(node), font),
    is_glyph: (node) => getters.is_glyph(checkNode(node)),
    get_attribute: (node, index) => attributeOf(checkNode(node), toInt(index)),
    has_attribute: (node, index, wanted) => matchingAttribute(checkNode(node), index, wanted),
    set_attribute: (...args) => setAttributeFromLua(checkNode(args[0]), args[1], args[2], args.length),
    // The engine relies on back links, so it mends them after every filter whatever this asks for.
    fix_node_lists: () => NONE,
    tostring,
  };
}

export function openNodeLibrary(): void {
  nodeObservers.findDamage = faultInAnyList;
  nodeClass.metatable = registerMetatable("luatex.node", {
    __index: getfield,
    __newindex: setfield,
    __tostring: tostring,
    __eq: (left, right) => isNode(left) && isNode(right) && left.node === right.node,
  });
  registerLazyLibrary("node", (library) => {
    library.assign({ ...wrappedFunctions(), direct: withFixedFields(new LuaTable(undefined, directFunctions())) });
  });
}
