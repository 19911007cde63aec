/** A list on one line, with only its characters spelled out (§174). */

import { Disc, Glue, Glyph, type NodeId, NodeType, NULL, next, nodeType } from "../../core/nodes/index.js";
import { printText } from "../../core/print.js";
import { textOfUnencoded } from "../../fonts/native/shaping-data.js";
import { NULL_FONT } from "../../fonts/store.js";
import { printCharacterOfGlyph, printFontOfGlyph } from "./fonts.js";

const shown = { font: NULL_FONT };

/** Makes `font` the one that needs no mention. */
export function resetShortDisplay(font: number = NULL_FONT): void {
  shown.font = font;
}

export function shortDisplay(list: NodeId): void {
  resetShortDisplay();
  continueShortDisplay(list);
}

/** Shows the nodes up to, but without, `end`, and names a font only if it differs from the last one shown. */
export function continueShortDisplay(list: NodeId, end: NodeId = NULL): void {
  for (let node = list; node !== end && node !== NULL; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glyph) showGlyph(node);
    else if (type === NodeType.Disc) {
      continueShortDisplay(Disc.pre[node]);
      continueShortDisplay(Disc.post[node]);
    } else if (type === NodeType.Glue) {
      if ((Glue.width[node] | Glue.stretch[node] | Glue.shrink[node]) !== 0) printText(" ");
    } else if (type === NodeType.Rule) printText("|");
    else if (type === NodeType.Math) printText("$");
    else if (type <= NodeType.Adjust || type === NodeType.Whatsit || type === NodeType.Unset) printText("[]");
  }
}

function showGlyph(glyph: NodeId): void {
  if (Glyph.components[glyph] !== NULL) {
    continueShortDisplay(Glyph.components[glyph]);
    return;
  }
  if (Glyph.font[glyph] !== shown.font) {
    printFontOfGlyph(glyph);
    shown.font = Glyph.font[glyph];
  }
  const text = textOfUnencoded(Glyph.font[glyph], Glyph.char[glyph]);
  if (text === undefined) printCharacterOfGlyph(glyph);
  else printText(text);
}
