/** The state of the current list: its last item, `\prevdepth` and `\spacefactor` (§418, §424, §1243). */
import { beginError, finishErrorWithValue, reportError } from "../../core/errors.js";
import { type GlueSpec, glueSpec, ZERO_GLUE } from "../../core/glue.js";
import { GlueKind, GlyphFlag, glueOf, Kern, NodeType, nodeType, Penalty, subtype } from "../../core/nodes/index.js";
import { Page, page } from "../../stages/page-builder/index.js";
import { Cmd, Query } from "../commands.js";
import { describeCommand } from "../meaning.js";
import { inHorizontalMode, inVerticalMode, Mode, nest } from "../nest.js";
import { definePrimitives, Level, onAssign, onRead } from "../primitives.js";
import { reportIllegalCase } from "../recovery.js";
import {
  dimenValue,
  glueValue,
  intValue,
  scanDimen,
  scanInt,
  scanOptionalEquals,
  zeroValue,
} from "../scanning/index.js";
import { isAtPageBoundary } from "./editing.js";

/** The modifiers are LuaTeX's numbers for the modes. */
const enum Auxiliary {
  PrevDepth = 1,
  SpaceFactor = 134,
}

/** By `NodeType`, up to unset nodes. */
const ETEX_NODE_TYPES = [1, 2, 3, 4, 5, 6, -1, 8, 9, -1, -1, 10, 11, 12, 13, 14];

definePrimitives("tex", Cmd.LastItem, {
  lastpenalty: Query.LastPenalty,
  lastkern: Query.LastKern,
  lastskip: Query.LastSkip,
});
definePrimitives("etex", Cmd.LastItem, { lastnodetype: Query.LastNodeType });
definePrimitives("tex", Cmd.SetAux, { spacefactor: Auxiliary.SpaceFactor, prevdepth: Auxiliary.PrevDepth });

function endsIn(type: NodeType): boolean {
  return nest.list.mode !== Mode.None && nodeType[nest.list.tail] === type;
}

function lastPenalty(): number {
  if (isAtPageBoundary()) return page[Page.LastPenalty];
  return endsIn(NodeType.Penalty) ? Penalty.value[nest.list.tail] : 0;
}

function lastKern(): number {
  if (isAtPageBoundary()) return page[Page.LastKern];
  return endsIn(NodeType.Kern) ? Kern.width[nest.list.tail] : 0;
}

function lastSkip(): GlueSpec {
  if (!isAtPageBoundary()) return endsIn(NodeType.Glue) ? glueOf(nest.list.tail) : ZERO_GLUE;
  if (page[Page.HasLastGlue] === 0) return ZERO_GLUE;
  const at = Page.LastGlue;
  return glueSpec(page[at], page[at + 1], page[at + 2], page[at + 3], page[at + 4]);
}

export function lastNodeType(): number {
  if (isAtPageBoundary()) return page[Page.LastNodeType];
  const { tail, mode } = nest.list;
  const type = nodeType[tail];
  if (mode === Mode.None) return -1;
  if (type === NodeType.Glyph) return subtype[tail] & GlyphFlag.Ligature ? 7 : 0;
  return ETEX_NODE_TYPES[type] ?? (type <= NodeType.Delimiter ? 15 : -1);
}

onRead(Cmd.LastItem, () => intValue(lastPenalty()), Query.LastPenalty);
onRead(Cmd.LastItem, () => dimenValue(lastKern()), Query.LastKern);
onRead(Cmd.LastItem, () => intValue(lastNodeType()), Query.LastNodeType);
onRead(
  Cmd.LastItem,
  () => {
    const isMu = nest.list.mode !== Mode.None && subtype[nest.list.tail] === GlueKind.Mu;
    return glueValue(lastSkip(), isMu ? Level.MuGlue : Level.Glue);
  },
  Query.LastSkip,
);

function isAvailable(auxiliary: Auxiliary): boolean {
  return auxiliary === Auxiliary.PrevDepth ? inVerticalMode() : inHorizontalMode();
}

onRead(Cmd.SetAux, (auxiliary, wanted) => {
  if (isAvailable(auxiliary)) {
    return auxiliary === Auxiliary.PrevDepth ? dimenValue(nest.list.prevDepth) : intValue(nest.list.spaceFactor);
  }
  reportError(
    `Improper ${describeCommand(Cmd.SetAux, auxiliary)}`,
    "You can refer to \\spacefactor only in horizontal mode;",
    "you can refer to \\prevdepth only in vertical mode; and",
    "neither of these is meaningful inside \\write. So",
    "I'm forgetting what you said and using zero instead.",
  );
  return zeroValue(wanted);
});

function assignSpaceFactor(factor: number): void {
  if (factor > 0 && factor <= 32767) nest.list.spaceFactor = factor;
  else {
    beginError("Bad space factor");
    finishErrorWithValue(factor, "I allow only values in the range 1..32767 here.");
  }
}

onAssign(Cmd.SetAux, (auxiliary) => {
  if (!isAvailable(auxiliary)) {
    reportIllegalCase();
    return;
  }
  scanOptionalEquals();
  if (auxiliary === Auxiliary.PrevDepth) nest.list.prevDepth = scanDimen();
  else assignSpaceFactor(scanInt());
});
