/** The page builder. `src/tex/page` drives it, and does all that needs registers, marks or the output routine. */
export { addPageFlexibility, fillPage, freezePageSpecs, moveToPage, PageOutcome } from "./contribute.js";
export { findVerticalBreak, pruneTop } from "./split.js";
export { Page, PageContents, page, pageNode, startNewPage } from "./state.js";
export { printPageTotals } from "./trace.js";
