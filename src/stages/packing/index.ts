/** Makes boxes of lists. The forms that run the text stages and Lua's filters first are in `filtered.ts`. */
export * from "./dimensions.js";
export { glyphShrink, glyphStretch, kernShrink, kernStretch, newMarginKern, protrusionOf } from "./expansion.js";
export { highestOrder, totalShrink, totalStretch } from "./glue-setting.js";
export { hpack } from "./hpack.js";
export { actsAsGlue, type Extent, naturalSize } from "./measure.js";
export { beginMigration, endMigration, migration, PackMode, packing } from "./state.js";
export { vpack } from "./vpack.js";
