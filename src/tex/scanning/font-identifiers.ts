import { Slot, values } from "../../core/parameters.js";
import { fontDescriptor } from "../../fonts/registry.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { backError } from "../input/stack.js";
import { Level } from "../primitives.js";
import { scanQuantity } from "./quantities.js";
import { getNonBlank } from "./syntax.js";

/** Reads a font identifier, `\font`, or a member of a math family, whose reader yields the font (§577). */
export function scanFont(): number {
  const cmd = getNonBlank();
  if (cmd === Cmd.DefFont || cmd === Cmd.LetterspaceFont || cmd === Cmd.CopyFont) return values[Slot.CurrentFont];
  if (cmd !== Cmd.SetFont && cmd !== Cmd.DefFamily) {
    backError(
      "Missing font identifier",
      "I was looking for a control sequence whose",
      "current meaning has been defined by \\font.",
    );
    return 0;
  }
  const font = cmd === Cmd.SetFont ? current.chr : scanQuantity(Level.Tokens);
  fontDescriptor(font).touched = true;
  return font;
}
