/** What `import … from "quoin-tex/linebreak"` gives. */
import { toText } from "../../core/bytes.js";
import { errorHandlers } from "../../core/errors.js";
import { NULL } from "../../core/nodes/index.js";
import type * as Api from "./api.js";
import { appendItems } from "./items.js";
import { breakList, visitLine, withList } from "./paragraph.js";
import { checkParameters } from "./parameters.js";
import { appendText, TEXT_PARAMETER_NAMES, textOfNode } from "./text.js";

// There is no log to report to. Only a caller's patterns and exceptions can cause what TeX would recover from.
errorHandlers.begin = (message) => {
  throw new RangeError(`hyphenation: ${toText(message)}`);
};
errorHandlers.warn = () => {};

export const breakItems: typeof Api.breakItems = (items, parameters = {}) =>
  withList((head) => {
    const settings = checkParameters(parameters);
    const nodes = appendItems(head, items, settings);
    const { lines, demerits, looseness, ends } = breakList(head, nodes.at(-1) ?? head, settings);
    let index = 0;
    const breaks = ends.map((end) => (index = end === NULL ? nodes.length : nodes.indexOf(end, index)));
    return { breaks, lines, demerits, looseness };
  });

export const breakText: typeof Api.breakText = (text, font, parameters = {}) =>
  withList((head) => {
    const settings = checkParameters(parameters, TEXT_PARAMETER_NAMES);
    const tail = appendText(head, text, font, parameters, settings);
    const { lines, demerits, looseness, ends } = breakList(head, tail, settings);
    const withText = lines.map((line, i) => {
      let text = "";
      visitLine(i === 0 ? head : ends[i - 1], ends[i], (node) => (text += textOfNode(node)));
      return { text: text.trimEnd(), ...line };
    });
    return { lines: withText, demerits, looseness };
  });
