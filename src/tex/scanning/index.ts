/** Everything that a primitive needs to read its operands. */
export { expand, getXToken, getXTokenUnlessProtected } from "../expansion/expand.js";
export { getToken, getTokenEvenIfOuter } from "../input/next-token.js";
export { backError, backInput, backUp, insertText, insertToken } from "../input/stack.js";
export * from "./dimensions.js";
export * from "./file-names.js";
export * from "./font-identifiers.js";
export * from "./integers.js";
export * from "./quantities.js";
export * from "./syntax.js";
export * from "./token-lists.js";
