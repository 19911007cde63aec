/** The MetaPost interpreter, as a bundle of its own. docs/metapost.md describes it. */
export { Instance } from "./instance.js";
export { strokeGeometry } from "./output/stroke.js";
export { VERSION } from "./primitives.js";
