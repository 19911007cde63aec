/** The comments, procedures and fonts before a figure's PostScript, for each setting of `prologues`. */
import { type ByteString, toBuffer } from "../../core/bytes.js";
import { EEXEC_KEY, encrypt, type Type1Font } from "../../fonts/formats/type1.js";
import type { Figure } from "../figure.js";
import { type Font, fontSize } from "../fonts.js";
import { EPSILON } from "../numbers/arithmetic.js";
import { type Encoding, encodingOf, mapEntryOf, programOf } from "../outlines.js";
import type { Text } from "../picture.js";
import { VERSION } from "../primitives.js";
import { warn } from "../printing.js";
import { mp } from "../state.js";
import type { PostScriptText } from "./postscript-text.js";
import { creationDate } from "./stroke.js";

const SHOW_TEXT = "/fshow {exch findfont exch scalefont setfont show}";
const DEFINE_BOUND = "/bd{bind def}bind def";
const SHORT_NAMES = [
  "/hlw{0 dtransform exch truncate exch idtransform pop setlinewidth}bd",
  "/vlw{0 exch dtransform truncate idtransform setlinewidth pop}bd",
  "/l{lineto}bd/r{rlineto}bd/c{curveto}bd/m{moveto}bd/p{closepath}bd/n{newpath}bd",
  "/C{setcmykcolor}bd/G{setgray}bd/R{setrgbcolor}bd/lj{setlinejoin}bd/ml{setmiterlimit}bd",
  "/lc{setlinecap}bd/S{stroke}bd/F{fill}bd/q{gsave}bd/Q{grestore}bd/s{scale}bd/t{concat}bd",
  "/sd{setdash}bd/rd{[] 0 setdash}bd/P{showpage}bd/B{q F Q}bd/W{clip}bd",
];
const FONT_PROCEDURES = [
  "/fcp{findfont dup length dict begin{1 index/FID ne{def}{pop pop}ifelse}forall}bd",
  "/fmc{FontMatrix dup length array copy dup dup}bd/fmd{/FontMatrix exch def}bd",
  "/Amul{4 -1 roll exch mul 1000 div}bd/ExtendFont{fmc 0 get Amul 0 exch put fmd}bd",
  "/ScaleFont{dup fmc 0 get Amul 0 exch put dup dup 3 get Amul 3 exch put fmd}bd",
  "/SlantFont{fmc 2 get dup 0 eq{pop 1}if Amul FontMatrix 0 get mul 2 exch put fmd}bd",
];

/** A font at one size, with the characters that the figure uses. */
interface FontUse {
  readonly scale: number;
  readonly codes: Set<number>;
}

function scaleOf({ matrix }: Text): number {
  const [, , xx, xy, yx, yy] = matrix.map(Math.abs);
  const rootMeanSquare = (first: number, second: number): number => {
    const deviation = (first - second) / 2;
    return Math.sqrt((second + deviation) ** 2 + deviation ** 2);
  };
  return Math.sqrt(rootMeanSquare(xy, yx) ** 2 + rootMeanSquare(xx, yy) ** 2);
}

/** The characters as a bitmap in hexadecimal, from the first that is used. */
function describeCodes(codes: Set<number>): string {
  const first = Math.min(...codes);
  const digits = new Array<number>(((Math.max(...codes) - first) >> 2) + 1).fill(0);
  for (const code of codes) digits[(code - first) >> 2] |= 8 >> ((code - first) & 3);
  return ` ${first.toString(16).padStart(2, "0")}:${digits.map((digit) => digit.toString(16)).join("")}`;
}

function asciiProgram({ clearText, privateText }: Type1Font): ByteString {
  const cipher = Buffer.from(encrypt(new Uint8Array(toBuffer(`\0\0\0\0${privateText}`)), EEXEC_KEY)).toString("hex");
  return `${clearText.trimEnd()}\r${cipher.replace(/.{64}/g, "$&\r")}\r${`${"0".repeat(64)}\r`.repeat(8)}cleartomark`;
}

interface MappedFont {
  readonly font: Font;
  readonly name: ByteString;
  readonly encoding: Encoding | undefined;
  readonly slant: number;
  readonly extend: number;
  readonly program: Type1Font | undefined;
}

export class Prolog {
  private readonly uses = new Map<Font, FontUse[]>();
  private readonly fonts: Font[];

  constructor(
    private readonly out: PostScriptText,
    private readonly figure: Figure,
    private readonly prologues: number,
    private readonly hasProcedures: boolean,
  ) {
    for (const object of figure.objects) {
      if (object.kind !== "text") continue;
      const { codes } = this.useOf(object);
      for (const code of toBuffer(object.text))
        if (code < object.font.characters.length && object.font.characters[code]) codes.add(code);
    }
    this.fonts = [...mp.fonts.values()].filter((font) => this.uses.has(font));
  }

  private useOf(text: Text): FontUse {
    const scale = scaleOf(text);
    const sizes = this.uses.get(text.font) ?? [];
    this.uses.set(text.font, sizes);
    return (
      sizes.find((use) => Math.abs(use.scale - scale) <= 65 * EPSILON) ??
      sizes[sizes.push({ scale, codes: new Set() }) - 1]
    );
  }

  /** Without a prologue, nearly equal sizes become one, since a DVI driver must load each. */
  scaleOf(text: Text): number {
    return this.prologues > 0 ? scaleOf(text) : this.useOf(text).scale;
  }

