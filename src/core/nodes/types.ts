/** Node types and subtypes. The numbers are LuaTeX's, because Lua sees them. */

export const enum NodeType {
  HList,
  VList,
  Rule,
  Insert,
  Mark,
  Adjust,
  Boundary,
  Disc,
  Whatsit,
  LocalPar,
  Dir,
  Math,
  Glue,
  Kern,
  Penalty,
  Unset,
  Style,
  Choice,
  Noad,
  Radical,
  Fraction,
  Accent,
  Fence,
  MathChar,
  SubBox,
  SubMList,
  MathTextChar,
  Delimiter,
  MarginKern,
  Glyph,
  AlignRecord,
  PseudoFile,
  PseudoLine,
  PageInsert,
  SplitInsert,
  ExpressionStack,
  NestedList,
  Span,
  Attribute,
  GlueSpec,
  AttributeList,
  Temp,
  AlignStack,
  MovementStack,
  IfStack,
  Unhyphenated,
  Hyphenated,
  Delta,
  Passive,
  Shape,
  Free = 255,
}

export const enum WhatsitType {
  Open,
  Write,
  Close,
  Special,
  SavePos = 6,
  LateLua,
  UserDefined,
  DviLiteral = 15,
  PdfLiteral,
  PdfRefObj,
  PdfAnnot,
  PdfStartLink,
  PdfEndLink,
  PdfDest,
  PdfAction,
  PdfThread,
  PdfStartThread,
  PdfEndThread,
  PdfThreadData,
  PdfLinkData,
  PdfColorStack,
  PdfSetMatrix,
  PdfSave,
  PdfRestore,
  PdfLinkState,
}

export const enum ListKind {
  Unknown,
  Line,
  Box,
  Indent,
  Alignment,
  Cell,
  Equation,
  EquationNumber,
  Math,
  MathChar,
  HExtensible,
  VExtensible,
  HDelimiter,
  VDelimiter,
  OverDelimiter,
  UnderDelimiter,
  Numerator,
  Denominator,
  Limits,
  Fraction,
  Nucleus,
  Sup,
  Sub,
  Degree,
  Scripts,
  Over,
  Under,
  Accent,
  Radical,
}

export const enum GlueKind {
  User,
  LineSkip,
  BaselineSkip,
  ParSkip,
  AboveDisplaySkip,
  BelowDisplaySkip,
  AboveDisplayShortSkip,
  BelowDisplayShortSkip,
  LeftSkip,
  RightSkip,
  TopSkip,
  SplitTopSkip,
  TabSkip,
  SpaceSkip,
  XSpaceSkip,
  ParFillSkip,
  MathSkip,
  ThinMuSkip,
  MedMuSkip,
  ThickMuSkip,
  Conditional = 98,
  Mu,
  Leaders,
  CLeaders,
  XLeaders,
  GLeaders,
}

export const enum KernKind {
  Font,
  User,
  Accent,
  Italic,
  Mu = 99,
}

export const enum PenaltyKind {
  User,
  LineBreak,
  Line,
  Word,
  Final,
  Noad,
  BeforeDisplay,
  AfterDisplay,
  EquationNumber,
}

export const enum DiscKind {
  Discretionary,
  Explicit,
  Automatic,
  Regular,
  First,
  Second,
}

export const enum RuleKind {
  Normal,
  Box,
  Image,
  Empty,
  User,
  Over,
  Under,
  Fraction,
  Radical,
  Outline,
}

export const enum BoundaryKind {
  Cancel,
  User,
  Protrusion,
  Word,
}

/** Bits of a glyph's subtype. */
export const enum GlyphFlag {
  Character = 1,
  Ligature = 2,
  Ghost = 4,
  Left = 8,
  Right = 16,
}

export const enum MathKind {
  Begin,
  End,
}

export const enum DirKind {
  Begin,
  Cancel,
}

/** The subtype of a margin kern. */
export const enum Side {
  Left,
  Right,
}

export const enum LocalParKind {
  NewParagraph,
  LocalBox,
  HorizontalPar,
  Penalty,
  Math,
}

export const enum NoadKind {
  Ord,
  Op,
  OpLimits,
  OpNoLimits,
  Bin,
  Rel,
  Open,
  Close,
  Punct,
  Inner,
  Under,
  Over,
  VCenter,
}

export const enum GlueSign {
  Normal,
  Stretching,
  Shrinking,
}

export const enum Direction {
  Unset = -1,
  TLT,
  TRT,
  LTL,
  RTT,
}

export const DIRECTION_NAMES: readonly string[] = ["TLT", "TRT", "LTL", "RTT"];
