/** Reading a noad's nucleus, script or degree: one character, or a subformula in braces (tex.web §1151, §1186). */
import {
  attributes,
  freeNode,
  MathKernel,
  Noad,
  NoadKind,
  type NodeId,
  NodeType,
  NULL,
  newNode,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { hasScripts } from "../../stages/math/kernels.js";
import type { MathStyle } from "../../stages/math/styles.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { expandFully } from "../expansion/expand.js";
import { Group, type GroupHandler } from "../groups.js";
import { backInput } from "../input/stack.js";
import { appendNode, nest } from "../nest.js";
import { getNonBlankNonRelax, scanCharacterCode, scanLeftBrace } from "../scanning/index.js";
import { activeCharacter, commandOf, modifierOf } from "../tokens/control-sequences.js";
import { csToken } from "../tokens/token.js";
import { type MathCharacter, MathClass, mathCodeOf, unpackNarrow, unpackWide } from "./codes.js";
import { beginMathList, closeMathGroup, finishMathList } from "./lists.js";
import { scanDelimiterAsCharacter, scanMathCharacter } from "./scan-codes.js";

/** By `NoadKind`: the bit of `\mathflattenmode` that removes the braces around a lone noad. */
const FLATTENING_BITS = [1, 0, 0, 0, 2, 4, 0, 0, 8, 16];

/** Reads a character whose math code is "8000 again, as an active character (§1152). */
export function treatAsActive(char: number): void {
  current.cs = activeCharacter(char);
  current.cmd = commandOf[current.cs];
  current.chr = modifierOf[current.cs];
  current.token = csToken(current.cs);
  expandFully(current.cmd);
  backInput();
}

export function familyOf({ mathClass, family }: MathCharacter): number {
  const chosen = values[Int.Fam];
  return mathClass === MathClass.CurrentFamily && chosen >= 0 && chosen < 256 ? chosen : family;
}

/** The math character that a command other than a plain character stands for, after reading its operands. */
export function scanGivenCharacter(cmd: Cmd, modifier: number): MathCharacter | undefined {
  if (cmd === Cmd.MathGiven) return unpackNarrow(modifier);
  if (cmd === Cmd.XMathGiven) return unpackWide(modifier);
  if (cmd === Cmd.MathCharNum) return scanMathCharacter(modifier);
  return cmd === Cmd.DelimNum ? scanDelimiterAsCharacter(modifier) : undefined;
}

function scanFieldCharacter(): MathCharacter | undefined {
  for (;;) {
    const cmd = getNonBlankNonRelax();
    if (cmd !== Cmd.Letter && cmd !== Cmd.Other && cmd !== Cmd.CharGiven && cmd !== Cmd.CharNum) {
      return scanGivenCharacter(cmd, current.chr);
    }
    const char = cmd === Cmd.CharNum ? scanCharacterCode() : current.chr;
    const code = mathCodeOf(char);
    if (code.mathClass !== MathClass.Active) return code;
    treatAsActive(char);
  }
}

/** A kernel for `scanField` to fill. */
export function newField(): NodeId {
  return newNode(NodeType.MathChar);
}

/** Returns whether the field is complete. If not, a subformula has begun, and `afterwards` runs at its end. */
export function scanField(kernel: NodeId, style: MathStyle, afterwards?: (style: MathStyle) => void): boolean {
  const code = scanFieldCharacter();
  if (code === undefined) {
    backInput();
    scanLeftBrace();
    beginSubformula(kernel, style, afterwards);
    return false;
  }
  MathKernel.char[kernel] = code.char;
  MathKernel.family[kernel] = familyOf(code);
  return true;
}

/** Starts a subformula whose left brace has been read. */
export function beginSubformula(kernel: NodeId, style: MathStyle, afterwards?: (style: MathStyle) => void): void {
  beginMathList(Group.Math, new Subformula(kernel, afterwards), style);
}

class Subformula implements GroupHandler {
  constructor(
    private readonly kernel: NodeId,
    private readonly afterwards: ((style: MathStyle) => void) | undefined,
  ) {}

  describe(): string {
    return "{";
  }

  onRightBrace(): void {
    const { kernel } = this;
    const style = nest.list.mathStyle;
    closeMathGroup();
    const list = finishMathList();
    nodeType[kernel] = NodeType.SubMList;
    MathKernel.list[kernel] = list;
    if (list !== NULL && next[list] === NULL) {
      if (isFlattened(list)) replaceByNucleus(kernel, list);
      else if (nodeType[list] === NodeType.Accent) liftAccent(kernel, list);
    }
    this.afterwards?.(style);
  }
}

function isFlattened(noad: NodeId): boolean {
  const isSimple = nodeType[noad] === NodeType.Noad && Noad.nucleus[noad] !== NULL && !hasScripts(noad);
  return isSimple && (values[Int.MathFlattenMode] & (FLATTENING_BITS[subtype[noad]] ?? 0)) !== 0;
}

function replaceByNucleus(kernel: NodeId, noad: NodeId): void {
  const nucleus = Noad.nucleus[noad];
  nodeType[kernel] = nodeType[nucleus];
  attributes[kernel] = attributes[nucleus];
  MathKernel.family[kernel] = MathKernel.family[nucleus];
  MathKernel.char[kernel] = MathKernel.char[nucleus];
  MathKernel.list[kernel] = MathKernel.list[nucleus];
  MathKernel.list[nucleus] = NULL;
  freeNode(noad);
}

/** An accent alone in braces takes the place of the ordinary noad that they made (§1187). */
function liftAccent(kernel: NodeId, accent: NodeId): void {
  const { list } = nest;
  const noad = list.tail;
  if (nodeType[noad] !== NodeType.Noad || subtype[noad] !== NoadKind.Ord || Noad.nucleus[noad] !== kernel) return;
  attributes[accent] = attributes[noad];
  MathKernel.list[kernel] = NULL;
  list.tail = prev[noad] === NULL ? list.head : prev[noad];
  freeNode(noad);
  appendNode(accent);
}
