// @kernel
/** Braces, `\begingroup` and `\endgroup`. */
import { reportError } from "../core/errors.js";
import { Int } from "../core/parameters.js";
import { escapeText } from "../core/print.js";
import { assignWord } from "./assign/slots.js";
import { Cmd } from "./commands.js";
import { Group, type GroupHandler, groups, innermostHandler, openGroup } from "./groups.js";
import { input } from "./input/stack.js";
import { closeDirectedGroup } from "./paragraphs/directions.js";
import { definePrimitives, Modes, onExecute } from "./primitives.js";
import { closeWrongGroup, groupCloser } from "./recovery.js";

definePrimitives("tex", Cmd.BeginGroup, { begingroup: 0 });
definePrimitives("tex", Cmd.EndGroup, { endgroup: 0 });

const SIMPLE: GroupHandler = { onRightBrace: closeDirectedGroup, describe: () => "{" };
const SEMI_SIMPLE: GroupHandler = { onRightBrace: undefined, describe: () => `${escapeText()}begingroup` };

function openSimpleGroup(kind: Group, handler: GroupHandler): void {
  openGroup(kind, handler);
  assignWord(Int.NoLocalWhatsits, 0);
  assignWord(Int.NoLocalDirs, 0);
}

function reportExtraBrace(): void {
  if (groups.kind === Group.Bottom) {
    reportError(
      "Too many }'s",
      "You've closed more groups than you opened.",
      "Such booboos are generally harmless, so keep going.",
    );
    return;
  }
  reportError(
    `Extra }, or forgotten ${groupCloser()[0].replace(/\.$/, "")}`,
    "I've deleted a group-closing symbol because it seems to be",
    "spurious, as in `$x}$'. But perhaps the } is legitimate and",
    "you forgot something else, as in `\\hbox{$x}'. In such cases",
    "the way to recover is to insert both the forgotten and the",
    "deleted material, e.g., by typing `I$}'.",
  );
  input.alignState++;
}

onExecute(Cmd.LeftBrace, Modes.NonMath, () => openSimpleGroup(Group.Simple, SIMPLE));
onExecute(Cmd.BeginGroup, Modes.Any, () => openSimpleGroup(Group.SemiSimple, SEMI_SIMPLE));
onExecute(Cmd.EndGroup, Modes.Any, () => (groups.kind === Group.SemiSimple ? closeDirectedGroup() : closeWrongGroup()));
onExecute(Cmd.RightBrace, Modes.Any, () => {
  const handler = innermostHandler();
  if (handler.onRightBrace === undefined) reportExtraBrace();
  else handler.onRightBrace();
});
