// @kernel
/** Characters and spaces in horizontal mode (§1034, §1041). */
import {
  Glue,
  GlueKind,
  GlyphFlag,
  ListKind,
  link,
  type NodeId,
  NodeType,
  NULL,
  newGlueOf,
  newGlyph,
  newParameterGlue,
  next,
  nodeType,
  packLanguage,
  prev,
  subtype,
} from "../core/nodes/index.js";
import { Int, isZeroGlueAt, Skip, Slot, values } from "../core/parameters.js";
import { scaleTruncated } from "../core/scaled.js";
import { fontParameter } from "../fonts/store.js";
import { catcodeOf, lowCatcodes, PAGE_SIZE } from "./codes/catcodes.js";
import { spaceFactorCode } from "./codes/character-codes.js";
import { Catcode, Cmd } from "./commands.js";
import { lineBuffer } from "./input/sources.js";
import { input, LineCatcodes, LineState, ListOrigin, line, topOrigin } from "./input/stack.js";
import { appendNode, type ListState, nest } from "./nest.js";
import { definePrimitives, Modes, onExecute } from "./primitives.js";
import { scanCharacterCode } from "./scanning/index.js";
import { memory } from "./tokens/memory.js";
import { CHARACTER_MASK, Token } from "./tokens/token.js";

definePrimitives("tex", Cmd.CharNum, { char: 0 });
definePrimitives("tex", Cmd.ExSpace, { " ": 0 });

const enum FontDimen {
  Space = 2,
  Stretch,
  Shrink,
  ExtraSpace = 7,
}

export function currentLanguageData(): number {
  return packLanguage(
    values[Int.SetLanguage],
    values[Int.LeftHyphenMin],
    values[Int.RightHyphenMin],
    values[Int.UcHyph],
  );
}

/** A character of the text, which may be hyphenated (`new_char`). */
export function newCharacter(font: number, code: number): NodeId {
  return newGlyph(font, code, GlyphFlag.Character, currentLanguageData());
}

export function spaceFactorAfter(code: number, before: number): number {
  const factor = spaceFactorCode(code);
  if (factor === 0) return before;
  return factor > 1000 && before < 1000 ? 1000 : factor;
}

export function appendCharacter(code: number): void {
  nest.list.spaceFactor = spaceFactorAfter(code, nest.list.spaceFactor);
  appendNode(newCharacter(values[Slot.CurrentFont], code));
}

function newNormalSpace(): NodeId {
  if (!isZeroGlueAt(Skip.SpaceSkip)) return newParameterGlue(Skip.SpaceSkip);
  const font = values[Slot.CurrentFont];
  return newGlueOf(
    GlueKind.SpaceSkip,
    fontParameter(font, FontDimen.Space),
    fontParameter(font, FontDimen.Stretch),
    fontParameter(font, FontDimen.Shrink),
  );
}

function newSpace(spaceFactor: number): NodeId {
  if (values[Int.NoSpaces] === 2) return newGlueOf(GlueKind.User, 0, 0, 0);
  if (spaceFactor === 1000) return newNormalSpace();
  if (spaceFactor >= 2000 && !isZeroGlueAt(Skip.XSpaceSkip)) return newParameterGlue(Skip.XSpaceSkip);
  const glue = newNormalSpace();
  if (spaceFactor >= 2000) Glue.width[glue] += fontParameter(values[Slot.CurrentFont], FontDimen.ExtraSpace);
  Glue.stretch[glue] = scaleTruncated(Glue.stretch[glue], spaceFactor, 1000);
  Glue.shrink[glue] = scaleTruncated(Glue.shrink[glue], 1000, spaceFactor);
  return glue;
}

export function appendSpace(list: Pick<ListState, "tail">, spaceFactor: number): void {
  if (values[Int.NoSpaces] === 1) return;
  const glue = newSpace(spaceFactor);
  next[list.tail] = glue;
  prev[glue] = list.tail;
  list.tail = glue;
}

/** The end of the list that text is being added to, where the kernel can reach it. */
const run = { tail: NULL, spaceFactor: 0 };

function enterRun(list: ListState): void {
  run.tail = list.tail;
  run.spaceFactor = list.spaceFactor;
}

function leaveRun(list: ListState): void {
  list.tail = run.tail;
  list.spaceFactor = run.spaceFactor;
}

