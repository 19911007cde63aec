/** `\halign` and `\valign`: how they begin, and their commands in the wrong places (§774, §1126-§1131). */
import { reportError } from "../../core/errors.js";
import { glueAt, Skip } from "../../core/parameters.js";
import { describeBoxSpec, openGroupAfterSpec, scanBoxSpec } from "../boxes/index.js";
import { Cmd, Modifier } from "../commands.js";
import { current } from "../current.js";
import { Group, groups, innermostHandler } from "../groups.js";
import { alignmentHooks } from "../input/next-token.js";
import { input, isAtTemplateEnd } from "../input/stack.js";
import { discardFormula } from "../math/index.js";
import { describeCommand } from "../meaning.js";
import { inHorizontalMode, Mode, nest, pushNest } from "../nest.js";
import { endParagraph } from "../paragraphs/index.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { closeWrongGroup, isPrivileged } from "../recovery.js";
import { backInput, insertToken } from "../scanning/index.js";
import { CLOSE_BRACE_TOKEN, OPEN_BRACE_TOKEN, Token } from "../tokens/token.js";
import { PREAMBLE_LEVEL, scanColumns, stopAtInterwovenPreambles } from "./preamble.js";
import { beginRows, finishColumn, insertMissingCr, insertTemplateEnd } from "./rows.js";
import { type Alignment, alignments } from "./state.js";

const AMPERSAND = Token.TabMark + 0x26;

definePrimitives("tex", Cmd.HAlign, { halign: 0 });
definePrimitives("tex", Cmd.VAlign, { valign: 0 });
definePrimitives("tex", Cmd.NoAlign, { noalign: 0 });
definePrimitives("tex", Cmd.Omit, { omit: 0 });
definePrimitives("tex", Cmd.TabMark, { span: Modifier.Span });
definePrimitives("luatex", Cmd.TabMark, { aligntab: Modifier.AlignName });
definePrimitives("luatex", Cmd.MacParam, { alignmark: Modifier.AlignName });
definePrimitives("tex", Cmd.CarRet, { cr: Modifier.Cr, crcr: Modifier.CrCr });

function beginAlignment(): void {
  const owner = current.cs;
  const outerAlignState = input.alignState;
  const isHorizontal = !inHorizontalMode();
  const isDisplay = nest.list.mode === Mode.DisplayMath;
  input.alignState = PREAMBLE_LEVEL;
  if (isDisplay && discardFormula()) {
    reportError(
      "Improper \\halign inside $$'s",
      "Displays can use special alignments (like \\eqalignno)",
      "only if nothing but the alignment itself is between $$'s.",
      "So I've deleted the formulas that preceded this alignment.",
    );
  }
  const list = pushNest(isHorizontal ? Mode.InternalVertical : Mode.RestrictedHorizontal);
  if (isDisplay) list.prevDepth = nest.levels[nest.depth - 2].prevDepth;
  const spec = scanBoxSpec();
  const describe = (): string => describeBoxSpec(isHorizontal ? "halign" : "valign", spec);
  openGroupAfterSpec(Group.Align, { onRightBrace: insertMissingCr, describe }, spec);
  const alignment: Alignment = {
    firstTabSkip: glueAt(Skip.TabSkip),
    columns: [],
    nextToRepeat: -1,
    isHorizontal,
    spec,
    outer: alignments.innermost,
    outerAlignState,
    column: -1,
    spanStart: 0,
    isTemplateOmitted: false,
    delimiter: 0,
    isInNoAlign: false,
    migratedBefore: [],
    migratedAfter: [],
  };
  alignments.innermost = alignment;
  scanColumns(alignment, owner);
  beginRows(alignment);
}

function reportMisplacedDelimiter(): void {
  const cause =
    current.token === AMPERSAND
      ? ["here. If you just want an ampersand, the remedy is", "simple: Just type `I\\&' now. But if some right brace"]
      : ["or \\cr or \\span just now. If something like a right brace"];
  reportError(
    `Misplaced ${describeCommand(current.cmd, current.chr)}`,
    "I can't figure out why you would want to use a tab mark",
    ...cause,
    "up above has ended a previous alignment prematurely,",
    "you're probably due for more error messages, and you",
    "might try typing `S' now just to see what is salvageable.",
  );
}

/** A delimiter that did not end an entry: the braces are off by one or two, or there is no alignment (§1127). */
function repairBraces(): void {
  if (Math.abs(input.alignState) > 2) {
    reportMisplacedDelimiter();
    return;
  }
  const lacksLeftBrace = input.alignState < 0;
  backInput();
  input.alignState += lacksLeftBrace ? 1 : -1;
  insertToken(lacksLeftBrace ? OPEN_BRACE_TOKEN : CLOSE_BRACE_TOKEN);
  reportError(
    `Missing ${lacksLeftBrace ? "{" : "}"} inserted`,
    "I've put in what seems to be necessary to fix",
    "the current column of the current alignment.",
    "Try to go on, since this might almost work.",
  );
}

function reportMisplaced(name: string, place: string): void {
  reportError(
    `Misplaced \\${name}`,
    `I expect to see \\${name} only after ${place} of`,
    "an alignment. Proceed, and I'll ignore this case.",
  );
}

alignmentHooks.endEntry = insertTemplateEnd;

onExecute(Cmd.HAlign, Modes.Vertical, beginAlignment);
onExecute(Cmd.VAlign, Modes.Horizontal, beginAlignment);
onExecute(Cmd.HAlign, Modes.Math, () => {
  if (!isPrivileged()) return;
  if (groups.kind === Group.MathShift) beginAlignment();
  else closeWrongGroup();
});
onExecute([Cmd.TabMark, Cmd.CarRet], Modes.Any, repairBraces);
onExecute(Cmd.NoAlign, Modes.Any, () => reportMisplaced("noalign", "the \\cr"));
onExecute(Cmd.Omit, Modes.Any, () => reportMisplaced("omit", "tab marks or the \\cr"));
onExecute(Cmd.EndV, Modes.NonMath, () => {
  if (!isAtTemplateEnd()) stopAtInterwovenPreambles();
  if (groups.kind !== Group.Align) {
    closeWrongGroup();
    return;
  }
  endParagraph(Group.Align);
  finishColumn(innermostHandler());
});
