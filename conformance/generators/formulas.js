/** Random formulas, inline and displayed, in Computer Modern or in a made-up OpenType math font. */
import { readFileSync } from "node:fs";

const MATH_FONT = readFileSync(new URL("../cases/math/math-font.lua", import.meta.url), "utf8")
  .replace(/^\s*--.*\n/gm, "")
  .replace(/\s+/g, " ");

const words = (text) => text.trim().split(/\s+/);
const CLASSES = words(String.raw`\mathord \mathop \mathbin \mathrel \mathopen \mathclose \mathpunct \mathinner`);
const STYLES = words("display text script scriptscript").flatMap((name) => [`\\${name}style`, `\\cramped${name}style`]);
const STACKS = words(String.raw`\Uoverdelimiter \Uunderdelimiter \Udelimiterover \Udelimiterunder`);
const LENGTHS = words(`quad axis operatorsize overbarkern overbarrule overbarvgap underbarkern underbarrule underbarvgap
  radicalkern radicalrule radicalvgap radicaldegreebefore radicaldegreeafter stackvgap stacknumup stackdenomdown
  fractionnumvgap fractionnumup fractiondenomvgap fractiondenomdown fractiondelsize skewedfractionhgap
  skewedfractionvgap limitabovevgap limitabovebgap limitabovekern limitbelowvgap limitbelowbgap limitbelowkern
  underdelimitervgap underdelimiterbgap overdelimitervgap overdelimiterbgap subshiftdrop supshiftdrop subshiftdown
  subsupshiftdown subtopmax supshiftup supbottommin supsubbottommax subsupvgap spaceafterscript`);
const SPACED = words("ord op bin rel open close punct inner");
/** Integer parameters, with their highest interesting value. */
const MODES = Object.entries({
  mathscriptsmode: 6,
  mathnolimitsmode: 20,
  mathitalicsmode: 1,
  mathdelimitersmode: 31,
  mathscriptboxmode: 3,
  mathscriptcharmode: 1,
  mathflattenmode: 31,
  mathpenaltiesmode: 1,
  mathrulesmode: 1,
  mathrulethicknessmode: 1,
  mathdefaultsmode: 1,
  mathsurroundmode: 7,
  mathdisplayskipmode: 3,
  matheqdirmode: 1,
  matheqnogapstep: 4000,
  predisplaygapfactor: 4000,
  delimiterfactor: 1500,
  prebinoppenalty: 11000,
  prerelpenalty: 11000,
  binoppenalty: 11000,
  mathdirection: 1,
  shapemode: 3,
  hangafter: 3,
});

const TRADITIONAL = {
  setup: () => "",
  characters: words(String.raw`a b f x y V W d 1 2 + - = < , ; ( ) ! \alpha \Gamma \cdot \leq \infty {\rm~ffi} {\it~ffl}
    {\rm~AV} \char65 \mathchar"7161 \Umathchar2~2~1 \delimiter"4266308`),
  operators: words(String.raw`\sum \intop \ointop \bigcup \log \mathop{f}`),
  delimiters: words(String.raw`( ) [ . | / \{ \} \| \langle \uparrow \lmoustache \lgroup \rfloor`),
  roots: ['2 "70', '3 "70', "0 0"],
  wide: ['3 "62', '3 "65', '2 "21', "0 0"],
  accents: ['0 0 "5E', '0 3 "62', '0 3 "65', '0 1 "7E', '7 0 "16'],
};

const OPENTYPE = {
  setup: (random) => String.raw`\font\matha=cmtt10 at 11pt \font\mathb=cmtt10 at 12pt \font\mathc=cmtt10 at 13pt
\relax\directlua{${MATH_FONT}
for i, points in ipairs { 10, 7, 5 } do define_math_font("math" .. string.char(96 + i), points, ${random.integer(1, 1e6)}) end}
\def\family#1{\textfont#1\matha \scriptfont#1\mathb \scriptscriptfont#1\mathc}
\family1 \family4 ${random.pick(["", "\\family0 "])}`,
  characters: words(
    String.raw`a b f fi fl ab x y V W d 1 + = , ( ) {\fam4~ab} \hbox{\matha~x} \hbox{\boundary1\matha~y}`,
  ),
  operators: ["\\Umathchar1 4 80 ", "\\Umathchar1 4 81 ", "\\mathop{f}", "\\sum", "\\mathop{xy}"],
  delimiters: [40, 41, 124, 47].map((code) => `\\Udelimiter4 4 ${code} `).concat(".", "["),
  roots: ["4 86", "4 47"],
  wide: ["4 94", "4 45", "4 126"],
  accents: ["0 4 94", "0 4 126", "0 4 96", "0 4 45", '0 0 "5E'],
};

