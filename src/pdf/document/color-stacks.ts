/** Colour stacks, which carry a literal from one page to the next. Forms have a stack apart from the pages'. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { LiteralMode } from "./content.js";
import { writeLiteral } from "./graphics.js";
import { currentSheet, pdfDocument } from "./state.js";

export const enum ColorCommand {
  Set,
  Push,
  Pop,
  Current,
}

export interface ColorStack {
  readonly mode: LiteralMode;
  readonly restartsOnPage: boolean;
  /** The current colour is the last. */
  readonly onPages: ByteString[];
  readonly inForms: ByteString[];
}

const MAX_STACKS = 32768;
const BLACK = "0 g 0 G";

function stackOf(initial: ByteString, mode: LiteralMode, restartsOnPage: boolean): ColorStack {
  return { mode, restartsOnPage, onPages: [initial], inForms: [initial] };
}

export function colorStacks(): ColorStack[] {
  if (pdfDocument.colorStacks.length === 0) pdfDocument.colorStacks.push(stackOf(BLACK, LiteralMode.Direct, true));
  return pdfDocument.colorStacks;
}

/** The new stack's number, or -1 if there are too many. */
export function newColorStack(initial: ByteString, mode: LiteralMode, restartsOnPage: boolean): number {
  const stacks = colorStacks();
  return stacks.length === MAX_STACKS ? -1 : stacks.push(stackOf(initial, mode, restartsOnPage)) - 1;
}

export function performColorCommand(
  number: number,
  command: ColorCommand,
  color: ByteString,
  x: number,
  y: number,
): void {
  const stack = colorStacks()[number];
  if (stack === undefined) {
    warn("pdf backend", `color stack ${number >>> 0} is not initialized`);
    return;
  }
  const isForm = currentSheet().form !== undefined;
  const colors = isForm ? stack.inForms : stack.onPages;
  if (command === ColorCommand.Pop && colors.length === 1) {
    warn("pdf backend", `pop empty color ${isForm ? "form" : "page"} stack ${number}`);
    return;
  }
  if (command === ColorCommand.Set || command === ColorCommand.Pop) colors.pop();
  if (command === ColorCommand.Set || command === ColorCommand.Push) colors.push(color);
  const current = colors[colors.length - 1];
  if (current !== "") writeLiteral(current, stack.mode, x, y);
}

export function restartColors(x: number, y: number): void {
  for (const { restartsOnPage, onPages, mode } of pdfDocument.colorStacks) {
    const current = onPages[onPages.length - 1];
    if (restartsOnPage && current !== "" && current !== BLACK) writeLiteral(current, mode, x, y);
  }
}
