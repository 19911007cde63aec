/** The lines of `\tracingassigns` and `\tracingrestores` (§252). */
import { formatGlue } from "../../core/glue.js";
import { DIRECTION_NAMES, type NodeId, NULL } from "../../core/nodes/index.js";
import { Dim, glueAt, Int, Shape, Skip, Slot, Toks, values } from "../../core/parameters.js";
import { beginDiagnostic, endDiagnostic, escapeText, print, printText } from "../../core/print.js";
import { formatScaled } from "../../core/scaled.js";
import { showNodeList } from "../../stages/display/index.js";
import { Cmd } from "../commands.js";
import { describeCommand } from "../meaning.js";
import { commandOf, Frozen, modifierOf, nameOf } from "../tokens/control-sequences.js";
import { listEnd, listStart, memory } from "../tokens/memory.js";
import { describeCs, showTokens } from "../tokens/text.js";

const SHOWN_BYTES = 32;

function trace(verb: string, show: () => void): void {
  beginDiagnostic();
  printText("{");
  print(verb);
  printText(" ");
  show();
  printText("}");
  endDiagnostic(false);
}

const abridge = (list: number): string => showTokens(memory, SHOWN_BYTES, listStart(list), listEnd(list));

export function traceMeaning(verb: string, cs: number): void {
  const cmd: Cmd = commandOf[cs];
  const body = cmd >= Cmd.Call ? `:${abridge(modifierOf[cs])}` : "";
  trace(verb, () => printText(`${describeCs(cs)}=${describeCommand(cmd, modifierOf[cs])}${body}`));
}

export function traceSlot(verb: string, slot: number): void {
  const isBox = slot >= Slot.Boxes && slot < Slot.Skips;
  if (!isBox && slot !== Slot.LocalLeftBox && slot !== Slot.LocalRightBox) {
    trace(verb, () => printText(describeSlot(slot)));
    return;
  }
  trace(verb, () => {
    // LuaTeX takes the local boxes for token registers beyond the last.
    printText(
      isBox ? `${escapeText()}box${slot - Slot.Boxes}=` : `${escapeText()}toks${slot - Slot.LocalLeftBox + 65540}=`,
    );
    if (isBox && values[slot] === NULL) print("void");
    else if (isBox) showNodeList(values[slot] as NodeId, 0, 1);
  });
}

/** A shape is stored as a list of its integers: pairs for `\parshape`, else penalties. */
function describeShape(slot: number): string {
  const list = values[slot];
  const count = memory[list];
  if (slot === Shape.ParShape) return `${describeCommand(Cmd.SetTexShape, slot)}=${count / 2}`;
  const first = count > 0 ? ` ${memory[listStart(list)]}` : "";
  return `${describeCommand(Cmd.SetEtexShape, slot)}=${count}${first}${count > 1 ? `${escapeText()}ETC.` : ""}`;
}

function commandOfSlot(slot: number): Cmd {
  if (slot >= Slot.Skips) return slot >= Slot.MuSkips ? Cmd.AssignMuGlue : Cmd.AssignGlue;
  if (slot >= Slot.Dimens) return slot >= Slot.TokenRegisters ? Cmd.AssignToks : Cmd.AssignDimen;
  if (slot >= Slot.Counts) return slot >= Slot.Attributes ? Cmd.AssignAttr : Cmd.AssignInt;
  if (slot >= Shape.ParShape) return slot >= Toks.Output ? Cmd.AssignToks : Cmd.SetTexShape;
  if (slot >= Skip.LineSkip) return slot >= Skip.ThinMuSkip ? Cmd.AssignMuGlue : Cmd.AssignGlue;
  if (slot >= Dim.ParIndent) return Cmd.AssignDimen;
  return slot >= Int.PageDirection ? Cmd.AssignDir : Cmd.AssignInt;
}

function describeSlot(slot: number): string {
  const value = values[slot];
  if (slot === Slot.CurrentFont) return `current font=${escapeText()}${nameOf(Frozen.FirstFont + value)}`;
  const cmd = commandOfSlot(slot);
  const name = describeCommand(cmd, slot);
  switch (cmd) {
    case Cmd.SetTexShape:
      return describeShape(slot);
    case Cmd.AssignDir:
      return `${name} ${DIRECTION_NAMES[value]}`;
    case Cmd.AssignToks:
      return `${name}=${abridge(value)}`;
    case Cmd.AssignDimen:
      return `${name}=${formatScaled(value)}pt`;
    case Cmd.AssignGlue:
    case Cmd.AssignMuGlue:
      return `${name}=${formatGlue(glueAt(slot), cmd === Cmd.AssignGlue ? "pt" : "mu")}`;
    default:
      return `${name}=${value}`;
  }
}