class Formulas {
  constructor(random, fonts) {
    this.random = random;
    this.fonts = fonts;
  }

  points(low, high) {
    return `${this.random.dimen(low, high)} `;
  }

  maybe(percent, text) {
    return this.random.chance(percent / 100) ? text : "";
  }

  from(choices) {
    const choice = this.random.pick(choices);
    return typeof choice === "function" ? choice() : `${choice.replaceAll("~", " ")} `;
  }

  list(depth) {
    return this.random.several(depth > 1 ? 1 : 0, 3, () => this.item(depth));
  }

  field(depth) {
    return depth <= 0 || this.random.integer(0, 2) === 0 ? this.from(words("a f x V 2")) : `{${this.list(depth - 1)}}`;
  }

  item(depth) {
    if (this.random.integer(0, 6) === 0) return this.between(depth);
    const sup = this.maybe(30, this.from(["^", "^", "^", "\\Usuperscript"]) + this.field(depth - 1));
    const sub = this.maybe(30, this.from(["_", "_", "_", "\\Usubscript"]) + this.field(depth - 1));
    if (depth > 0 && this.random.integer(0, 1) === 0) return this.compound(depth) + sup + sub;
    const unscaled = this.from(["\\Unosuperscript", "\\Unosubscript"]) + this.field(0);
    return this.from(this.fonts.characters) + (sup + sub || this.maybe(8, unscaled));
  }

  between(depth) {
    return this.from([
      () => this.from(STYLES),
      () => `\\mskip${this.random.integer(-9, 9)}.3mu plus ${this.from(["2mu", "1fil"])}minus 1.7mu `,
      () => `\\mkern${this.random.integer(-9, 9)}.1mu `,
      () => `\\nonscript${this.from(["\\,", "\\kern1pt", ""])}`,
      () => `\\vrule height${this.points(0, 25)}depth${this.points(0, 9)}`,
      () => `\\mathchoice${[0, 1, 2, 3].map(() => `{${depth > 0 ? this.list(depth - 1) : "c"}}`).join("")}`,
      () => `\\attribute1=${this.random.integer(1, 99)} `,
      () => `\\global\\attribute2=${this.random.integer(1, 99)} `,
      "\\penalty50",
      "\\/",
      "\\mathstyle",
    ]);
  }

  compound(depth) {
    const { fonts } = this;
    const field = () => this.field(depth);
    const width = () => this.maybe(50, `width${this.points(0, 40)}`) + this.from(["", "left", "middle", "right"]);
    return this.from([
      field,
      () => this.from([...CLASSES, "\\overline", "\\underline"]) + field(),
      () => this.from(fonts.operators) + this.from(["", "\\limits", "\\nolimits", "\\displaylimits"]),
      () => `\\mathop ${field()}${this.from(["", "\\limits", "\\nolimits"])}`,
      () => `${this.maybe(20, "\\Ustack")}{${this.fraction(depth - 1)}}`,
      () => this.fenced(depth - 1),
      () => `\\Uvextensible ${this.fenceOptions()}${this.from(fonts.delimiters)}`,
      () => this.from(["\\sqrt", () => `\\Uradical${this.from(fonts.roots)}`]) + field(),
      () => `\\Uroot${this.from(fonts.roots)}{${this.list(depth - 1)}}${field()}`,
      () => this.from(STACKS) + width() + this.from(fonts.wide) + field(),
      () => `\\Uhextensible ${width()}${this.from(fonts.wide)}`,
      () => this.accent() + this.maybe(20, "\\relax ") + field(),
      () => `${this.accent()}{${this.accent()}${field()}}`,
      () => `\\vcenter{\\hbox{$${this.list(depth - 1)}$}\\kern${this.points(0, 20)}}`,
      () => `\\raise${this.from(["0pt", "3pt"])}\\hbox{$${this.list(depth - 1)}$}`,
    ]);
  }

