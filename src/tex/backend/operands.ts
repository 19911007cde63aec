/** What the back end's primitives have in common: their operands and their whatsits. */
import type { ByteString } from "../../core/bytes.js";
import { type NodeId, NodeType, newNode, PdfArea, setPayload, type WhatsitType } from "../../core/nodes/index.js";
import { RUNNING } from "../../core/scaled.js";
import type { Extent } from "../../pdf/document/areas.js";
import { LiteralMode } from "../../pdf/document/content.js";
import { LITERAL_MODES } from "../../pdf/document/graphics.js";
import { backendError } from "../../pdf/document/state.js";
import { appendNode } from "../nest.js";
import { scanDimen, scanInt, scanKeyword, scanString, scanTokens } from "../scanning/index.js";
import { Rendering } from "../tokens/text.js";

export function appendWhatsit(type: WhatsitType): NodeId {
  const node = newNode(NodeType.Whatsit, type);
  appendNode(node);
  return node;
}

/** Scans a braced text, with expansion, into a field of a whatsit. */
export function scanField(node: NodeId, name: string): void {
  setPayload(node, name, scanTokens(true));
}

export function scanText(): ByteString {
  return scanString(Rendering.WithoutPar);
}

export function scanTextAfter(keyword: string): ByteString | undefined {
  return scanKeyword(keyword) ? scanText() : undefined;
}

export function scanIntAfter(keyword: string, fallback: number): number {
  return scanKeyword(keyword) ? scanInt() : fallback;
}

export function scanPositive(what: string): number {
  const value = scanInt();
  return value > 0 ? value : backendError(`${what} must be positive`);
}

/** The first of the keywords that comes next. */
export function scanChoice<Keyword extends string>(keywords: Iterable<Keyword>): Keyword | undefined {
  for (const keyword of keywords) if (scanKeyword(keyword)) return keyword;
  return undefined;
}

export function scanLiteralMode(): LiteralMode {
  return LITERAL_MODES.get(scanChoice(LITERAL_MODES.keys()) ?? "") ?? LiteralMode.Origin;
}

/** Any of `width`, `height` and `depth`; those that are not given are running. */
export function scanExtent(): Extent {
  const extent = { width: RUNNING, height: RUNNING, depth: RUNNING };
  const keys = ["width", "height", "depth"] as const;
  for (let key = scanChoice(keys); key !== undefined; key = scanChoice(keys)) extent[key] = scanDimen();
  return extent;
}

export function setExtent(node: NodeId, { width, height, depth }: Extent): void {
  PdfArea.width[node] = width;
  PdfArea.height[node] = height;
  PdfArea.depth[node] = depth;
}
