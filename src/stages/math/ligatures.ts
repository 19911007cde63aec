/** Ligatures and kerns between an ordinary character and the next one of its family (tex.web §752). */
import {
  attributes,
  freeNode,
  insertAfter,
  KernKind,
  link,
  MathKernel,
  Noad,
  NoadKind,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { characterItalic, findKern, findLigature, ligatureCharacter, ligatureType } from "../../fonts/store.js";
import { kernFor } from "./boxes.js";
import { fetchFont, isOpenTypeMath } from "./characters.js";
import { hasScripts, isCharacter } from "./kernels.js";
import { newMathCharacter, newNoad } from "./noads.js";
import type { MathStyle } from "./styles.js";

/** Parts of a ligature's operation byte (§545). */
const enum Operation {
  KeepsRight = 1,
  KeepsLeft = 2,
  KeepsBoth = 3,
  SkipsOne = 4,
  SkipsTwo = 8,
}

function isFollowedInFamily(noad: NodeId): boolean {
  const following = next[noad];
  return (
    following !== NULL &&
    nodeType[following] === NodeType.Noad &&
    subtype[following] <= NoadKind.Punct &&
    isCharacter(Noad.nucleus[noad]) &&
    isCharacter(Noad.nucleus[following]) &&
    MathKernel.family[Noad.nucleus[noad]] === MathKernel.family[Noad.nucleus[following]] &&
    !hasScripts(noad)
  );
}

export function joinWithNextCharacter(noad: NodeId, style: MathStyle): void {
  while (isFollowedInFamily(noad)) {
    const nucleus = Noad.nucleus[noad];
    nodeType[nucleus] = NodeType.MathTextChar;
    const font = fetchFont(nucleus, style);
    const left = MathKernel.char[nucleus];
    const right = MathKernel.char[Noad.nucleus[next[noad]]];
    const italic = characterItalic(font, left);
    if (italic !== 0 && isOpenTypeMath(font)) {
      insertAfter(noad, kernFor(noad, italic, KernKind.Italic));
      return;
    }
    const ligature = values[Int.NoLigs] === 0 ? findLigature(font, left, right) : 0;
    if (ligature === 0) {
      const kern = values[Int.NoKerns] === 0 ? findKern(font, left, right) : 0;
      if (kern !== 0) insertAfter(noad, kernFor(noad, kern));
      return;
    }
    applyLigature(noad, ligatureType(ligature), ligatureCharacter(ligature));
    if (ligatureType(ligature) >= Operation.SkipsOne) return;
    nodeType[nucleus] = NodeType.MathChar;
  }
}

function applyLigature(noad: NodeId, operation: number, char: number): void {
  const following = next[noad];
  const kept = operation & Operation.KeepsBoth;
  if (kept === Operation.KeepsBoth) {
    const kernel = newMathCharacter(MathKernel.family[Noad.nucleus[noad]], char);
    const inserted = newNoad(NoadKind.Ord, kernel);
    attributes[inserted] = attributes[kernel] = attributes[noad];
    if (operation & Operation.SkipsTwo) nodeType[kernel] = NodeType.MathTextChar;
    insertAfter(noad, inserted);
    return;
  }
  MathKernel.char[Noad.nucleus[kept === Operation.KeepsLeft ? following : noad]] = char;
  if (kept !== 0) return;
  link(noad, next[following]);
  Noad.sub[noad] = Noad.sub[following];
  Noad.sup[noad] = Noad.sup[following];
  Noad.sub[following] = Noad.sup[following] = NULL;
  freeNode(following);
}
