/** The engine's side of capturing a document's paragraphs: one JSON value a line, in the file that a variable names. */
import { appendFileSync } from "node:fs";
import { ZERO_GLUE } from "../../core/glue.js";
import { GlueKind, glueOf, type NodeId, NodeType, NULL, nodeType, subtype } from "../../core/nodes/index.js";
import type { LineBreakParameters } from "../../stages/linebreak/index.js";
import type { BreakParameters, Item } from "./api.js";
import { itemsOf } from "./items.js";
import { describeParameters } from "./parameters.js";

export interface CapturedParagraph {
  readonly items: readonly Item[];
  readonly parameters: BreakParameters;
}

export const CAPTURE_VARIABLE = "QUOIN_PARAGRAPHS_FILE";

export function captureParagraph(head: NodeId, tail: NodeId, breaker: LineBreakParameters): void {
  const isFilled = nodeType[tail] === NodeType.Glue && subtype[tail] === GlueKind.ParFillSkip;
  // The penalty before \parfillskip stays, so that ending the paragraph again drops no glue.
  const items = itemsOf(head, isFilled ? tail : NULL);
  if (!items.some((item) => item.type === "box" && item.width !== 0)) return;
  const parameters = describeParameters(breaker, isFilled ? glueOf(tail) : ZERO_GLUE);
  const paragraph: CapturedParagraph = { items, parameters };
  appendFileSync(process.env[CAPTURE_VARIABLE] as string, `${JSON.stringify(paragraph)}\n`);
}
