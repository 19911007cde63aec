/** The page builder on a worker. Its outcome may start the output routine, so the front end always waits for it. */
import { Int, Slot, values } from "../core/parameters.js";
import { fillPage, type PageOutcome } from "../stages/page-builder/index.js";
import { Phase, pageBuilderValues, pageBuilding, Role, Word } from "./board.js";
import { hasWorkersFor, waitUntil } from "./pool.js";

export const pageBuilderWait = {
  /** Set when a paragraph that was typeset ahead has just been contributed: what to do while a worker takes it in. */
  meanwhile: undefined as (() => void) | undefined,
};

const isDone = (): boolean => pageBuilding.phaseOf(0) === Phase.Done;

export function runPageBuilder(): PageOutcome {
  const { meanwhile } = pageBuilderWait;
  if (meanwhile === undefined) return fillPage();
  pageBuilderWait.meanwhile = undefined;
  if (!hasWorkersFor(Role.PageBuilder) || values[Int.TracingPages] > 0) {
    meanwhile();
    return fillPage();
  }
  pageBuilderValues.set(values.subarray(0, Slot.FrozenEnd));
  pageBuilding.publish(0, Phase.Awaits);
  meanwhile();
  waitUntil("page may be full", isDone);
  return pageBuilding.words[Word.Data];
}
