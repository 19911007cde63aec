/** `\catcode` and its kin, the commands for catcode tables, and `\uppercase` and `\lowercase`. */
import { lowercaseCodes, uppercaseCodes } from "../../core/code-tables.js";
import { reportError } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { Action, Cmd, CodeTable } from "../commands.js";
import { ListOrigin, pushBuilt } from "../input/stack.js";
import { definePrimitives, Modes, onAssign, onExecute, onRead } from "../primitives.js";
import { collectBalancedText, intValue, scanCharacterCode, scanInt, scanOptionalEquals } from "../scanning/index.js";
import { activeCharacter, characterOf, isActive } from "../tokens/control-sequences.js";
import { builder, memory } from "../tokens/memory.js";
import { CHARACTER_MASK, csToken, Token } from "../tokens/token.js";
import { catcodeTable, copyCatcodeTable, initializeCatcodeTable, MAX_CATCODE_TABLE } from "./catcodes.js";
import { lowercaseTable, spaceFactorTable, uppercaseTable } from "./character-codes.js";
import { assignScoped, type ScopedTable } from "./scope.js";

definePrimitives("tex", Cmd.DefCharCode, {
  catcode: CodeTable.Cat,
  lccode: CodeTable.Lowercase,
  uccode: CodeTable.Uppercase,
  sfcode: CodeTable.SpaceFactor,
});
definePrimitives("tex", Cmd.CaseShift, { lowercase: CodeTable.Lowercase, uppercase: CodeTable.Uppercase });
definePrimitives("luatex", Cmd.Normal, {
  savecatcodetable: Action.SaveCatcodeTable,
  initcatcodetable: Action.InitCatcodeTable,
});

export function codeTable(which: CodeTable): ScopedTable {
  if (which === CodeTable.Cat) return catcodeTable(values[Int.CatcodeTable]);
  if (which === CodeTable.SpaceFactor) return spaceFactorTable;
  return which === CodeTable.Lowercase ? lowercaseTable : uppercaseTable;
}

onRead(Cmd.DefCharCode, (which) => {
  const code = scanCharacterCode();
  return intValue(codeTable(which).get(code));
});

onAssign(Cmd.DefCharCode, (which, isGlobal) => {
  const highest = which === CodeTable.Cat ? 15 : which === CodeTable.SpaceFactor ? 0x7fff : 0x10ffff;
  const code = scanCharacterCode();
  scanOptionalEquals();
  let value = scanInt();
  if (value < 0 || value > highest) {
    reportError(
      `Invalid code (${value}), should be in the range 0..${highest}`,
      "I'm going to use 0 instead of that illegal code value.",
    );
    value = 0;
  }
  assignScoped(codeTable(which), code, value, isGlobal);
});

function withOtherTable(action: (id: number) => void): void {
  const id = scanInt();
  const complaint = "Invalid \\catcode table";
  if (id < 0 || id > MAX_CATCODE_TABLE) reportError(complaint, "All \\catcode table ids must be between 0 and 0x7FFF");
  else if (id === values[Int.CatcodeTable]) reportError(complaint, "You cannot overwrite the current \\catcode table");
  else action(id);
}

onExecute(Cmd.Normal, Modes.Any, () => withOtherTable(initializeCatcodeTable), Action.InitCatcodeTable);
onExecute(
  Cmd.Normal,
  Modes.Any,
  () => withOtherTable((id) => copyCatcodeTable(values[Int.CatcodeTable], id)),
  Action.SaveCatcodeTable,
);

function shiftCase(token: number, codes: Int32Array): number {
  if (token < Token.FirstCs) {
    const code = token & CHARACTER_MASK;
    return codes[code] ? token - code + codes[code] : token;
  }
  const cs = token - Token.FirstCs;
  const shifted = isActive(cs) ? codes[characterOf(cs)] : 0;
  return shifted ? csToken(activeCharacter(shifted)) : token;
}

onExecute(Cmd.CaseShift, Modes.Any, (which) => {
  const codes = which === CodeTable.Lowercase ? lowercaseCodes : uppercaseCodes;
  const start = collectBalancedText(false);
  for (let i = start; i < builder.top; i++) memory[i] = shiftCase(memory[i], codes);
  pushBuilt(start, ListOrigin.BackedUp);
});
