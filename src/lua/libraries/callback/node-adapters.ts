/** The callbacks that see node lists. */

import { warn } from "../../../core/errors.js";
import type { HookSignatures } from "../../../core/hooks.js";
import { DIRECTION_NAMES, freeList, listRisks, type NodeId, NULL, next } from "../../../core/nodes/index.js";
import { isNumber, type LuaValue } from "../../runtime/api.js";
import { detached } from "../node/field-access.js";
import { toScaled } from "../node/handles.js";
import { checkLentLists, rejectDamagedLists } from "../node/lent-lists.js";
import { isNode, unwrapNode, wrapNode } from "../node/userdata.js";
import { modeNumber } from "../tex/nest.js";
import {
  booleanResult,
  checkedList,
  invoke,
  invokeOnNodes,
  listResult,
  numberResult,
  optionalStringResult,
  type Results,
  type Warning,
} from "./invoke.js";

/** Makes the hook for a Lua function that is registered under `name`. */
type Adapt<Hook> = (handler: LuaValue, name: string) => Hook;
export type Adapters = { [Hook in keyof HookSignatures]?: Adapt<HookSignatures[Hook]> };

const NODE_FILTER: Warning = ["node filter", "error", "\n"];

/** `true` keeps the list, `false` drops it, and anything else replaces it. */
function filtered(name: string, head: NodeId, risksBefore: number, results: Results): NodeId {
  const isKept = results?.[0] === true || (isNode(results?.[0]) && unwrapNode(results[0]) === head);
  if (isKept && listRisks.count === risksBefore) {
    checkLentLists(name, true);
    return head;
  }
  if (results === undefined || results[0] === true) return checkedList(name, head);
  if (results[0] !== false) return listResult(name, results[0]);
  freeList(checkedList(name, head));
  return NULL;
}

const paragraphFilter: Adapt<HookSignatures["preLinebreakFilter"]> = (handler, name) => (head, group) =>
  filtered(name, head, listRisks.count, invokeOnNodes(NODE_FILTER, handler, wrapNode(head), group));

const verticalFilter: Adapt<HookSignatures["vpackFilter"]> =
  (handler, name) => (head, group, size, mode, maxDepth, direction, attributes) => {
    const args = [wrapNode(head), group, size, mode, maxDepth, DIRECTION_NAMES[direction], wrapNode(attributes)];
    return filtered(name, head, listRisks.count, invokeOnNodes(["vpack filter", "error"], handler, ...args));
  };

const notification: Adapt<HookSignatures["buildpageFilter"]> = (handler) => (reason) => {
  invokeOnNodes(["node filter", "error"], handler, reason);
  rejectDamagedLists();
};

function textStage(warning: Warning): Adapt<HookSignatures["kerning"]> {
  return (handler, name) => (head, tail) => {
    invokeOnNodes(warning, handler, wrapNode(head), wrapNode(tail));
    checkedList(name, next[head]);
  };
}

const appendToVlistFilter: Adapt<HookSignatures["appendToVlistFilter"]> =
  (handler, name) => (box, location, prevDepth, isMirrored) => {
    const results = invokeOnNodes(
      ["append to vlist", "error"],
      handler,
      wrapNode(box),
      location,
      prevDepth,
      isMirrored,
    );
    if (results === undefined) return void checkedList(name, box);
    const [list, depth] = results;
    if (list !== undefined && !isNode(list)) warn("append to vlist", "error: node or nil expected");
    return {
      list: listResult(name, isNode(list) ? list : undefined),
      prevDepth: isNumber(depth) ? toScaled(depth) : undefined,
    };
  };

export const NODE_ADAPTERS: Adapters = {
  preLinebreakFilter: paragraphFilter,
  postLinebreakFilter: paragraphFilter,
  linebreakFilter: (handler, name) => (head, isBeforeDisplay) => {
    const lines = invokeOnNodes(["linebreak", "error"], handler, wrapNode(head), isBeforeDisplay)?.[0];
    if (isNode(lines)) return listResult(name, lines);
    checkedList(name, head);
    return NULL;
  },
  hpackFilter: (handler, name) => (head, group, size, mode, direction, attributes) => {
    const args = [wrapNode(head), group, size, mode, DIRECTION_NAMES[direction], wrapNode(attributes)];
    return filtered(name, head, listRisks.count, invokeOnNodes(["hpack filter", "error", "\n"], handler, ...args));
  },
  vpackFilter: verticalFilter,
  preOutputFilter: verticalFilter,
  appendToVlistFilter,
  contributeFilter: notification,
  buildpageFilter: notification,
  buildPageInsert: (handler) => (insertClass, ordinal) =>
    (numberResult(invoke(handler, insertClass, ordinal)) ?? 0) & 0xffff,
  hyphenate: textStage(["hyphenation", "bad specification"]),
  ligaturing: textStage(["ligkern", "error"]),
  kerning: textStage(["ligkern", "error"]),
  hpackQuality: (handler, name) => (incident, detail, box, firstLine, lastLine) =>
    listResult(name, invoke(handler, incident, detail, wrapNode(box), firstLine, lastLine)?.[0]),
  vpackQuality: (handler) => (incident, detail, box, firstLine, lastLine) => {
    invoke(handler, incident, detail, wrapNode(box), firstLine, lastLine);
  },
  processRule: (handler) => (rule, width, height) => {
    invoke(handler, wrapNode(rule), width, height);
  },
  insertLocalPar: (handler) => (node, location) => {
    invoke(handler, wrapNode(node), location);
  },
  mlistToHlist: (handler, name) => (head, style, needsPenalties) =>
    listResult(
      name,
      invokeOnNodes(["mlist to hlist", "error"], handler, wrapNode(detached(head)), style, needsPenalties)?.[0],
    ),
  makeExtensible: (handler, name) => (font, char, size, overlap, isHorizontal, attributes) =>
    listResult(name, invoke(handler, font, char, size, overlap, isHorizontal, wrapNode(attributes))?.[0]),
  newGraf: (handler) => (mode, isIndented) =>
    booleanResult(invoke(handler, modeNumber(mode), isIndented)) ?? isIndented,
  glyphNotFound: (handler, name) => (font, char) => {
    invokeOnNodes(["glyph not found", "error"], handler, font, char);
    checkedList(name, NULL);
  },
  glyphInfo: (handler) => (glyph) => optionalStringResult(invoke(handler, wrapNode(glyph))),
};
