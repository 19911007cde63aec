/** The front end's side of page building: insertions, marks, the output routine, and the end of the job. */
import "./commands.js";

export { buildPage, resumePageBuilder } from "./builder.js";
export { MarkKind, markText } from "./marks.js";
