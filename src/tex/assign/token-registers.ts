// @kernel
/** Token registers and parameters (§1226), and LuaTeX's commands that extend them. */
import { Slot, Toks, values } from "../../core/parameters.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { groups } from "../groups.js";
import { definePrimitives, Level, Modes, onAssign, onExecute, onRead } from "../primitives.js";
import {
  acceptsTokens,
  backInput,
  collectBalancedText,
  dimenValue,
  getNonBlank,
  getNonBlankNonRelax,
  getXToken,
  scanOptionalEquals,
  scanRegisterNumber,
  valueOfLevel,
} from "../scanning/index.js";
import { addToken, addTokens, builder, EMPTY_LIST, listEnd, listStart, storeBuilt } from "../tokens/memory.js";
import { CLOSE_BRACE_TOKEN, OPEN_BRACE_TOKEN } from "../tokens/token.js";
import { slotDepths } from "./save-stack.js";
import { assignList } from "./slots.js";

const enum Combining {
  Expanded = 1,
  Prepended = 2,
  Global = 4,
}

definePrimitives("tex", Cmd.ToksRegister, { toks: 0 });
definePrimitives("luatex", Cmd.CombineToks, {
  toksapp: 0,
  etoksapp: 1,
  tokspre: 2,
  etokspre: 3,
  gtoksapp: 4,
  xtoksapp: 5,
  gtokspre: 6,
  xtokspre: 7,
});

const scanRegisterSlot = (): number => Slot.TokenRegisters + scanRegisterNumber();

function concatenate(before: number, after: number): number {
  const start = builder.top;
  addTokens(listStart(before), listEnd(before));
  addTokens(listStart(after), listEnd(after));
  return storeBuilt(start);
}

function enclosedInBraces(list: number): number {
  const start = builder.top;
  addToken(OPEN_BRACE_TOKEN);
  addTokens(listStart(list), listEnd(list));
  addToken(CLOSE_BRACE_TOKEN);
  return storeBuilt(start);
}

export function scanAndAssignTokens(slot: number, owner: number, isGlobal: boolean): void {
  scanOptionalEquals();
  const cmd = getNonBlankNonRelax();
  if (cmd === Cmd.ToksRegister || cmd === Cmd.AssignToks) {
    assignList(slot, values[cmd === Cmd.AssignToks ? current.chr : scanRegisterSlot()], isGlobal);
    return;
  }
  backInput();
  const list = storeBuilt(collectBalancedText(false, owner));
  assignList(slot, slot === Toks.Output && list !== EMPTY_LIST ? enclosedInBraces(list) : list, isGlobal);
}

onAssign(Cmd.ToksRegister, (_, isGlobal) => {
  const owner = current.cs;
  scanAndAssignTokens(scanRegisterSlot(), owner, isGlobal);
});

onRead(Cmd.ToksRegister, (_, wanted) =>
  acceptsTokens(wanted) ? valueOfLevel(Level.Tokens, values[scanRegisterSlot()]) : dimenValue(0),
);

onExecute(Cmd.CombineToks, Modes.Any, (how) => {
  if (getXToken() !== Cmd.AssignToks) backInput();
  const slot = current.cmd === Cmd.AssignToks ? current.chr : scanRegisterSlot();
  const cmd = getNonBlank();
  if (cmd === Cmd.LeftBrace) backInput();
  const addition =
    cmd === Cmd.LeftBrace
      ? storeBuilt(collectBalancedText((how & Combining.Expanded) !== 0))
      : values[cmd === Cmd.AssignToks ? current.chr : scanRegisterSlot()];
  const old = values[slot];
  if (addition === EMPTY_LIST) return;
  const combined = how & Combining.Prepended ? concatenate(addition, old) : concatenate(old, addition);
  // LuaTeX changes a register in place, so neither globally nor traced, where it can.
  const isInPlace = old === EMPTY_LIST ? cmd !== Cmd.LeftBrace : slotDepths[slot] === groups.depth;
  if (isInPlace) values[slot] = combined;
  else assignList(slot, combined, (how & Combining.Global) !== 0);
});
