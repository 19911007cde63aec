/** Which node types the accessors of `node.direct` apply to. */
import { Glue, type NodeId, NodeType, NULL, nodeType, subtype, WhatsitType } from "../../../core/nodes/index.js";

/** Glyphs with a subtype from here on are protected from further processing. */
export const PROTECTED = 256;

export const isBox = (type: NodeType): boolean => type <= NodeType.VList;
export const hasSize = (type: NodeType): boolean => type <= NodeType.Rule || type === NodeType.Unset;
export const hasScripts = (type: NodeType): boolean =>
  type === NodeType.Noad || type === NodeType.Radical || type === NodeType.Accent;
export const isMathCharacter = (type: NodeType): boolean =>
  type === NodeType.MathChar || type === NodeType.MathTextChar;
export const hasDirection = (type: NodeType): boolean =>
  type <= NodeType.Rule || type === NodeType.LocalPar || type === NodeType.Dir;
export const holdsGlue = (type: NodeType): boolean =>
  type === NodeType.Glue || type === NodeType.GlueSpec || type === NodeType.Math;

export function hasList(type: NodeType): boolean {
  return (
    isBox(type) ||
    type === NodeType.Insert ||
    type === NodeType.Adjust ||
    type === NodeType.SubBox ||
    type === NodeType.SubMList
  );
}

export function hasWidth(type: NodeType): boolean {
  return (
    hasSize(type) ||
    holdsGlue(type) ||
    type === NodeType.Kern ||
    type === NodeType.MarginKern ||
    type === NodeType.Insert
  );
}

/** The field that `getdata` and `setdata` stand for. */
export function dataFieldOf(node: NodeId): string | undefined {
  if (nodeType[node] !== NodeType.Whatsit) return undefined;
  const kind = subtype[node];
  if (kind === WhatsitType.UserDefined) return "value";
  const isText = kind === WhatsitType.Write || kind === WhatsitType.Special || kind === WhatsitType.PdfSetMatrix;
  return isText || kind === WhatsitType.LateLua || kind === WhatsitType.PdfLiteral ? "data" : undefined;
}

/** Leaders have the size of their box or rule. */
export function sizedNode(node: NodeId): NodeId {
  const sized = nodeType[node] === NodeType.Glue ? Glue.leader[node] : node;
  return hasSize(nodeType[sized]) ? sized : NULL;
}
