/** The style commands, `\mathchoice`, `\Ustack` and `\mathstyle`. */
import { Choice, NoadKind, type NodeId, NodeType, newNode } from "../../core/nodes/index.js";
import { escapeText } from "../../core/print.js";
import { MathStyle, numeratorStyle, STYLE_NAMES } from "../../stages/math/styles.js";
import { Cmd, Conversion } from "../commands.js";
import { Group, type GroupHandler } from "../groups.js";
import { backInput, insertText } from "../input/stack.js";
import { appendNode, inMathMode, nest } from "../nest.js";
import { definePrimitives, Modes, onExecute, onExpand, onRead } from "../primitives.js";
import { getNonBlankNonRelax, intValue, scanLeftBrace } from "../scanning/index.js";
import { appendOpenNoad } from "./atoms.js";
import { beginSubformula } from "./fields.js";
import { beginMathList, closeMathGroup, finishMathList } from "./lists.js";

const enum ChoiceCommand {
  MathChoice,
  Stack,
}

const BRANCHES = [Choice.display, Choice.text, Choice.script, Choice.scriptScript];

function stylePrimitives(isCramped: boolean): Record<string, MathStyle> {
  const entries = STYLE_NAMES.map((name, style): [string, MathStyle] => [`${name}style`, style]);
  return Object.fromEntries(entries.filter(([, style]) => Boolean(style & 1) === isCramped));
}

definePrimitives("tex", Cmd.MathStyle, () => stylePrimitives(false));
definePrimitives("luatex", Cmd.MathStyle, () => stylePrimitives(true));
definePrimitives("tex", Cmd.MathChoice, { mathchoice: ChoiceCommand.MathChoice });
definePrimitives("luatex", Cmd.MathChoice, { Ustack: ChoiceCommand.Stack });
definePrimitives("luatex", Cmd.Convert, { mathstyle: Conversion.MathStyle });

onExecute(Cmd.MathStyle, Modes.Math, (style) => {
  nest.list.mathStyle = style;
  appendNode(newNode(NodeType.Style, style));
});

onRead(Cmd.MathStyle, intValue);

onExpand(Cmd.Convert, () => insertText(String(inMathMode() ? nest.list.mathStyle : -1)), Conversion.MathStyle);

/** The four groups of a `\mathchoice`, one after the other (§1172). */
class ChoiceGroup implements GroupHandler {
  private branch = 0;

  constructor(private readonly choice: NodeId) {}

  begin(style: MathStyle): void {
    beginMathList(Group.MathChoice, this, style);
    scanLeftBrace();
  }

  describe(): string {
    return `${escapeText()}mathchoice${"{}".repeat(this.branch)}{`;
  }

  onRightBrace(): void {
    const lastStyle = nest.list.mathStyle;
    closeMathGroup();
    BRANCHES[this.branch][this.choice] = finishMathList();
    if (++this.branch < BRANCHES.length) this.begin(lastStyle + 2);
  }
}

function appendChoice(): void {
  const choice = newNode(NodeType.Choice);
  appendNode(choice);
  new ChoiceGroup(choice).begin(MathStyle.Display);
}

/** Braces that announce a fraction, so that `\mathstyle` is right in the numerator. */
function beginStack(): void {
  const nucleus = appendOpenNoad(NoadKind.Ord);
  getNonBlankNonRelax();
  backInput();
  scanLeftBrace();
  beginSubformula(nucleus, numeratorStyle(nest.list.mathStyle));
}

onExecute(Cmd.MathChoice, Modes.Math, (command) => (command === ChoiceCommand.Stack ? beginStack() : appendChoice()));
