/** Hands a finished formula to the `mlist_to_hlist` callback, or else to math layout. */
import { hooks } from "../../core/hooks.js";
import { freeList, type NodeId, NULL } from "../../core/nodes/index.js";
import { type MathStyle, mlistToHlist, STYLE_NAMES } from "../../stages/math/index.js";
import { settleScriptSpace } from "./parameters.js";

export function typesetFormula(mlist: NodeId, style: MathStyle, needsPenalties: boolean): NodeId {
  if (mlist === NULL) return NULL;
  settleScriptSpace();
  if (hooks.mlistToHlist === undefined) return mlistToHlist(mlist, style, needsPenalties);
  if (hooks.mlistToHlist) return hooks.mlistToHlist(mlist, STYLE_NAMES[style], needsPenalties);
  freeList(mlist);
  return NULL;
}
