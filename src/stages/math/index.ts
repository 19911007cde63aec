/** Math layout. It reads font descriptors and calls hooks, so it runs on the front end's thread. */
export { makeExtensible } from "./extensibles.js";
export { mlistToHlist } from "./mlist.js";
export { familyFont, MathParameter, mathParameter, mathParameterNames, UNDEFINED_PARAMETER } from "./parameters.js";
export { MathSize, MathStyle, STYLE_NAMES } from "./styles.js";
