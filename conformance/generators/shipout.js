// Pages of nested boxes in all directions, with glue, leaders, rules, literals and links.
const FONTS = ["\\rm", "\\bf", "\\it", "\\fiverm", "\\tt"];

function direction(random) {
  return random.chance(0.6) ? "TLT" : random.pick(["TRT", "LTL", "RTT"]);
}

function glue(random) {
  return `${random.dimen(-3, 25)} plus ${random.chance(0.1) ? "1fil" : random.dimen(0, 9)} minus ${random.dimen(0, 3)}\\relax`;
}

// No dimension runs, because in a rule that lies across its box that overflows.
function rule(random, command) {
  const sizes = ["width", "height", "depth", "left", "right"].filter((_, i) => i < 3 || random.chance(0.1));
  return `${command} ${sizes.map((name) => `${name} ${random.dimen(-0.5, 4)}`).join(" ")}\\relax`;
}

function leaders(random, ruleCommand, skip) {
  const filler = random.chance(0.3) ? rule(random, ruleCommand) : `\\hbox dir ${direction(random)}{g\\kern2pt}`;
  return `\\${random.pick(["", "c", "x", "g"])}leaders${filler}${skip}${glue(random)}`;
}

function whatsit(random) {
  return random.pick([
    `\\pdfextension literal ${random.pick(["", "page", "direct", "text"])}{0 g}`,
    "\\savepos\\write-1{\\the\\lastxpos,\\the\\lastypos}",
    "\\pdfextension annot{/Subtype/Square}",
  ]);
}

function lineItem(random, depth) {
  const nested = [
    () => `\\raise${random.dimen(-4, 4)}${box(random, depth - 1)}`,
    () => `{\\textdir ${direction(random)} ${line(random, depth - 1)}}`,
    () => `\\pdfextension startlink user{/Subtype/Link}${line(random, depth - 1)}\\pdfextension endlink`,
  ];
  return random.pick([
    () => `{${random.pick(FONTS)} ${random.pick(["office", "AVATAR", "(a)", "x\\-y--z", "\\char127", "$y_1$"])}}`,
    () => " and ",
    () => `\\hskip${glue(random)}`,
    () => `\\kern${random.dimen(-5, 5)}\\relax`,
    () => rule(random, "\\vrule"),
    () => leaders(random, "\\vrule", "\\hskip"),
    () => whatsit(random),
    ...(depth > 0 ? nested : []),
  ])();
}

function stackItem(random, depth) {
  return random.pick([
    () => `\\moveright${random.dimen(-4, 4)}${box(random, depth - 1)}`,
    () => `\\vskip${glue(random)}`,
    () => rule(random, "\\hrule"),
    () => leaders(random, "\\hrule", "\\vskip"),
    () => whatsit(random),
  ])();
}

function line(random, depth) {
  return random.several(1, 6, () => lineItem(random, depth), " ");
}

function box(random, depth) {
  const heading = `dir ${direction(random)} spread ${random.dimen(-3, 20)}`;
  if (depth <= 0 || random.chance(0.6)) return `\\hbox ${heading}{${line(random, depth)}}`;
  return `\\vbox ${heading}{${random.several(1, 5, () => stackItem(random, depth), " ")}}`;
}

export default function shipout(random) {
  const settings = `\\hbadness=10000 \\vbadness=10000 \\hfuzz=\\maxdimen \\vfuzz=\\maxdimen \\mathsurround=${random.dimen(0, 2)}`;
  const pages = random.several(4, 8, () => `\\shipout\\hbox{${box(random, 4)}${box(random, 3)}}`, "\n");
  if (random.chance(0.2)) {
    const withSpecials = pages.replace(/\\pdfextension (endlink|[a-z ]*\{[^}]*\})/g, "\\special{$1}");
    return `%! structure\n\\outputmode=0 ${settings}\n${withSpecials}\n\\end\n`;
  }
  return `%! structure\n${settings} \\pdfvariable decimaldigits=${random.integer(3, 5)}\n${pages}\n\\end\n`;
}
