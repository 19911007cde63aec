// @kernel
/** `\def`, `\let` and the shorthand definitions (§1217). */
import { reportError } from "../../core/errors.js";
import { muSkipSlot, Slot, skipSlot } from "../../core/parameters.js";
import { escapeText } from "../../core/print.js";
import { Cmd, Modifier, Shorthand } from "../commands.js";
import { current } from "../current.js";
import { definePrimitives, Modes, onAssign, onDescribe, onExecute, Prefix } from "../primitives.js";
import {
  backInput,
  backUp,
  getToken,
  scanCharacterCode,
  scanDefinableCs,
  scanInt,
  scanMacroDefinition,
  scanOptionalEquals,
  scanRegisterNumber,
} from "../scanning/index.js";
import { activeCharacter, symbols } from "../tokens/control-sequences.js";
import { Token } from "../tokens/token.js";
import { mayBeGlobal } from "./prefixed.js";
import { defineMeaning } from "./slots.js";

const enum DefinitionFlag {
  Global = 1,
  Expanded = 2,
}

const enum LetVariant {
  Global,
  Plain,
  Future,
  CharCode,
}

definePrimitives("tex", Cmd.Def, {
  def: 0,
  gdef: DefinitionFlag.Global,
  edef: DefinitionFlag.Expanded,
  xdef: DefinitionFlag.Global | DefinitionFlag.Expanded,
});
definePrimitives("tex", Cmd.Let, { glet: LetVariant.Global, let: LetVariant.Plain, futurelet: LetVariant.Future });
definePrimitives("luatex", Cmd.Let, { letcharcode: LetVariant.CharCode });
definePrimitives("tex", Cmd.ShorthandDef, {
  chardef: Shorthand.Char,
  countdef: Shorthand.Count,
  dimendef: Shorthand.Dimen,
  skipdef: Shorthand.Skip,
  muskipdef: Shorthand.MuSkip,
  toksdef: Shorthand.Toks,
});
definePrimitives("luatex", Cmd.ShorthandDef, { attributedef: Shorthand.Attribute });
definePrimitives("etex", Cmd.ParTokenName, { partokenname: 0 });

export function defineMacro(flags: DefinitionFlag, isGlobal: boolean, prefixes: Prefix): void {
  const isMadeGlobal = isGlobal || ((flags & DefinitionFlag.Global) !== 0 && mayBeGlobal());
  const name = scanDefinableCs();
  const macro = scanMacroDefinition(name, (flags & DefinitionFlag.Expanded) !== 0, (prefixes & Prefix.Protected) !== 0);
  defineMeaning(name, Cmd.Call + (prefixes & (Prefix.Long | Prefix.Outer)), macro, isMadeGlobal);
}

function getTokenAfterEquals(): void {
  while (getToken() === Cmd.Space);
  if (current.token === Token.Other + 0x3d && getToken() === Cmd.Space) getToken();
}

function peekAtSecondToken(): void {
  getToken();
  const first = current.token;
  getToken();
  backInput();
  backUp(first);
}

function scanActiveCharacter(): number {
  const code = scanInt();
  if (code > 0) return activeCharacter(code);
  reportError("invalid number for \\letcharcode");
  return 0;
}

export function performLet(variant: LetVariant, isGlobal: boolean): void {
  const name = variant === LetVariant.CharCode ? scanActiveCharacter() : scanDefinableCs();
  if (name === 0) return;
  if (variant === LetVariant.Future) peekAtSecondToken();
  else getTokenAfterEquals();
  defineMeaning(name, current.cmd, current.chr, isGlobal || (variant === LetVariant.Global && mayBeGlobal()));
}

/** Declares a definition like `\chardef`, whose value `scanModifier` reads. */
export function onShorthand(which: Shorthand, cmd: Cmd, scanModifier: () => number): void {
  onAssign(
    Cmd.ShorthandDef,
    (_, isGlobal) => {
      const name = scanDefinableCs();
      defineMeaning(name, Cmd.Relax, Modifier.Relax, isGlobal);
      scanOptionalEquals();
      defineMeaning(name, cmd, scanModifier(), isGlobal);
    },
    which,
  );
}

onShorthand(Shorthand.Char, Cmd.CharGiven, () => scanCharacterCode());
onShorthand(Shorthand.Count, Cmd.AssignInt, () => Slot.Counts + scanRegisterNumber());
onShorthand(Shorthand.Attribute, Cmd.AssignAttr, () => Slot.Attributes + scanRegisterNumber());
onShorthand(Shorthand.Dimen, Cmd.AssignDimen, () => Slot.Dimens + scanRegisterNumber());
onShorthand(Shorthand.Skip, Cmd.AssignGlue, () => skipSlot(scanRegisterNumber()));
onShorthand(Shorthand.MuSkip, Cmd.AssignMuGlue, () => muSkipSlot(scanRegisterNumber()));
onShorthand(Shorthand.Toks, Cmd.AssignToks, () => Slot.TokenRegisters + scanRegisterNumber());

onDescribe(Cmd.CharGiven, (code) => `${escapeText()}char"${code.toString(16).toUpperCase()}`);

onExecute(Cmd.ParTokenName, Modes.Any, () => {
  getToken();
  if (current.cs !== 0) symbols.parToken = current.token;
});
