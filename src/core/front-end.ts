/** What the layers below the front end need from it. The defaults serve threads and tests that have none. */
import type { ByteString } from "./bytes.js";
import type { NodeId } from "./nodes/index.js";

export const frontEnd = {
  /** The line being read, for diagnostics. */
  lineNumber: (): number => 0,
  /** The level that dir nodes record: 1 outside all groups. */
  groupLevel: (): number => 1,
  /** The name of the control sequence that stands for a font, without the escape character; "" if it has none. */
  fontIdentifier: (_font: number): ByteString => "",
  /** Tokens as `\showthe` shows them, cut off with `\ETC.` after `limit` bytes. */
  showTokens: (_tokens: Int32Array, _limit: number): ByteString => "",
  /** What follows `\pdfrefobj` in a box display: ` attr …`, ` stream`, ` file`, then a space and the data. */
  describePdfObject: (_objectNumber: number): ByteString => "",
  /** Performs an open, write or close whatsit that is being shipped out. */
  performFileWhatsit: (_whatsit: NodeId): void => {},
  /** Runs a late_lua whatsit that is being shipped out. */
  performLateLua: (_whatsit: NodeId): void => {},
};
