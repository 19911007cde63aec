/** What every output format does alike on the front end's thread. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { frontEnd } from "../../core/front-end.js";
import { Box, type NodeId, payloadOf, subtype, WhatsitType } from "../../core/nodes/index.js";
import { MAX_INTEGER } from "../../core/scaled.js";
import { type Frame, pen } from "./frame.js";

/** What a special, literal, colour or matrix puts on the page. Unlike a dictionary's text, it keeps `\par`. */
export function dataOf(node: NodeId): ByteString {
  const { data } = payloadOf(node);
  if (data instanceof Int32Array) return frontEnd.showTokens(data, MAX_INTEGER);
  return typeof data === "string" ? data : "";
}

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
