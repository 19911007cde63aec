/** The box commands, and what other families and Lua need of them. */
import "./dimensions.js";

export { scanBox } from "./commands.js";
export { appendToVerticalList, type BoxDestination, toReceiver } from "./destination.js";
export { scanRule } from "./rules.js";
export { type BoxSpec, describeBoxSpec, openGroupAfterSpec, scanBoxSpec } from "./spec.js";
export { splitBox } from "./split.js";
