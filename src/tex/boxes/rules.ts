/** `\hrule`, `\vrule` and their invisible twins (§463). */
import { type NodeId, NodeType, newNode, Rule, RuleKind } from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { IGNORE_DEPTH } from "../../core/scaled.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { appendNode, inHorizontalMode, inVerticalMode, nest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanDimen, scanKeyword } from "../scanning/index.js";

const DEFAULT_THICKNESS = 26214;

definePrimitives("tex", Cmd.HRule, { hrule: 0 });
definePrimitives("tex", Cmd.VRule, { vrule: 0 });
definePrimitives("luatex", Cmd.NoHRule, { nohrule: 0 });
definePrimitives("luatex", Cmd.NoVRule, { novrule: 0 });

/** Reads the dimensions that follow one of the four rule commands. */
export function scanRule(cmd: Cmd): NodeId {
  const rule = newNode(NodeType.Rule, cmd === Cmd.NoHRule || cmd === Cmd.NoVRule ? RuleKind.Empty : RuleKind.Normal);
  if (cmd === Cmd.VRule || cmd === Cmd.NoVRule) {
    Rule.width[rule] = DEFAULT_THICKNESS;
    Rule.direction[rule] = values[Int.BodyDirection];
  } else {
    Rule.height[rule] = DEFAULT_THICKNESS;
    Rule.depth[rule] = 0;
    Rule.direction[rule] = values[Int.TextDirection];
  }
  for (;;) {
    if (scanKeyword("width")) Rule.width[rule] = scanDimen();
    else if (scanKeyword("height")) Rule.height[rule] = scanDimen();
    else if (scanKeyword("depth")) Rule.depth[rule] = scanDimen();
    else return rule;
  }
}

function appendRule(): void {
  appendNode(scanRule(current.cmd));
  if (inVerticalMode()) nest.list.prevDepth = IGNORE_DEPTH;
  else if (inHorizontalMode()) nest.list.spaceFactor = 1000;
}

onExecute([Cmd.HRule, Cmd.NoHRule], Modes.Vertical, appendRule);
onExecute([Cmd.VRule, Cmd.NoVRule], Modes.Horizontal | Modes.Math, appendRule);
