/**
 * What marks and whatsits hold besides numbers. Payloads exist on the front end's thread only.
 * A key is the field's name in the schema; a text is a byte string, and a token list an `Int32Array`.
 * An entry outlives its node until the handle is next used for a payload, so other threads can free such nodes.
 */
import type { NodeId } from "./columns.js";

export type Payload = Readonly<Record<string, unknown>>;

const EMPTY: Payload = {};

export const payloads = new Map<NodeId, Payload>();

export function payloadOf(node: NodeId): Payload {
  return payloads.get(node) ?? EMPTY;
}

/** Copies share a payload, so a change replaces it. */
export function setPayload(node: NodeId, name: string, value: unknown): void {
  const payload = { ...payloads.get(node) };
  payload[name] = value;
  payloads.set(node, payload);
}
