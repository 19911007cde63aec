/** Drives the page builder stage, and does for it what only the front end can. */

import { fatalError, reportError } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { CONTRIBUTIONS_HEAD, NULL, next, nodeType } from "../../core/nodes/index.js";
import { runPageBuilder } from "../../pipeline/index.js";
import { packing } from "../../stages/packing/index.js";
import { fillPage, moveToPage, PageOutcome } from "../../stages/page-builder/index.js";
import { nest } from "../nest.js";
import { accountForInsertion } from "./insertions.js";
import { fireOutput } from "./output.js";

/** Moves the recent contributions to the page. `reason` is what `buildpage_filter` is told. */
export function buildPage(reason: string): void {
  if (packing.isOutputActive) return;
  if (hooks.buildpageFilter) hooks.buildpageFilter(reason);
  if (next[CONTRIBUTIONS_HEAD] !== NULL && !packing.isOutputActive) resumePageBuilder(runPageBuilder());
}

/** Goes on from where `fillPage` stopped, until the contributions are used up or an output routine has begun. */
export function resumePageBuilder(firstOutcome: PageOutcome): void {
  for (let outcome = firstOutcome; outcome !== PageOutcome.EndsInKern; outcome = fillPage()) {
    const contribution = next[CONTRIBUTIONS_HEAD];
    if (contribution === NULL) nest.levels[0].tail = CONTRIBUTIONS_HEAD;
    switch (outcome) {
      case PageOutcome.Exhausted:
        return;
      case PageOutcome.Full:
        fireOutput(contribution);
        if (packing.isOutputActive) return;
        break;
      case PageOutcome.Insertion:
        accountForInsertion(contribution);
        moveToPage(contribution);
        break;
      case PageOutcome.InfiniteShrink:
        reportInfiniteShrink();
        break;
      default:
        fatalError("pagebuilder", `invalid node of type ${nodeType[contribution]} in vertical mode`);
    }
  }
}

function reportInfiniteShrink(): void {
  reportError(
    "Infinite glue shrinkage found on current page",
    "The page about to be output contains some infinitely",
    "shrinkable glue, e.g., `\\vss' or `\\vskip 0pt minus 1fil'.",
    "Such glue doesn't belong there; but you can safely proceed,",
    "since the offensive shrinkability has been made finite.",
  );
}
