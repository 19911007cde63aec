/** What Lua prints to TeX. It queues up while Lua runs, and becomes a source of lines when Lua returns. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import type { NodeId } from "../../core/nodes/index.js";
import { Cmd } from "../commands.js";
import { CHARACTER_MASK, characterToken } from "../tokens/token.js";
import { beginSource, type LineProvider, SourceKind, setLine, startLine, trimLine } from "./sources.js";
import { backUp, LineCatcodes, LineState, line } from "./stack.js";

interface PrintedText {
  readonly text: ByteString;
  readonly catcodes: number;
  /** From `tex.sprint`: it continues the line, keeps its trailing spaces and gets no `\endlinechar`. */
  readonly isPartial: boolean;
}

/** A number is a token. */
type Printed = PrintedText | number;

export const luaOutput = { queue: [] as Printed[] };

/** `catcodes` has the form of `line.catcodes`. */
export function queueText(text: ByteString, catcodes: number, isPartial: boolean): void {
  luaOutput.queue.push({ text, catcodes, isPartial });
}

export function queueToken(token: number): void {
  luaOutput.queue.push(token);
}

export function queueNode(node: NodeId): void {
  if (node <= CHARACTER_MASK) queueToken(characterToken(Cmd.Node, node));
  else warn("nodes", "unable to store reference from lua in tex");
}

export class LuaLines implements LineProvider {
  private index = 0;

  constructor(private readonly items: readonly Printed[]) {}

  /** Also readies the line, or backs up a token instead. */
  nextLine(): boolean {
    if (this.isAtEnd()) return false;
    const item = this.items[this.index++];
    if (typeof item === "number") {
      backUp(item);
      return true;
    }
    setLine(item.text);
    line.catcodes = item.catcodes;
    if (!item.isPartial) {
      trimLine();
      line.state = LineState.NewLine;
    }
    startLine(!item.isPartial && !this.isAtEnd() && item.catcodes !== LineCatcodes.Verbatim);
    return true;
  }

  isAtEnd(): boolean {
    return this.index === this.items.length;
  }

  close(): void {}
}

/** Starts to read what Lua has printed, if it has added to a queue that was `lengthBefore` long. */
export function readLuaOutput(lengthBefore = 0): void {
  const items = luaOutput.queue;
  if (items.length <= lengthBefore) return;
  luaOutput.queue = [];
  beginSource(SourceKind.Lua).provider = new LuaLines(items);
  line.number = 0;
}
