/** The back end, for the rest of the front end and for Lua. See docs/output.md. */
export { creationDateText, finishOutput, output, requirePdfOutput, startOutput } from "./output-file.js";
export { appendObjectReference } from "./pdf-extension.js";
export { lastSaved, newBoxResourceRule, saveBoxResource } from "./resources.js";
export { pagesShipped, shipments, shipOut } from "./ship-out.js";
