/** The commands that add to the current list, take from it, or ask about it. */
import "./discretionaries.js";
import "./glyphs.js";
import "./inserts.js";
import "./queries.js";
import "./show.js";
import "./spacing.js";
import "./unboxing.js";

export { appendList, removeTail } from "./editing.js";
export { lastNodeType } from "./queries.js";
