/** What every output format does alike on the front end's thread. */
import { warn } from "../../core/errors.js";
import { frontEnd } from "../../core/front-end.js";
import { Box, type NodeId, subtype, WhatsitType } from "../../core/nodes/index.js";
import { type Frame, pen } from "./frame.js";

export function performCommonWhatsit(node: NodeId): void {
  const type: WhatsitType = subtype[node];
  if (type === WhatsitType.LateLua) frontEnd.performLateLua(node);
  else if (type === WhatsitType.SavePos) {
    pen.savedX = pen.x;
    pen.savedY = pen.y;
  } else if (type <= WhatsitType.Close && !pen.isInLeaders) frontEnd.performFileWhatsit(node);
}

export function checkDirection({ box, direction }: Frame): void {
  if (Box.direction[box] === direction) return;
  warn("pdf backend", `forcing bad dir ${Box.direction[box]} to TLT in synch_pos_with_cur`);
}