function addPlainBytes(start: number, end: number): number {
  const catcodes = values[Int.CatcodeTable] * PAGE_SIZE;
  const font = values[Slot.CurrentFont];
  const language = currentLanguageData();
  let { tail, spaceFactor } = run;
  let position = start;
  for (let isAfterSpace = false; position < end; position++) {
    const code = lineBuffer[position];
    const catcode = code >= 0x20 && code < 0x80 ? lowCatcodes[catcodes + code] : Catcode.Invalid;
    let node: NodeId;
    if (catcode === Catcode.Letter || catcode === Catcode.Other) {
      spaceFactor = spaceFactorAfter(code, spaceFactor);
      node = newGlyph(font, code, GlyphFlag.Character, language);
      isAfterSpace = false;
    } else if (catcode !== Catcode.Space) break;
    else if (isAfterSpace || values[Int.NoSpaces] === 1) continue;
    else {
      node = newSpace(spaceFactor);
      isAfterSpace = true;
    }
    next[tail] = node;
    prev[node] = tail;
    tail = node;
  }
  run.tail = tail;
  run.spaceFactor = spaceFactor;
  return position;
}

/** Appends the printable ASCII letters, other characters and spaces at `start` in `lineBuffer`, and returns their end. */
export function appendPlainBytes(list: ListState, start: number, end: number): number {
  enterRun(list);
  const position = addPlainBytes(start, end);
  leaveRun(list);
  return position;
}

function addTextOfLine(): void {
  if (line.state !== LineState.MidLine || line.catcodes !== LineCatcodes.Current) return;
  const start = line.position;
  line.position = addPlainBytes(start, line.end);
  if (line.position > start && catcodeOf(lineBuffer[line.position - 1]) === Catcode.Space)
    line.state = LineState.SkipBlanks;
}

function addTextOfList(): void {
  const font = values[Slot.CurrentFont];
  const language = currentLanguageData();
  let { position } = input;
  let { tail, spaceFactor } = run;
  for (const { end } = input; position < end; position++) {
    const token = memory[position];
    let node: NodeId;
    if (token >= Token.Letter && token < Token.Match) {
      spaceFactor = spaceFactorAfter(token & CHARACTER_MASK, spaceFactor);
      node = newGlyph(font, token & CHARACTER_MASK, GlyphFlag.Character, language);
    } else if (token === Token.Space && values[Int.NoSpaces] !== 1) node = newSpace(spaceFactor);
    else break;
    next[tail] = node;
    prev[node] = tail;
    tail = node;
  }
  input.position = position;
  run.tail = tail;
  run.spaceFactor = spaceFactor;
}

/** After one character, the text that follows it is taken in one go, past the tokenizer and the main loop. */
function addText(code: number): void {
  const glyph = newCharacter(values[Slot.CurrentFont], code);
  link(run.tail, glyph);
  run.tail = glyph;
  run.spaceFactor = spaceFactorAfter(code, run.spaceFactor);
  if (values[Int.TracingCommands] > 0) return;
  if (input.position < input.end) addTextOfList();
  else if (topOrigin() === ListOrigin.Lines) addTextOfLine();
}

export const textHooks = {
  /** Offered the first character after a paragraph's indentation. Returns whether it has dealt with the paragraph. */
  takeParagraph: undefined as ((code: number) => boolean) | undefined,
};

function isAfterIndentation(): boolean {
  const { tail } = nest.list;
  return nodeType[tail] === NodeType.HList && subtype[tail] === ListKind.Indent;
}

onExecute([Cmd.Letter, Cmd.Other, Cmd.CharGiven], Modes.Horizontal, (code) => {
  if (isAfterIndentation() && textHooks.takeParagraph?.(code)) return;
  enterRun(nest.list);
  addText(code);
  leaveRun(nest.list);
});

onExecute(Cmd.CharNum, Modes.Horizontal, () => appendCharacter(scanCharacterCode()));
onExecute(Cmd.Space, Modes.Horizontal, () => appendSpace(nest.list, nest.list.spaceFactor));
onExecute(Cmd.Space, Modes.Vertical | Modes.Math, () => {});
onExecute(Cmd.ExSpace, Modes.Horizontal | Modes.Math, () => appendSpace(nest.list, 1000));
