/**
 * The variables behind a function. In the engine's bundle, `scripts/expose-captures.js` begins every closure with a
 * test of `$captures.isOpen`, under which it hands out what it has captured instead of running.
 */
export type Callable = (...args: unknown[]) => unknown;
export type Captured = readonly [assignable: unknown[], constant: unknown[]];

declare const $captures: { isOpen: boolean; values: unknown[] | undefined; topLevel: Callable };

/** For parameters that are taken apart before a function's first statement. */
const DUMMY_ARGUMENTS = Array.from({ length: 12 }, () => []);

export const topLevel = (): Callable => $captures.topLevel;
export const hasCaptures = (text: string): boolean => text.endsWith("/*captures*/}");

/** Returns what `closure` has captured, after giving its assignable variables these values. */
export function exchangeCaptures(closure: Callable, values?: unknown[]): Captured {
  $captures.isOpen = true;
  $captures.values = values;
  try {
    const result = closure(...DUMMY_ARGUMENTS);
    return Array.isArray(result) ? (result as unknown as Captured) : (result as Generator).next().value;
  } finally {
    $captures.isOpen = false;
  }
}