  write(): void {
    const { out, prologues } = this;
    const [left, bottom, right, top] = this.figure.box;
    out.print(prologues > 0 ? "%!PS-Adobe-3.0 EPSF-3.0" : "%!PS").line("%%BoundingBox: ");
    if (left > right) out.print("0 0 0 0").line("%%HiResBoundingBox: 0 0 0 0");
    else {
      if (prologues < 0) out.pair(left, bottom).pair(right, top);
      else out.pair(Math.floor(left), Math.floor(bottom)).pair(Math.ceil(right), Math.ceil(top));
      out.line("%%HiResBoundingBox: ").pair(left, bottom).pair(right, top);
    }
    out.line(`%%Creator: MetaPost ${VERSION}`).line(`%%CreationDate: ${creationDate()}`).line("%%Pages: 1");
    if (prologues === 2 || prologues === 3) this.writeResources();
    else this.writeSimple();
    out.line("%%Page: 1 1").newLine();
  }

  private lines(lines: string[]): void {
    for (const line of lines) this.out.line(line);
  }

  private list(heading: string, names: ByteString[], continuation: string): void {
    const { out } = this;
    if (names.length > 0) out.line(heading);
    for (const name of new Set(names)) {
      if (out.column + 1 + name.length > mp.options.printLine) out.line(continuation);
      out.put(` ${name}`);
    }
  }

  private writeFontComments(): void {
    const { out, fonts, uses } = this;
    for (let size = 0; fonts.some((font) => uses.get(font)?.[size]); size++)
      for (const font of fonts) {
        const use = uses.get(font)?.[size];
        if (!use?.codes.size) continue;
        out
          .line("%*Font: ")
          .print(font.name)
          .put(" ")
          .number(fontSize(font) * use.scale);
        out.put(" ").number(fontSize(font)).put(describeCodes(use.codes));
      }
  }

  private writeSimple(): void {
    const { out, hasProcedures } = this;
    const named = this.prologues > 0 ? this.fonts : [];
    const names = named.map((font) => mapEntryOf(font)?.postScriptName ?? font.name);
    if (this.prologues > 0) this.list("%%DocumentFonts:", names, "%%+");
    else this.writeFontComments();
    out.line("%%BeginProlog").newLine();
    for (const [i, font] of named.entries()) out.name(font.name).name(names[i]).print(" def").newLine();
    if (hasProcedures)
      this.lines([
        "%%BeginResource: procset mpost",
        DEFINE_BOUND + (named.length > 0 ? `${SHOW_TEXT}bd` : ""),
        ...SHORT_NAMES,
        "%%EndResource",
      ]);
    else if (named.length > 0) out.line(`${SHOW_TEXT}bind def`);
    out.line("%%EndProlog");
  }

  private mapFont(font: Font): MappedFont {
    const entry = mapEntryOf(font);
    if (!entry) warn(`font ${font.name} cannot be found in any fontmapfile!`);
    const program = this.prologues === 3 && entry?.fontFile ? programOf(font)?.type1 : undefined;
    const name = program?.name ?? entry?.postScriptName ?? font.name;
    return {
      font,
      name,
      encoding: entry && encodingOf(entry),
      slant: entry?.slant ?? 0,
      extend: entry?.extend ?? 0,
      program,
    };
  }

  private writeEncoding({ name, glyphs }: Encoding): void {
    const { out } = this;
    out.line(`%%BeginResource: encoding ${name}`).line(`/${name} [ `).newLine();
    for (const glyph of glyphs) out.print(`/${glyph} `);
    out.line("] def").line("%%EndResource");
  }

  private defineFont({ font, name, encoding, slant, extend }: MappedFont): void {
    const { out } = this;
    const variant = [name, encoding?.name, slant && `Slant_${slant}`, extend && `Extend_${extend}`]
      .filter(Boolean)
      .join("-");
    if (variant !== name) {
      out.name(name).print(" fcp").newLine();
      if (encoding) out.print(`/Encoding ${encoding.name} def `);
      if (slant) out.print(`${slant} SlantFont `);
      if (extend) out.print(`${extend} ExtendFont `);
      out.print("currentdict end").line(` /${variant} exch definefont pop`).newLine();
    }
    out.name(font.name).print(` /${variant} def`).newLine();
  }

  private writeResources(): void {
    const { out, hasProcedures } = this;
    const procset = `procset ${hasProcedures ? "mpost" : "mpost-minimal"}`;
    const fonts = this.fonts.map((font) => this.mapFont(font));
    const encodings = new Map(fonts.flatMap(({ encoding }) => (encoding ? [[encoding.name, encoding]] : [])));
    const programs = new Map(fonts.flatMap(({ name, program }) => (program ? [[name, program]] : [])));
    const names = [...new Set(fonts.map(({ name }) => name))];
    const needed = names.filter((name) => !programs.has(name));
    for (const [heading, listed] of [
      ["Resources", names],
      ["SuppliedResources", [...programs.keys()]],
    ] as const) {
      out.line(`%%Document${heading}: ${procset}`);
      this.list("%%+ encoding", [...encodings.keys()], "%%+ encoding");
      this.list("%%+ font", [...listed], "%%+ font");
    }
    this.list("%%DocumentNeededResources: font", needed, "%%+ font");
    this.lines([...needed.map((name) => `%%IncludeResource: font ${name}`), "%%EndComments", "%%BeginProlog"]);
    this.lines([`%%BeginResource: ${procset}`, `${DEFINE_BOUND}${SHOW_TEXT}bd`, ...(hasProcedures ? SHORT_NAMES : [])]);
    this.lines([...FONT_PROCEDURES, "%%EndResource"]);
    for (const encoding of encodings.values()) this.writeEncoding(encoding);
    for (const [name, program] of programs)
      this.lines([`%%BeginResource: font ${name}`, asciiProgram(program), "%%EndResource"]);
    out.line("%%EndProlog").line("%%BeginSetup").newLine();
    for (const font of fonts) this.defineFont(font);
    out.line("%%EndSetup");
  }
}
