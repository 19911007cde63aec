/** The page builder: `tex.lists`, marks, and the state of the page. */

import {
  ADJUST_HEAD,
  ALIGN_HEAD,
  CONTRIBUTIONS_HEAD,
  HOLD_HEAD,
  link,
  type NodeId,
  NULL,
  next,
  PAGE_HEAD,
  PAGE_INSERTS_HEAD,
  PRE_ADJUST_HEAD,
  prev,
  TEMP_HEAD,
  tailOf,
} from "../../../core/nodes/index.js";
import { packing } from "../../../stages/packing/index.js";
import { fillPage, Page, page, pageNode } from "../../../stages/page-builder/index.js";
import { nest } from "../../../tex/nest.js";
import { markText, resumePageBuilder } from "../../../tex/page/index.js";
import { markClasses } from "../../../tex/page/marks.js";
import { Rendering, tokensToString } from "../../../tex/tokens/text.js";
import { type Hash, LuaTable, type LuaValue, optionalInteger } from "../../runtime/api.js";
import { soundList } from "../node/handles.js";
import { lendPageList } from "../node/lent-lists.js";
import { checkNodeList, wrapNode } from "../node/userdata.js";
import { procedure, toWord } from "./arguments.js";

const HEADS = new Map<LuaValue, NodeId>([
  ["page_ins_head", PAGE_INSERTS_HEAD],
  ["contrib_head", CONTRIBUTIONS_HEAD],
  ["page_head", PAGE_HEAD],
  ["temp_head", TEMP_HEAD],
  ["hold_head", HOLD_HEAD],
  ["adjust_head", ADJUST_HEAD],
  ["pre_adjust_head", PRE_ADJUST_HEAD],
  ["align_head", ALIGN_HEAD],
]);

const NODE_SLOTS = new Map<LuaValue, Page>([
  ["page_discards_head", Page.Discards],
  ["split_discards_head", Page.SplitDiscards],
  ["best_page_break", Page.BestBreak],
]);

const NUMBER_SLOTS = new Map<LuaValue, Page>([
  ["least_page_cost", Page.LeastCost],
  ["best_size", Page.BestSize],
]);

function getList(...args: LuaValue[]): LuaValue {
  const name = args.at(-1);
  const head = HEADS.get(name);
  if (head !== undefined) {
    if (head === PAGE_HEAD || head === CONTRIBUTIONS_HEAD || head === HOLD_HEAD) lendPageList(head, name as string);
    prev[next[head]] = NULL;
    return wrapNode(next[head]);
  }
  const slot = NODE_SLOTS.get(name) ?? NUMBER_SLOTS.get(name);
  if (slot === undefined) return undefined;
  return NUMBER_SLOTS.has(name) ? page[slot] : wrapNode(pageNode[slot]);
}

function setList(...args: LuaValue[]): void {
  const [name, value] = args.slice(args[0] instanceof LuaTable ? 1 : 0);
  const numberSlot = NUMBER_SLOTS.get(name);
  if (numberSlot !== undefined) {
    page[numberSlot] = toWord(value);
    return;
  }
  const list = checkNodeList(value);
  const head = HEADS.get(name);
  const slot = NODE_SLOTS.get(name);
  if (head !== undefined) link(head, list);
  else if (slot !== undefined) pageNode[slot] = list;
  if (head === PAGE_HEAD) pageNode[Page.Tail] = tailOf(head);
  else if (head === CONTRIBUTIONS_HEAD) nest.levels[0].tail = tailOf(head);
  else if (slot === Page.Discards) pageNode[Page.DiscardsTail] = list && tailOf(list);
}

/** By `MarkKind`. */
const MARK_NAMES: readonly LuaValue[] = ["top", "first", "bottom", "splitfirst", "splitbottom"];

function getMark(...args: LuaValue[]): LuaValue {
  if (args.length === 0) return markClasses.highest;
  const mark = markText(MARK_NAMES.indexOf(args[0]), optionalInteger(args[1], 2, 0));
  return mark && tokensToString(mark, Rendering.WithoutPar);
}

function triggerPageBuilder(): void {
  soundList(next[CONTRIBUTIONS_HEAD]);
  if (next[CONTRIBUTIONS_HEAD] !== NULL && !packing.isOutputActive) resumePageBuilder(fillPage());
}

export const pageFunctions: Hash = {
  getlist: getList,
  setlist: procedure(setList),
  getmark: getMark,
  getpagestate: () => page[Page.Contents],
  triggerbuildpage: procedure(triggerPageBuilder),
};