  accent() {
    const mark = () => this.maybe(25, "fixed ") + this.from(this.fonts.accents);
    const marks = this.from([
      mark,
      () => `both ${mark()}${mark()}`,
      () => this.from(words("top bottom overlay")) + mark(),
    ]);
    return this.from(["\\hat", `\\Umathaccent ${marks}${this.maybe(25, `fraction ${this.random.integer(0, 1500)}`)}`]);
  }

  fraction(depth) {
    const delimiter = () => this.from(this.fonts.delimiters);
    const thickness = () => this.from(["", "exact", "norule"]) + this.points(0, 2);
    const skew = () => this.from(["\\relax", "exact", "noaxis"]);
    const bar = this.from([
      "\\over",
      "\\atop",
      () => `\\above ${thickness()}`,
      () => this.from(["\\overwithdelims", "\\atopwithdelims"]) + delimiter() + delimiter(),
      () => `\\abovewithdelims${delimiter()}${delimiter()}${thickness()}`,
      () => `\\Uskewed${delimiter()}${skew()}`,
      () => `\\Uskewedwithdelims${delimiter()}${delimiter()}${delimiter()}${skew()}`,
    ]);
    return this.list(depth) + bar + this.list(depth);
  }

  fenceOptions() {
    const size = this.maybe(50, `height${this.points(0, 40)}depth${this.points(0, 20)}`);
    return size + this.from(["", "axis", "noaxis", "exact"]) + this.maybe(30, `class ${this.random.integer(0, 7)} `);
  }

  fenced(depth) {
    const fence = (name) =>
      this.from([`\\${name}`, () => `\\U${name} ${this.fenceOptions()}`]) + this.from(this.fonts.delimiters);
    const part = () => (this.random.integer(0, 3) === 0 ? this.fraction(depth) : this.list(depth));
    return fence("left") + part() + this.maybe(30, fence("middle") + part()) + fence("right");
  }

  setting() {
    const [mode, highest] = this.random.pick(MODES);
    const setMode = `\\${mode}=${this.random.integer(0, highest)}`;
    return this.from([
      setMode,
      setMode,
      setMode,
      () => `\\Umath${this.random.pick(LENGTHS)}${this.from(STYLES)}=${this.points(-2, 12)}`,
      () => `\\Umath${this.random.pick(SPACED)}${this.random.pick(SPACED)}spacing${this.from(STYLES)}=2.5mu plus 1mu `,
      () =>
        `\\${this.from(words("mathsurround mathsurroundskip nulldelimiterspace hangindent"))}=${this.points(-9, 20)}`,
    ]);
  }

  display() {
    const number = this.maybe(60, `${this.from(["\\eqno", "\\leqno"])}${this.list(1)}`);
    const lead = this.from(["\\noindent", "A", "Some more words, which fill a line or two of this paragraph"]);
    const formula = this.maybe(10, "\\hskip2pt plus1fil ") + this.list(3) + this.maybe(15, "\\vadjust{\\kern1pt}");
    return `\\vbox{\\hsize=${this.points(20, 250)}${lead}$$${formula}${number}$$ b}`;
  }

  sample() {
    const settings = this.random.several(0, 7, () => this.setting());
    const box = this.from([
      () => this.display(),
      () => `\\hbox{$${this.list(3)}$}`,
      () => `\\vbox{$${this.list(2)} $}`,
    ]);
    return `{${settings}\n\\setbox0=${box}\\showbox0 }\n`;
  }
}

export default function formulas(random) {
  const fonts = random.pick([TRADITIONAL, OPENTYPE]);
  const writer = new Formulas(random, fonts);
  return String.raw`\showboxdepth=99 \showboxbreadth=9999 \hbadness=10000 \hfuzz=\maxdimen
${fonts.setup(random)}
${random.several(25, 25, () => writer.sample())}\end
`;
}
