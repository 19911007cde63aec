// @kernel
/**
 * The slots of TeX's parameters and registers in `values`.
 *
 * A slot holds one 32-bit word, except glue, which takes `GLUE_WORDS`. Token lists and shapes are handles into the
 * front end's token memory; boxes are nodes. Only the front end writes slots, through `tex/assign`, so that groups
 * restore them. Each thread has its own `values`: a stage worker gets the slots below `Slot.FrozenEnd` with its job.
 * A parameter's primitive is its name here in lower case.
 */

import { type GlueSpec, glueSpec } from "./glue.js";
import { reserveInt32 } from "./reserve.js";

export const REGISTER_COUNT = 0x10000;
export const GLUE_WORDS = 5;
export const UNSET_ATTRIBUTE = -0x7fffffff;

export enum Int {
  Pretolerance,
  Tolerance,
  LinePenalty,
  HyphenPenalty,
  ExHyphenPenalty,
  ClubPenalty,
  WidowPenalty,
  DisplayWidowPenalty,
  BrokenPenalty,
  BinOpPenalty,
  RelPenalty,
  PreDisplayPenalty,
  PostDisplayPenalty,
  InterLinePenalty,
  DoubleHyphenDemerits,
  FinalHyphenDemerits,
  AdjDemerits,
  Mag,
  DelimiterFactor,
  Looseness,
  Time,
  Day,
  Month,
  Year,
  ShowBoxBreadth,
  ShowBoxDepth,
  HBadness,
  VBadness,
  Pausing,
  TracingOnline,
  TracingMacros,
  TracingStats,
  TracingParagraphs,
  TracingPages,
  TracingOutput,
  TracingLostChars,
  TracingCommands,
  TracingRestores,
  UcHyph,
  OutputPenalty,
  MaxDeadCycles,
  HangAfter,
  FloatingPenalty,
  GlobalDefs,
  Fam,
  EscapeChar,
  DefaultHyphenChar,
  DefaultSkewChar,
  EndLineChar,
  NewLineChar,
  Language,
  LeftHyphenMin,
  RightHyphenMin,
  HoldingInserts,
  ErrorContextLines,
  LocalInterLinePenalty,
  LocalBrokenPenalty,
  NoLocalWhatsits,
  NoLocalDirs,
  NoLigs,
  NoKerns,
  NoSpaces,
  CatcodeTable,
  OutputBox,
  SetLanguage,
  ExHyphenChar,
  AdjustSpacing,
  ProtrudeChars,
  OutputMode,
  DraftMode,
  TracingFonts,
  TracingAssigns,
  TracingGroups,
  TracingIfs,
  TracingScanTokens,
  TracingNesting,
  PreDisplayDirection,
  LastLineFit,
  SavingVDiscards,
  SavingHyphCodes,
  SuppressFontNotFoundError,
  SuppressLongError,
  SuppressIfCsnameError,
  SuppressOuterError,
  SuppressMathParError,
  MathEqnoGapStep,
  MathDisplaySkipMode,
  MathScriptsMode,
  MathNoLimitsMode,
  MathRulesMode,
  MathRulesFam,
  MathItalicsMode,
  Synctex,
  ShapeMode,
  FirstValidLanguage,
  HyphenationBounds,
  MathSurroundMode,
  PreDisplayGapFactor,
  HyphenPenaltyMode,
  AutomaticHyphenPenalty,
  ExplicitHyphenPenalty,
  AutomaticHyphenMode,
  CompoundHyphenMode,
  BreakAfterDirMode,
  ExceptionPenalty,
  PreBinOpPenalty,
  PreRelPenalty,
  MathPenaltiesMode,
  MathDelimitersMode,
  MathScriptBoxMode,
  MathScriptCharMode,
  MathRuleThicknessMode,
  MathFlattenMode,
  LuaCopyInputNodes,
  SuppressPrimitiveError,
  FixupBoxesMode,
  GlyphDimensionsMode,
  MathDefaultsMode,
  DiscretionaryLigatureMode,
  ParTokenContext,
  ShowStream,
  MathEqDirMode,
  MathOld,
  /** The first of 32 slots for `\pdfvariable`. */
  Backend = 128,
  PageDirection = 160,
  BodyDirection,
  ParDirection,
  TextDirection,
  MathDirection,
  LineDirection,
}

export enum Dim {
  ParIndent = 168,
  MathSurround,
  LineSkipLimit,
  HSize,
  VSize,
  MaxDepth,
  SplitMaxDepth,
  BoxMaxDepth,
  HFuzz,
  VFuzz,
  DelimiterShortfall,
  NullDelimiterSpace,
  ScriptSpace,
  PreDisplaySize,
  DisplayWidth,
  DisplayIndent,
  OverfullRule,
  HangIndent,
  HOffset,
  VOffset,
  EmergencyStretch,
  PageLeftOffset,
  PageTopOffset,
  PageRightOffset,
  PageBottomOffset,
  PxDimen,
  PageWidth,
  PageHeight,
  /** The first of 10 slots for `\pdfvariable`. */
  Backend = 198,
}

export enum Skip {
  LineSkip = 208,
  BaselineSkip = 213,
  ParSkip = 218,
  AboveDisplaySkip = 223,
  BelowDisplaySkip = 228,
  AboveDisplayShortSkip = 233,
  BelowDisplayShortSkip = 238,
  LeftSkip = 243,
  RightSkip = 248,
  TopSkip = 253,
  SplitTopSkip = 258,
  TabSkip = 263,
  SpaceSkip = 268,
  XSpaceSkip = 273,
  ParFillSkip = 278,
  MathSurroundSkip = 283,
  ThinMuSkip = 288,
  MedMuSkip = 293,
  ThickMuSkip = 298,
}

export enum Shape {
  ParShape = 304,
  InterLinePenalties,
  ClubPenalties,
  WidowPenalties,
  DisplayWidowPenalties,
}

export enum Toks {
  Output = 310,
  EveryPar,
  EveryMath,
  EveryDisplay,
  EveryHBox,
  EveryVBox,
  EveryJob,
  EveryCr,
  ErrHelp,
  EveryEof,
  /** The first of 10 slots for `\pdfvariable`. */
  Backend = 320,
}

export const enum Slot {
  LocalLeftBox = 330,
  LocalRightBox,
  CurrentFont,
  /** The attribute list that new nodes get. It follows the attribute registers. */
  CurrentAttributes,
  FrozenEnd = 336,
  Counts = FrozenEnd,
  Attributes = Counts + 0x10000,
  Dimens = Attributes + 0x10000,
  TokenRegisters = Dimens + 0x10000,
  Boxes = TokenRegisters + 0x10000,
  Skips = Boxes + 0x10000,
  MuSkips = Skips + 0x50000,
  End = MuSkips + 0x50000,
}

export const values = reserveInt32(Slot.End);

export function skipSlot(register: number): number {
  return Slot.Skips + register * GLUE_WORDS;
}

export function muSkipSlot(register: number): number {
  return Slot.MuSkips + register * GLUE_WORDS;
}

export function glueAt(slot: number): GlueSpec {
  return glueSpec(values[slot], values[slot + 1], values[slot + 2], values[slot + 3], values[slot + 4]);
}

export function isZeroGlueAt(slot: number): boolean {
  return (values[slot] | values[slot + 1] | values[slot + 2]) === 0;
}

export function storeGlue(slot: number, glue: GlueSpec): void {
  values[slot] = glue.width;
  values[slot + 1] = glue.stretch;
  values[slot + 2] = glue.shrink;
  values[slot + 3] = glue.stretchOrder;
  values[slot + 4] = glue.shrinkOrder;
}
