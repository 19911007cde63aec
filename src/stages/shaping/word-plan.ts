/**
 * Shapes a word with its places to break. The word is shaped whole, and once more on either side of each break;
 * whatever differs goes into the discretionary. So ligatures, kerns and joining forms are right in every outcome.
 */

/** A character, and the index of the node that it comes from. */
export interface Letter {
  readonly code: number;
  readonly source: number;
}

/** A discretionary whose unbroken text is the word's letters from `start` to `end`. */
export interface Break {
  readonly start: number;
  readonly end: number;
  readonly pre: readonly Letter[];
  readonly post: readonly Letter[];
}

export const KERN = -1;

/** A glyph with its offsets, or a kern of width `x`. */
export interface Item {
  readonly glyph: number;
  readonly source: number;
  readonly x: number;
  readonly y: number;
}

export interface PlannedBreak {
  /** Which of the word's discretionaries this is. */
  readonly index: number;
  /** The items that it replaces. */
  readonly start: number;
  readonly end: number;
  readonly pre: readonly Item[];
  readonly post: readonly Item[];
}

export interface WordPlan {
  readonly items: readonly Item[];
  readonly breaks: readonly PlannedBreak[];
}

type Shape = (letters: readonly Letter[]) => Item[];

function isSame(left: Item | undefined, right: Item | undefined): boolean {
  if (left === undefined || right === undefined) return false;
  return left.glyph === right.glyph && left.source === right.source && left.x === right.x && left.y === right.y;
}

export function planWord(letters: readonly Letter[], breaks: readonly Break[], shape: Shape): WordPlan {
  const items = shape(letters);
  const planned: PlannedBreak[] = [];
  for (const [index, place] of breaks.entries()) {
    const before = shape([...letters.slice(0, place.start), ...place.pre]);
    const after = shape([...place.post, ...letters.slice(place.end)]);
    let start = 0;
    while (isSame(items[start], before[start])) start++;
    let end = items.length;
    while (end > start && isSame(items[end - 1], after.at(-1))) {
      end--;
      after.pop();
    }
    const pre = before.slice(start);
    const taken = planned.at(-1)?.end ?? 0;
    // The kern after a ligature may belong to the break inside it already. Then this break cancels the kern.
    if (start === taken - 1 && items[start].glyph === KERN && end >= taken)
      pre.unshift({ ...items[start], x: -items[start++].x });
    // Discretionaries do not nest: of two breaks in one ligature, the first stays.
    if (start >= taken) planned.push({ index, start, end, pre, post: after });
  }
  return { items, breaks: planned };
}
