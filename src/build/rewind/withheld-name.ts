/**
 * Follows `\jobname` through TeX's tokens. In a text that is being collected, it yields one stand-in for each character.
 * They can be copied, as part of a definition or of a braced argument; any other use puts the real characters in their
 * place. So while they are still there, nothing has depended on them, and they can as well be those of another name.
 */
import { type ByteString, toText } from "../../core/bytes.js";
import { hooks } from "../../core/hooks.js";
import { Int, values } from "../../core/parameters.js";
import { individuality, noteIndividuality, withheldName } from "../../core/rewinding.js";
import { ENTRY_WORDS, Saved, saveEntries, saveStack } from "../../tex/assign/save-stack.js";
import { Cmd } from "../../tex/commands.js";
import { scanner } from "../../tex/input/runaway.js";
import { Frame, input, ListOrigin, scratchTop } from "../../tex/input/stack.js";
import { commandOf, Frozen, modifierOf, symbols } from "../../tex/tokens/control-sequences.js";
import { addToken, builder, heap, listEnd, listStart, memory, Region, storeList } from "../../tex/tokens/memory.js";
import { addTextAsTokens, writeTokens } from "../../tex/tokens/text.js";
import { COMMAND_SHIFT, Token } from "../../tex/tokens/token.js";
import { catchUpOnCallback, postponeCallback, redirectCallback } from "./name-callback.js";

const STAND_IN = Token.FirstCs + Frozen.WithheldCharacter;

const withheld = {
  isOn: false,
  name: "",
  /** Whether the stand-ins are for what the callback makes of the name. */
  isProcessed: false,
  tokens: [] as number[],
};

function tokensOfName(name: ByteString): number[] {
  const codes = [...toText(name)].map((character) => character.codePointAt(0) as number);
  return codes.map((code) => (code === 0x20 ? Token.Space : Token.Other + code));
}

function hasStandIn(start: number, end: number): boolean {
  for (let position = start; position < end; position++) if (memory[position] === STAND_IN) return true;
  return false;
}

/** The format's own lists have none, and the layout word tells a macro from other lists. */
const isMacroWithName = (list: number): boolean =>
  list >= Region.FirstSpace && memory[list + 1] !== 0 && hasStandIn(listStart(list), listEnd(list));

function store(): boolean {
  const isProcessed = Boolean(hooks.processJobname);
  if (!withheld.isOn || individuality.cause !== undefined || values[Int.TracingCommands] > 1) return false;
  if (withheldName.isStored && isProcessed !== withheld.isProcessed) return false;
  const text = isProcessed ? postponeCallback(withheld.name) : withheld.name;
  if (text === undefined) return false;
  Object.assign(withheld, { tokens: tokensOfName(text), isProcessed });
  for (const _ of withheld.tokens) addToken(STAND_IN);
  withheldName.isStored = true;
  return true;
}

function fillIn(start: number, end: number): void {
  const { tokens } = withheld;
  for (let position = start, count = 0; position < end; position++) {
    if (memory[position] === STAND_IN) memory[position] = tokens[count++ % tokens.length];
    else count = 0;
  }
}

/** Ends the withholding, and returns the name's first token. */
export function revealName(): number {
  withheld.isOn = false;
  noteIndividuality("the job's name");
  catchUpOnCallback();
  if (withheldName.isStored) {
    withheldName.isStored = false;
    for (let list = heap.space; list < heap.top; list = listEnd(list))
      if (memory[list + 1] !== 0) fillIn(listStart(list), listEnd(list));
    fillIn(Region.Builder, builder.top);
    fillIn(Region.Scratch, scratchTop());
    fillIn(scratchTop(), scanner.argumentEnd);
  }
  return withheld.tokens[0];
}

function examine(start: number, end: number): void {
  if (hasStandIn(start, end)) revealName();
}

const couldBeInName = (token: number): boolean => token === Token.Space || token >> COMMAND_SHIFT === Cmd.Other;

/** The first difference decides, unless it is between the name and what might spell it. */
function compare(first: number, second: number): void {
  for (let i = 0, length = Math.min(memory[first], memory[second]); i < length; i++) {
    const one = memory[listStart(first) + i];
    const other = memory[listStart(second) + i];
    if (one === other) continue;
    if ((one === STAND_IN && couldBeInName(other)) || (other === STAND_IN && couldBeInName(one))) revealName();
    return;
  }
}

function detokenize(start: number): void {
  const tokens = memory.slice(start, builder.top);
  builder.top = start;
  for (let from = 0; from < tokens.length; ) {
    const found = tokens.indexOf(STAND_IN, from);
    const end = found < 0 ? tokens.length : found;
    writeTokens(tokens, from, end);
    addTextAsTokens();
    for (from = end; tokens[from] === STAND_IN; from++) addToken(STAND_IN);
  }
  // An error about the encoding may have shown the name.
  if (!withheldName.isStored) fillIn(start, builder.top);
}

/** To be called once the format is in place. */
export function withholdName(name: ByteString): void {
  const postponesCallback = (): boolean => withheld.isOn && postponeCallback(withheld.name) !== undefined;
  Object.assign(withheld, { isOn: true, name });
  Object.assign(withheldName, { store, postponesCallback, reveal: revealName, examine, compare, detokenize });
  commandOf[Frozen.WithheldCharacter] = Cmd.DontExpand;
}

/** Between two commands: whether the stand-ins are only in macros, to which only present meanings refer. */
export function isNameReplaceable(): boolean {
  if (!withheldName.isStored) return true;
  for (let entry = 0; entry < saveStack.top; entry += ENTRY_WORDS) {
    const isMacro = (saveEntries[entry] & 0xff) === Saved.Meaning && saveEntries[entry + 2] >= Cmd.Call;
    if (isMacro && isMacroWithName(saveEntries[entry + 3])) return false;
  }
  for (let frame = Region.Frames; frame <= input.frame; frame += Frame.Size) {
    const isMacro = memory[frame + Frame.Origin] === ListOrigin.Macro;
    const end = frame === input.frame ? input.end : memory[frame + Frame.End];
    if (isMacro && hasStandIn(memory[frame + Frame.Start], end)) return false;
  }
  return !hasStandIn(Region.Scratch, scratchTop());
}

function withRoomFor(length: number, list: number): number {
  const tokens: number[] = [];
  for (let position = listStart(list); position < listEnd(list); ) {
    const isName = memory[position] === STAND_IN;
    tokens.push(...Array<number>(isName ? length : 1).fill(memory[position]));
    position += isName ? withheld.tokens.length : 1;
  }
  return storeList(tokens, memory[list + 1]);
}

/** Has the stand-ins stand for another name, if they can. */
export function replaceName(name: ByteString): boolean {
  const processed = redirectCallback(name);
  if (processed === undefined) return false;
  const tokens = tokensOfName(withheld.isProcessed ? processed : name);
  for (let cs = 0; withheldName.isStored && cs < symbols.count; cs++) {
    const isHolder = commandOf[cs] >= Cmd.Call && isMacroWithName(modifierOf[cs]);
    if (isHolder) modifierOf[cs] = withRoomFor(tokens.length, modifierOf[cs]);
  }
  Object.assign(withheld, { name, tokens });
  return true;
}
