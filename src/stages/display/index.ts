/** Node lists as the log shows them (tex.web, part 12). */
export { printFontIdentifier, reportMissingGlyph, warnOfMissingCharacter } from "./fonts.js";
export { printFlexibility, printGlue, printHex, printMark } from "./parts.js";
export { continueShortDisplay, resetShortDisplay, shortDisplay } from "./short-display.js";
export { showBox, showNodeList } from "./show-box.js";
