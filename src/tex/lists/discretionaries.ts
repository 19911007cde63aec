/** `\discretionary`, `\-` and `\automaticdiscretionary` (§1117). */
import { reportError } from "../../core/errors.js";
import {
  Disc,
  DiscKind,
  freeList,
  type NodeId,
  NodeType,
  NULL,
  newDisc,
  next,
  nodeType,
} from "../../core/nodes/index.js";
import { Int, Slot, values } from "../../core/parameters.js";
import { escapeText } from "../../core/print.js";
import {
  automaticHyphenPenalty,
  postExHyphenChar,
  postHyphenChar,
  preExHyphenChar,
  preHyphenChar,
} from "../../stages/hyphenate/index.js";
import { newCharacter } from "../characters.js";
import { Cmd } from "../commands.js";
import { closeGroup, Group, openGroup } from "../groups.js";
import { appendNode, inMathMode, Mode, nest, pushNest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanInt, scanKeyword, scanLeftBrace } from "../scanning/index.js";
import { deleteWithNotice, takeList } from "./editing.js";

const PARTS = [Disc.pre, Disc.post, Disc.replace];
const LAST_PART = PARTS.length - 1;

definePrimitives("tex", Cmd.Discretionary, { "-": DiscKind.Explicit, discretionary: DiscKind.Discretionary });
definePrimitives("luatex", Cmd.Discretionary, {
  explicitdiscretionary: DiscKind.Explicit,
  automaticdiscretionary: DiscKind.Automatic,
});

function explicitHyphenPenalty(): number {
  const mode = values[Int.HyphenPenaltyMode];
  if (mode === 1 || mode === 2 || mode === 8) return values[Int.HyphenPenalty];
  return values[mode >= 4 && mode <= 6 ? Int.ExplicitHyphenPenalty : Int.ExHyphenPenalty];
}

function optionalCharacter(code: number): NodeId {
  return code > 0 ? newCharacter(values[Slot.CurrentFont], code) : NULL;
}

function appendExplicitHyphen(): void {
  const disc = newDisc(DiscKind.Explicit, explicitHyphenPenalty());
  Disc.pre[disc] = optionalCharacter(preHyphenChar(values[Int.SetLanguage]));
  Disc.post[disc] = optionalCharacter(postHyphenChar(values[Int.SetLanguage]));
  appendNode(disc);
}

function appendAutomaticHyphen(): void {
  const disc = newDisc(DiscKind.Automatic, automaticHyphenPenalty());
  const before = preExHyphenChar(values[Int.SetLanguage]);
  Disc.pre[disc] = optionalCharacter(before > 0 ? before : values[Int.ExHyphenChar]);
  Disc.post[disc] = optionalCharacter(postExHyphenChar(values[Int.SetLanguage]));
  Disc.replace[disc] = optionalCharacter(values[Int.ExHyphenChar]);
  appendNode(disc);
}

function beginDiscretionary(): void {
  const disc = newDisc(DiscKind.Discretionary, values[Int.HyphenPenalty]);
  appendNode(disc);
  if (scanKeyword("penalty")) Disc.penalty[disc] = scanInt();
  beginPart(disc, 0);
}

function beginPart(disc: NodeId, part: number): void {
  openGroup(Group.Disc, {
    onRightBrace: () => finishPart(disc, part),
    describe: () => `${escapeText()}discretionary${"{}".repeat(part)}{`,
  });
  scanLeftBrace();
  pushNest(Mode.RestrictedHorizontal).spaceFactor = 1000;
}

/** Deletes the current list from the first node on that a discretionary cannot hold. */
function pruneImproperNodes(): void {
  for (let node = nest.list.head; next[node] !== NULL; node = next[node]) {
    const type = nodeType[next[node]];
    if (type === NodeType.Glyph || type <= NodeType.Rule || type === NodeType.Kern) continue;
    reportError("Improper discretionary list", "Discretionary lists must contain only boxes and kerns.");
    deleteWithNotice(next[node], "discretionary sublist");
    next[node] = NULL;
    return;
  }
}

function finishPart(disc: NodeId, part: number): void {
  closeGroup();
  pruneImproperNodes();
  const list = takeList();
  if (part === LAST_PART && list !== NULL && inMathMode()) {
    freeList(list);
    reportError(
      "Illegal math \\discretionary",
      "Sorry: The third part of a discretionary break must be",
      "empty, in math formulas. I had to delete your third part.",
    );
  } else PARTS[part][disc] = list;
  if (part < LAST_PART) beginPart(disc, part + 1);
}

onExecute(Cmd.Discretionary, Modes.Horizontal | Modes.Math, (kind) => {
  if (kind === DiscKind.Explicit) appendExplicitHyphen();
  else if (kind === DiscKind.Automatic) appendAutomaticHyphen();
  else beginDiscretionary();
});
