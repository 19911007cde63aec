/** Marks, in their classes (§382, §1101). */
import { Mark, type NodeId, NodeType, newNode, payloadOf, setPayload } from "../../core/nodes/index.js";
import { Cmd } from "../commands.js";
import { ListOrigin } from "../input/stack.js";
import { pushNodeText } from "../input/traced-lists.js";
import { meaningHooks } from "../meaning.js";
import { appendNode } from "../nest.js";
import { definePrimitives, Modes, onExecute, onExpand } from "../primitives.js";
import { scanMarkClass, scanTokens } from "../scanning/index.js";
import { tokensToString } from "../tokens/text.js";

/** Each bottom mark follows its first mark. */
export const enum MarkKind {
  Top,
  First,
  Bottom,
  SplitFirst,
  SplitBottom,
}

/** Added to the modifier of a command that takes a class. */
const WITH_CLASS = 5;
const CLEAR = 1;
const NO_TOKENS = new Int32Array(0);

/** By class, then by `MarkKind`. */
const marks = new Map<number, (Int32Array | undefined)[]>();

export const markClasses = { highest: 0 };

function markNames(suffix: string, base: number): Record<string, number> {
  return Object.fromEntries(
    ["top", "first", "bot", "splitfirst", "splitbot"].map((name, kind) => [name + suffix, base + kind]),
  );
}

definePrimitives("tex", Cmd.Mark, { mark: 0 });
definePrimitives("etex", Cmd.Mark, { marks: WITH_CLASS });
definePrimitives("luatex", Cmd.Mark, { clearmarks: CLEAR });
definePrimitives("tex", Cmd.TopBotMark, () => markNames("mark", 0));
definePrimitives("etex", Cmd.TopBotMark, () => markNames("marks", WITH_CLASS));

export function markText(kind: MarkKind, markClass: number): Int32Array | undefined {
  return marks.get(markClass)?.[kind];
}

/** Records a mark node of a page or of a box that is split off. */
export function noteMark(node: NodeId, first: MarkKind.First | MarkKind.SplitFirst): void {
  const { mark } = payloadOf(node);
  const tokens = mark instanceof Int32Array ? mark : NO_TOKENS;
  let texts = marks.get(Mark.class[node]);
  if (texts === undefined) marks.set(Mark.class[node], (texts = []));
  texts[first] ??= tokens;
  texts[first + 1] = tokens;
}

export function clearSplitMarks(): void {
  for (const texts of marks.values()) texts[MarkKind.SplitFirst] = texts[MarkKind.SplitBottom] = undefined;
}

/** Before the marks of a page are noted. */
export function beginPageMarks(): void {
  for (const texts of marks.values()) {
    if (texts[MarkKind.Bottom] === undefined) continue;
    texts[MarkKind.Top] = texts[MarkKind.Bottom];
    texts[MarkKind.First] = undefined;
  }
}

/** A page without a mark of some class inherits it from the page before. */
export function finishPageMarks(): void {
  for (const texts of marks.values()) texts[MarkKind.First] ??= texts[MarkKind.Top];
}

onExecute(Cmd.Mark, Modes.Any, (command) => {
  const markClass = command === 0 ? 0 : scanMarkClass();
  if (command === CLEAR) {
    marks.delete(markClass);
    return;
  }
  markClasses.highest = Math.max(markClasses.highest, markClass);
  const tokens = scanTokens(true);
  const node = newNode(NodeType.Mark);
  Mark.class[node] = markClass;
  setPayload(node, "mark", tokens);
  appendNode(node);
});

onExpand(Cmd.TopBotMark, (modifier) => {
  const tokens = markText(modifier % WITH_CLASS, modifier >= WITH_CLASS ? scanMarkClass() : 0);
  if (tokens !== undefined) pushNodeText(tokens, ListOrigin.Mark);
});

meaningHooks.markText = (modifier) =>
  modifier < WITH_CLASS ? tokensToString(markText(modifier, 0) ?? NO_TOKENS) : undefined;
