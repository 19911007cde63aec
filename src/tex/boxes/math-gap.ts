import { fatalError } from "../../core/errors.js";
import type { NodeId } from "../../core/nodes/index.js";

export const appendMathBox = (_box: NodeId): void => fatalError("math", "not built");
export const discardFormula = (): boolean => fatalError("math", "not built");
export const finishDisplayAlignment = (_rows: NodeId, _prevDepth: number): void => fatalError("math", "not built");
