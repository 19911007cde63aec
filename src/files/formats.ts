/** Kpathsea's kinds of file. Each is `variables | suffixes to try | other suffixes that it recognises`. */
import type { ByteString } from "../core/bytes.js";

// A `!` before the suffixes means that a name without one of them is never tried as it stands.
const FORMATS = {
  gf: "GFFONTS GLYPHFONTS TEXFONTS|!gf",
  pk: "PKFONTS TEXPKS GLYPHFONTS TEXFONTS|!pk",
  "bitmap font": "GLYPHFONTS TEXFONTS|!",
  tfm: "TFMFONTS TEXFONTS|!.tfm",
  afm: "AFMFONTS TEXFONTS|.afm",
  base: "MFBASES TEXMFINI|.base",
  bib: "BIBINPUTS TEXBIB|!.bib",
  bst: "BSTINPUTS|.bst",
  cnf: "TEXMFCNF|.cnf",
  "ls-R": "TEXMFDBS|ls-R ls-r",
  fmt: "TEXFORMATS TEXMFINI|.fmt",
  map: "TEXFONTMAPS TEXFONTS|.map",
  mem: "MPMEMS TEXMFINI|.mem",
  mf: "MFINPUTS|.mf",
  mfpool: "MFPOOL TEXMFINI|.pool",
  mft: "MFTINPUTS|.mft",
  mp: "MPINPUTS|.mp",
  mppool: "MPPOOL TEXMFINI|.pool",
  "MetaPost support": "MPSUPPORT",
  ocp: "OCPINPUTS|!.ocp",
  ofm: "OFMFONTS TEXFONTS|!.ofm .tfm",
  opl: "OPLFONTS TEXFONTS|!.opl|.pl",
  otp: "OTPINPUTS|!.otp",
  ovf: "OVFFONTS TEXFONTS|!.ovf .vf",
  ovp: "OVPFONTS TEXFONTS|!.ovp|.vpl",
  "graphic/figure": "TEXPICTS TEXINPUTS||.eps .epsi",
  tex: "TEXINPUTS|.tex|.sty .cls .fd .aux .bbl .def .clo .ldf",
  "TeX system documentation": "TEXDOCS",
  texpool: "TEXPOOL TEXMFINI|.pool",
  "TeX system sources": "TEXSOURCES||.dtx .ins",
  "PostScript header": "TEXPSHEADERS PSHEADERS||.pro",
  "Troff fonts": "TRFONTS",
  "type1 fonts": "T1FONTS T1INPUTS TEXFONTS TEXPSHEADERS PSHEADERS|.pfa .pfb",
  vf: "VFFONTS TEXFONTS|!.vf",
  "dvips config": "TEXCONFIG",
  ist: "TEXINDEXSTYLE INDEXSTYLE|.ist",
  "truetype fonts": "TTFONTS TEXFONTS|.ttf .ttc .TTF .TTC .dfont",
  "type42 fonts": "T42FONTS TEXFONTS|.t42 .T42",
  "web2c files": "WEB2C",
  "other text files": "",
  "other binary files": "",
  "misc fonts": "MISCFONTS TEXFONTS",
  web: "WEBINPUTS|.web|.ch",
  cweb: "CWEBINPUTS|.w .web|.ch",
  "enc files": "ENCFONTS TEXFONTS|!.enc",
  "cmap files": "CMAPFONTS TEXFONTS",
  "subfont definition files": "SFDFONTS TEXFONTS|!.sfd",
  "opentype fonts": "OPENTYPEFONTS TEXFONTS|!.otf .OTF",
  "pdftex config": "PDFTEXCONFIG",
  "lig files": "LIGFONTS TEXFONTS|!.lig",
  texmfscripts: "TEXMFSCRIPTS",
  lua: "LUAINPUTS|!.lua .luatex .luc .luctex .texlua .texluc .tlu",
  "font feature files": "FONTFEATURES|!.fea",
  "cid maps": "FONTCIDMAPS|!.cid .cidmap",
  mlbib: "MLBIBINPUTS BIBINPUTS TEXBIB|!.mlbib .bib",
  mlbst: "MLBSTINPUTS BSTINPUTS|!.mlbst .bst",
  clua: "CLUAINPUTS|!.dll .so",
  ris: "RISINPUTS|!.ris",
  bltxml: "BLTXMLINPUTS|!.bltxml",
} as const;

/** The names are those of `kpsewhich -format` and of Lua's `kpse.find_file`. */
export type FileFormat = keyof typeof FORMATS;

export interface FormatRules {
  /** Empty for the formats whose variable is named after the program. */
  readonly variables: readonly ByteString[];
  readonly suffixes: readonly ByteString[];
  readonly knownSuffixes: readonly ByteString[];
  readonly needsSuffix: boolean;
}

export function isFileFormat(name: string): name is FileFormat {
  return Object.hasOwn(FORMATS, name);
}

export function rulesOf(format: FileFormat): FormatRules {
  const [variables, suffixes = [], others = []] = FORMATS[format].split("|").map((list) => list.match(/[^ !]+/g) ?? []);
  return { variables, suffixes, knownSuffixes: [...suffixes, ...others], needsSuffix: FORMATS[format].includes("!") };
}

/** The format that a name's suffix suggests. */
export function guessFormat(name: ByteString): FileFormat | undefined {
  const formats = Object.keys(FORMATS) as FileFormat[];
  return formats.find((format) => rulesOf(format).knownSuffixes.some((suffix) => name.endsWith(suffix)));
}

export function searchVariableNames(): ByteString[] {
  return [...new Set(Object.values(FORMATS).flatMap((rules) => rules.split("|")[0].match(/\w+/g) ?? []))];
}
