/** The part of shipping out a PDF page that any thread can do. Its bytes do not depend on where it runs. */

import { deflateNow } from "../../core/deflate.js";
import { freeList, type NodeId, NULL, Rule, RuleKind, subtype } from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import { beginContent, endContent } from "../../pdf/document/content.js";
import { deflateQuickly, MAX_QUICK_LENGTH } from "../../pdf/document/deflate.js";
import { drawRule, FILLED } from "../../pdf/document/graphics.js";
import { drawGlyph } from "../../pdf/document/text.js";
import type { PendingBytes } from "../../pdf/writer.js";
import { shipOutermostBox } from "./boxes.js";
import { type Device, pen } from "./frame.js";
import { useFontRevision } from "./ready-glyphs.js";

/** A plain page (see `survey.ts`). The job owns the box, and frees it. */
export interface PageJob {
  readonly box: NodeId;
  /** The box's reference point. */
  readonly x: Scaled;
  readonly y: Scaled;
  readonly digits: number;
  /** Above zero. */
  readonly compressLevel: number;
  readonly fontRevision: number;
}

export function drawInertRule(node: NodeId, width: Scaled, height: Scaled): void {
  const kind = node === NULL ? RuleKind.Normal : subtype[node];
  if (kind === RuleKind.Empty || kind === RuleKind.User) return;
  drawRule(pen.x, pen.y, width, height, kind === RuleKind.Outline ? Math.max(Rule.transform[node], 0) : FILLED);
}

function ignore(): void {}

const plainDevice: Device = {
  takesTextRuns: true,
  glyph: (font, char, expansion) => drawGlyph(font, char, expansion, pen.x, pen.y),
  rule: drawInertRule,
  whatsit: ignore,
  literal: ignore,
  image: ignore,
  enterBox: ignore,
  leaveBox: ignore,
};

/** Above this zlib takes several times as long on the coordinates of a drawing, and gains very little. */
const HIGHEST_USEFUL_LEVEL = 5;

/** Deflates a content stream. The result is valid until the next call. */
export function deflateContent(bytes: Uint8Array, level: number): Uint8Array {
  return bytes.length <= MAX_QUICK_LENGTH
    ? deflateQuickly(bytes)
    : deflateNow(bytes, Math.min(level, HIGHEST_USEFUL_LEVEL));
}

/** The page's deflated content stream. It reads only nodes and the shared columns of fonts. */
export function renderPage(job: PageJob): Uint8Array {
  useFontRevision(job.fontRevision);
  beginContent(job.digits, "");
  pen.device = plainDevice;
  shipOutermostBox(job.box, job.x, job.y);
  freeList(job.box);
  return deflateContent(endContent(), job.compressLevel);
}

/** Where the two functions above run. The pipeline replaces these. */
export const pageExecutor = {
  /** Whether `render` would hand the next page to another thread. If not, the page needs no survey. */
  wantsPages: (): boolean => false,
  render: renderPage as (job: PageJob) => Uint8Array | PendingBytes,
  /** Must be done with `bytes` when it returns. */
  deflate: deflateContent as (bytes: Uint8Array, level: number) => Uint8Array | PendingBytes,
};
