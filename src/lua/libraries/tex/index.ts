/** The `tex` library. */

import { hooks } from "../../../core/hooks.js";
import { capturePrinted } from "../../../core/print.js";
import { withheldName } from "../../../core/rewinding.js";
import { printFontIdentifier } from "../../../stages/display/index.js";
import { defineMeaning } from "../../../tex/assign/slots.js";
import { Cmd } from "../../../tex/commands.js";
import { describeFont, setFontIdentifier } from "../../../tex/fonts/definitions.js";
import { controlSequence, Frozen, nameOf, symbols } from "../../../tex/tokens/control-sequences.js";
import {
  checkInteger,
  checkString,
  LuaTable,
  type LuaValue,
  registerLibrary,
  registerMetatable,
  truthTellers,
} from "../../runtime/api.js";
import { procedure, virtualTable } from "./arguments.js";
import { boxFunctions } from "./boxes.js";
import { codeFunctions } from "./codes.js";
import { controlFunctions } from "./control.js";
import { breakLines } from "./linebreak.js";
import { nestFunctions } from "./nest.js";
import { numberFunctions } from "./numbers.js";
import { checkFont } from "./old-names.js";
import { pageFunctions } from "./page.js";
import { getField, getParameter, setField } from "./parameters.js";
import { primitiveFunctions } from "./primitives.js";
import { printFunctions } from "./print.js";
import { registerFunctions } from "./registers.js";

const VIRTUAL_TABLES =
  "attribute skip glue muskip muglue dimen count toks box sfcode lccode uccode catcode mathcode delcode nest";

function defineFontName(...args: LuaValue[]): void {
  const at = args.length === 3 && typeof args[0] === "boolean" ? 1 : 0;
  const name = checkString(args[at], at + 1);
  const font = checkFont(checkInteger(args[at + 1], at + 2));
  defineMeaning(controlSequence(name), Cmd.SetFont, font, args[0] === true);
  setFontIdentifier(font, name);
}

export function openTexLibrary(): void {
  const library = registerLibrary("tex", {
    ...printFunctions,
    ...primitiveFunctions,
    ...registerFunctions(),
    ...codeFunctions(),
    ...nestFunctions(),
    ...boxFunctions,
    ...pageFunctions,
    ...numberFunctions,
    ...controlFunctions,
    get: getField,
    set: setField,
    linebreak: breakLines,
    lists: virtualTable("lists", pageFunctions.getlist, pageFunctions.setlist),
    definefont: procedure(defineFontName),
    fontname: (font) => describeFont(checkFont(font)),
    fontidentifier: (font) => capturePrinted(() => printFontIdentifier(checkFont(font))),
    hashtokens: () =>
      new LuaTable(Array.from({ length: symbols.count - Frozen.FirstNamed }, (_, i) => nameOf(Frozen.FirstNamed + i))),
  });
  for (const name of VIRTUAL_TABLES.split(" ")) {
    library.setString(name, virtualTable(name, library.getString(`get${name}`), library.getString(`set${name}`)));
  }
  const metatable = registerMetatable("tex.meta", { __index: (_, name) => getParameter(name), __newindex: setField });
  truthTellers.set(
    metatable.getString("__index"),
    (name) => name === "jobname" && (!hooks.processJobname || withheldName.postponesCallback()),
  );
  library.setMetatable(metatable);
}
