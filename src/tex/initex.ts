/** The state of a virgin TeX. */

import { values } from "../core/parameters.js";
import { PdfInt } from "../pdf/document/variables.js";
import { initializeParameters } from "./assign/parameters.js";
import { initializeCatcodeTable } from "./codes/catcodes.js";
import { initializeCharacterCodes } from "./codes/character-codes.js";
import { Cmd } from "./commands.js";
import { setFontIdentifier } from "./fonts/definitions.js";
import { initializeMath } from "./math/index.js";
import { allPrimitives, type Primitive } from "./primitives.js";
import { commandOf, controlSequence, defineFrozen, Frozen, modifierOf, symbols } from "./tokens/control-sequences.js";
import { EMPTY_LIST } from "./tokens/memory.js";
import { csToken } from "./tokens/token.js";

/** Gives `name` a primitive's meaning, outside all groups, unless it has a meaning. */
export function enablePrimitive(name: string, { cmd, modifier }: Primitive): void {
  const cs = controlSequence(name);
  if (commandOf[cs] !== Cmd.Undefined) return;
  commandOf[cs] = cmd;
  modifierOf[cs] = modifier;
}

function defineFrozenSequences(): void {
  const copies = { cr: Frozen.Cr, endgroup: Frozen.EndGroup, right: Frozen.Right, fi: Frozen.Fi, relax: Frozen.Relax };
  for (const [name, cs] of Object.entries(copies)) {
    const original = controlSequence(name);
    defineFrozen(cs, name, commandOf[original], modifierOf[original]);
  }
  // LuaTeX repairs a missing \right with the meaning of \Uvextensible, and so repeats the error until it gives up.
  modifierOf[Frozen.Right] = (allPrimitives().get("Uvextensible") as Primitive).modifier;
  defineFrozen(Frozen.Empty, "", Cmd.Undefined, 0);
  defineFrozen(Frozen.Undefined, "IMPOSSIBLE.", Cmd.Undefined, 0);
  defineFrozen(Frozen.Inaccessible, "inaccessible", Cmd.Undefined, 0);
  defineFrozen(Frozen.EndTemplate, "endtemplate", Cmd.EndTemplate, EMPTY_LIST);
  defineFrozen(Frozen.EndV, "endtemplate", Cmd.EndV, EMPTY_LIST);
  defineFrozen(Frozen.EndWrite, "endwrite", Cmd.OuterCall, EMPTY_LIST);
  defineFrozen(Frozen.DontExpand, "notexpanded:", Cmd.DontExpand, 0);
  defineFrozen(Frozen.Primitive, "primitive", Cmd.IgnoreSpaces, 1);
  commandOf.fill(Cmd.Undefined, Frozen.FirstFont, Frozen.FirstNamed);
  setFontIdentifier(0, "nullfont");
}

export function initializeVirginState(): void {
  for (const primitive of allPrimitives().values()) {
    if (primitive.origin === "tex" || primitive.origin === "core") enablePrimitive(primitive.name, primitive);
  }
  defineFrozenSequences();
  symbols.parToken = csToken(controlSequence("par"));
  initializeParameters();
  initializeCatcodeTable(0);
  initializeCharacterCodes();
  initializeMath();
  values[PdfInt.MajorVersion] = 1;
}
