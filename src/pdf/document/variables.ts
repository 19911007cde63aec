/**
 * The slots of `\pdfvariable` in `values`, in LuaTeX's order from `Int.Backend`, `Dim.Backend` and `Toks.Backend`.
 * A variable's keyword is its name in lower case.
 */

export enum PdfInt {
  CompressLevel = 128,
  DecimalDigits,
  ImageResolution,
  PkResolution,
  UniqueResName,
  MajorVersion,
  MinorVersion,
  PageBox,
  InclusionErrorLevel,
  IgnoreUnknownImages,
  Gamma,
  ImageApplyGamma,
  ImageGamma,
  ImageHiColor,
  ImageAddFileName,
  ObjCompressLevel,
  InclusionCopyFonts,
  GenToUnicode,
  PkFixedDpi,
  SuppressOptionalInfo,
  OmitCidSet,
  Recompress,
  OmitCharSet,
}

export enum PdfDim {
  HOrigin = 198,
  VOrigin,
  ThreadMargin,
  DestMargin,
  LinkMargin,
  XFormMargin,
}

export enum PdfToks {
  PageAttr = 320,
  PageResources,
  PagesAttr,
  XFormAttr,
  XFormResources,
  PkMode,
  TrailerId,
}

/** Bits of `suppressoptionalinfo`. */
export const enum OptionalInfo {
  Banner = 1,
  Creator = 16,
  CreationDate = 32,
  ModDate = 64,
  Producer = 128,
  Trapped = 256,
  Id = 512,
}
