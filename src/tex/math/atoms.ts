/** Math characters, subformulas, the eight classes, limits, scripts, and the spaces of a formula. */
import { reportError } from "../../core/errors.js";
import { ZERO_GLUE } from "../../core/glue.js";
import {
  GlueKind,
  KernKind,
  Noad,
  NoadKind,
  type NodeId,
  NodeType,
  NULL,
  newGlue,
  newKern,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { NoadOption, newListKernel, newMathCharacter, newNoad } from "../../stages/math/noads.js";
import { familyFont } from "../../stages/math/parameters.js";
import { crampedStyle, MathSize, subscriptStyle, superscriptStyle } from "../../stages/math/styles.js";
import { newCharacter } from "../characters.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { backInput } from "../input/stack.js";
import { appendNode, inMathMode, nest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanCharacterCode, scanMuDimen, scanMuGlue } from "../scanning/index.js";
import { type MathCharacter, MathClass, mathCodeOf } from "./codes.js";
import { familyOf, newField, scanField, scanGivenCharacter, treatAsActive } from "./fields.js";
import { Notation } from "./scan-codes.js";

const MSKIP_MODIFIER = 5;

definePrimitives("tex", Cmd.MathCharNum, { mathchar: Notation.Narrow });
definePrimitives("luatex", Cmd.MathCharNum, { Umathchar: Notation.Fields, Umathcharnum: Notation.Wide });
definePrimitives("tex", Cmd.DelimNum, { delimiter: Notation.Narrow });
definePrimitives("luatex", Cmd.DelimNum, { Udelimiter: Notation.Fields });
definePrimitives("tex", Cmd.MathComp, {
  mathord: NoadKind.Ord,
  mathop: NoadKind.Op,
  mathbin: NoadKind.Bin,
  mathrel: NoadKind.Rel,
  mathopen: NoadKind.Open,
  mathclose: NoadKind.Close,
  mathpunct: NoadKind.Punct,
  mathinner: NoadKind.Inner,
  underline: NoadKind.Under,
  overline: NoadKind.Over,
});
definePrimitives("tex", Cmd.LimitSwitch, {
  displaylimits: NoadKind.Op,
  limits: NoadKind.OpLimits,
  nolimits: NoadKind.OpNoLimits,
});
definePrimitives("luatex", Cmd.SuperSubScript, { Usuperscript: Cmd.SupMark, Usubscript: Cmd.SubMark });
definePrimitives("luatex", Cmd.NoSuperSubScript, { Unosuperscript: Cmd.SupMark, Unosubscript: Cmd.SubMark });
definePrimitives("tex", Cmd.MSkip, { mskip: MSKIP_MODIFIER });
definePrimitives("tex", Cmd.MKern, { mkern: KernKind.Mu });
definePrimitives("tex", Cmd.NonScript, { nonscript: 0 });

/** The kind of noad for classes 0 to 6; `otherwise` for any other number. */
export function kindOfClass(mathClass: number, otherwise: number): NoadKind {
  if (mathClass < 0 || mathClass >= MathClass.CurrentFamily) return otherwise;
  return mathClass <= NoadKind.Op ? mathClass : mathClass + (NoadKind.OpNoLimits - NoadKind.Op);
}

function appendCharacterNoad(code: MathCharacter): void {
  appendNode(newNoad(kindOfClass(code.mathClass, NoadKind.Ord), newMathCharacter(familyOf(code), code.char)));
}

/** What a letter or other character does in math mode (§1155). */
export function appendMathCharacter(char: number): void {
  const code = mathCodeOf(char);
  if (code.mathClass === MathClass.Active) treatAsActive(char);
  else appendCharacterNoad(code);
}

/** A box in math mode becomes the nucleus of a noad. */
export function appendMathBox(box: NodeId, kind: NoadKind = NoadKind.Ord): void {
  appendNode(newNoad(kind, newListKernel(NodeType.SubBox, box)));
}

// Outside math mode, a math character is set in its family's text font.
function appendGivenCharacter(modifier: number): void {
  const code = scanGivenCharacter(current.cmd, modifier) as MathCharacter;
  if (code.mathClass === MathClass.Active) treatAsActive(current.chr);
  else if (inMathMode()) appendCharacterNoad(code);
  else appendNode(newCharacter(familyFont(code.family, MathSize.Text), code.char));
}

onExecute([Cmd.Letter, Cmd.Other, Cmd.CharGiven], Modes.Math, appendMathCharacter);
onExecute(Cmd.CharNum, Modes.Math, () => appendMathCharacter(scanCharacterCode()));
onExecute([Cmd.MathCharNum, Cmd.MathGiven, Cmd.XMathGiven], Modes.Horizontal | Modes.Math, appendGivenCharacter);
onExecute(Cmd.DelimNum, Modes.Math, appendGivenCharacter);

/** Appends a noad, and returns its nucleus to be filled. */
export function appendOpenNoad(kind: NoadKind): NodeId {
  const nucleus = newField();
  appendNode(newNoad(kind, nucleus));
  return nucleus;
}

onExecute(Cmd.LeftBrace, Modes.Math, () => {
  const nucleus = appendOpenNoad(NoadKind.Ord);
  backInput();
  scanField(nucleus, nest.list.mathStyle);
});

onExecute(Cmd.MathComp, Modes.Math, (kind) => {
  const style = nest.list.mathStyle;
  scanField(appendOpenNoad(kind), kind === NoadKind.Over ? crampedStyle(style) : style);
});

onExecute(Cmd.LimitSwitch, Modes.Math, (kind) => {
  const { tail } = nest.list;
  if (nodeType[tail] === NodeType.Noad && subtype[tail] >= NoadKind.Op && subtype[tail] <= NoadKind.OpNoLimits) {
    subtype[tail] = kind;
  } else {
    reportError(
      "Limit controls must follow a math operator",
      "I'm ignoring this misplaced \\limits or \\nolimits command.",
    );
  }
});

function appendEmptyNoad(): void {
  appendNode(newNoad(NoadKind.Ord, newListKernel(NodeType.SubMList, NULL)));
}

/** §1176. A script that `keepsStyle` is not made smaller. */
function scanScript(isSuperscript: boolean, keepsStyle: boolean): void {
  const { list } = nest;
  const field = isSuperscript ? Noad.sup : Noad.sub;
  const type = nodeType[list.tail];
  if (type !== NodeType.Noad && type !== NodeType.Radical && type !== NodeType.Accent) appendEmptyNoad();
  else if (field[list.tail] !== NULL) {
    appendEmptyNoad();
    if (isSuperscript) reportError("Double superscript", "I treat `x^1^2' essentially like `x^1{}^2'.");
    else reportError("Double subscript", "I treat `x_1_2' essentially like `x_1{}_2'.");
  }
  if (keepsStyle && nodeType[list.tail] !== NodeType.Accent) {
    Noad.options[list.tail] |= isSuperscript ? NoadOption.NoSuperscript : NoadOption.NoSubscript;
  }
  const script = newField();
  field[list.tail] = script;
  scanField(script, isSuperscript ? superscriptStyle(list.mathStyle) : subscriptStyle(list.mathStyle));
}

onExecute(Cmd.SupMark, Modes.Math, () => scanScript(true, false));
onExecute(Cmd.SubMark, Modes.Math, () => scanScript(false, false));
onExecute(Cmd.SuperSubScript, Modes.Math, (mark) => scanScript(mark === Cmd.SupMark, false));
onExecute(Cmd.NoSuperSubScript, Modes.Math, (mark) => scanScript(mark === Cmd.SupMark, true));

onExecute(Cmd.MSkip, Modes.Math, () => appendNode(newGlue(scanMuGlue(), GlueKind.Mu)));
onExecute(Cmd.MKern, Modes.Math, () => appendNode(newKern(scanMuDimen(), KernKind.Mu)));
onExecute(Cmd.NonScript, Modes.Math, () => appendNode(newGlue(ZERO_GLUE, GlueKind.Conditional)));
