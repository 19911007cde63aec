/** The node store, for the layers above. */
export { isLiveNode } from "./allocator.js";
export * from "./attribute-lists.js";
export {
  ADJUST_HEAD,
  ALIGN_HEAD,
  attributes,
  CONTRIBUTIONS_HEAD,
  type Column,
  HOLD_HEAD,
  type NodeId,
  NULL,
  next,
  nodeType,
  PAGE_HEAD,
  PAGE_INSERTS_HEAD,
  PRE_ADJUST_HEAD,
  prev,
  subtype,
  TEMP_HEAD,
} from "./columns.js";
export * from "./create.js";
export * from "./fields.js";
export * from "./glyph-language.js";
export * from "./lists.js";
export { type Payload, payloadOf, setPayload } from "./payloads.js";
export * from "./types.js";
