/**
 * The page that is being built (§980-§982), in shared memory: whichever thread runs the builder owns it, together with
 * the lists after `PAGE_HEAD`, `CONTRIBUTIONS_HEAD` and `PAGE_INSERTS_HEAD`. All three end in null.
 */
import { type NodeId, NULL, next, PAGE_HEAD } from "../../core/nodes/index.js";
import { ownsSharedMemory, sharedInt32 } from "../../core/shared-memory.js";

/** The slots of `page`. The first eight are `\pagegoal` to `\pagedepth`. */
export const enum Page {
  Goal,
  Total,
  Stretch,
  FilStretch,
  FillStretch,
  FilllStretch,
  Shrink,
  Depth,
  MaxDepth,
  Contents,
  Tail,
  BestBreak,
  BestSize,
  LeastCost,
  InsertPenalties,
  /** The last contribution: its e-TeX type or -1, and its penalty, kern or five words of glue. */
  LastNodeType,
  LastPenalty,
  LastKern,
  HasLastGlue,
  LastGlue,
  /** `\pagediscards` */
  Discards = LastGlue + 5,
  DiscardsTail,
  /** `\splitdiscards` */
  SplitDiscards,
  End,
}

export const enum PageContents {
  Empty,
  InsertsOnly,
  BoxThere,
}

export const page = sharedInt32("page.state", Page.End);
/** The same slots, for those that hold nodes. */
export const pageNode = page as unknown as { [slot: number]: NodeId };

/** Forgets the page's list, without freeing it (§991). */
export function startNewPage(): void {
  next[PAGE_HEAD] = NULL;
  pageNode[Page.Tail] = PAGE_HEAD;
  page[Page.Contents] = PageContents.Empty;
  page[Page.Depth] = page[Page.MaxDepth] = 0;
  page[Page.HasLastGlue] = page[Page.LastPenalty] = page[Page.LastKern] = 0;
  page[Page.LastNodeType] = -1;
}

if (ownsSharedMemory) startNewPage();
