/** Paragraphs, for the rest of the front end. Importing this defines their primitives. */
import "./commands.js";

export { appendDetachedLines, breakParagraph, currentParameters } from "./breaking.js";
export {
  closeBoxDirections,
  closeDirectedGroup,
  dropGroupDirection,
  enterTextDirection,
  leaveTextDirection,
  scanDirection,
  type TextDirection,
} from "./directions.js";
export { beginParagraph, endParagraph, insertParBeforeBrace } from "./lifecycle.js";
export { newLocalPar } from "./local-par.js";
export { resetParagraphShape, shapeAt } from "./shapes.js";
