/** The subtypes and options of noads, in LuaTeX's numbering, and their constructors. */
import { MathKernel, Noad, type NoadKind, type NodeId, NodeType, newNode } from "../../core/nodes/index.js";

export const enum RadicalKind {
  Radical,
  URadical,
  Root,
  UnderDelimiter,
  OverDelimiter,
  DelimiterUnder,
  DelimiterOver,
  HExtensible,
}

export const enum FenceKind {
  Unset,
  Left,
  Middle,
  Right,
  Alone,
}

/** Bits of an accent's subtype. */
export const enum FixedAccent {
  Top = 1,
  Bottom = 2,
}

/** An option is several bits, and options share some: test them with `hasOption`. */
export const enum NoadOption {
  Axis = 0x0a,
  NoAxis = 0x0c,
  Exact = 0x18,
  Left = 0x19,
  Middle = 0x1a,
  Right = 0x1c,
  NoSubscript = 0x29,
  NoSuperscript = 0x2a,
  NoRule = 0x2c,
}

/** Bits of `\mathdelimitersmode`. */
export const enum DelimitersMode {
  NoShift = 1,
  Italics = 2,
  Ordinal = 4,
  FencesNoShift = 8,
  CharactersNoShift = 16,
}

/** The thickness of a fraction whose rule comes from the font. */
export const DEFAULT_THICKNESS = 0x40000000;

export function hasOption(noad: NodeId, option: NoadOption): boolean {
  return (Noad.options[noad] & option) === option;
}

export function newMathCharacter(family: number, char: number): NodeId {
  const kernel = newNode(NodeType.MathChar);
  MathKernel.family[kernel] = family;
  MathKernel.char[kernel] = char;
  return kernel;
}

export function newListKernel(type: NodeType.SubBox | NodeType.SubMList, list: NodeId): NodeId {
  const kernel = newNode(type);
  MathKernel.list[kernel] = list;
  return kernel;
}

export function newNoad(kind: NoadKind, nucleus: NodeId): NodeId {
  const noad = newNode(NodeType.Noad, kind);
  Noad.nucleus[noad] = nucleus;
  return noad;
}
