/** Math mode: its primitives, and what the rest of the front end and Lua need from it. */
import { resetMathParameters } from "../../stages/math/spacing.js";
import "./code-commands.js";
import { initializeMathCodes } from "./codes.js";
import "./decorations.js";
import "./fences.js";
import "./formulas.js";
import "./fractions.js";
import "./styles.js";
import "./vcenter.js";

export { glueOfSpacing, spacingOfGlue } from "../../stages/math/spacing.js";
export { appendMathBox, appendMathCharacter } from "./atoms.js";
export { assignDelimiterCode, assignMathCode, delimiterCodeOf, mathCodeOf } from "./codes.js";
export { discardFormula, finishDisplayAlignment } from "./displays.js";
export { assignFamilyFont, assignMathParameter } from "./parameters.js";

/** The state of INITEX. */
export function initializeMath(): void {
  initializeMathCodes();
  resetMathParameters();
}
