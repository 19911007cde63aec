import { fatalError } from "../../core/errors.js";
import { CONTRIBUTIONS_HEAD, NULL, next } from "../../core/nodes/index.js";

export function buildPage(_reason: string): void {
  if (next[CONTRIBUTIONS_HEAD] !== NULL) fatalError("page builder", "not built");
}
