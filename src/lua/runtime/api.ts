/** Everything that a library needs from the runtime. docs/lua.md explains the conventions. */
export * from "./arguments.js";
export * from "./arithmetic.js";
export * from "./bitwise.js";
export { concat, equals, lessOrEqual, lessThan, rawEquals } from "./comparison.js";
export { errorWithValue, LuaError, runtimeError } from "./errors.js";
export type { CursorIterator, LoopCursor } from "./iteration.js";
export { nextEntry } from "./iteration.js";
export * from "./numbers.js";
export {
  addressOf,
  call,
  callable,
  describeType,
  getMetamethod,
  getMetatable,
  index,
  length,
  setIndex,
  tostring,
  truthTellers,
} from "./operations.js";
export { protectedCall } from "./protect.js";
export {
  type LuaState,
  lua,
  registerLazyLibrary,
  registerLibrary,
  registerMetatable,
  withFixedFields,
} from "./state.js";
export { type Hash, LuaTable } from "./table.js";
export * from "./values.js";
