// Random macros, conditionals, arithmetic and groups, mistakes included, with everything traced.
const NAMES = ["\\A", "\\B", "\\C", "\\D"];
const UNITS = [
  "pt",
  "pt",
  "sp",
  "em",
  "ex",
  "mm",
  "cm",
  "in",
  "bp",
  "dd",
  "cc",
  "pc",
  "truept",
  "PT",
  "px",
  "nd",
  "xx",
];

function number(random, depth) {
  const plain = () =>
    `${random.pick(["", "", "-", "+ -"])}${random.pick([random.integer(0, 9), random.integer(0, 70000), 2147483647, 99999999999, '"7F', "'17", "`\\a", "`b"])}${random.pick([" ", ""])}`;
  if (depth <= 0) return plain();
  return random.pick([
    plain,
    plain,
    () => `\\count${random.integer(20, 22)} `,
    () => "\\dimen20 ",
    () => "\\skip20 ",
    () => "\\muskip20 ",
    () => `\\numexpr${expression(random, depth, number)}`,
  ])();
}

function dimen(random, depth) {
  const constant = () =>
    `${random.pick(["", "-"])}${random.pick(["1", "0.5", ".33333", "12,7", "16383.99999", "300"])}${random.pick(UNITS)}${random.pick([" ", ""])}`;
  if (depth <= 0) return constant();
  return random.pick([
    constant,
    constant,
    () => "-1.5\\dimen20 ",
    () => `${number(random, depth - 1)}pt`,
    () => `\\dimexpr${expression(random, depth, dimen)}`,
  ])();
}

function glue(random, depth) {
  const flexibility = (keyword) =>
    random.pick(["", `${keyword} ${dimen(random, 0)}`, `${keyword}-2fi${"l".repeat(random.integer(0, 3))} `]);
  if (depth > 0 && random.chance(0.3)) return `\\glueexpr${expression(random, depth, glue)}`;
  return random.chance(0.2) ? "-\\skip20 " : `${dimen(random, depth - 1)}${flexibility("plus")}${flexibility("minus")}`;
}

function expression(random, depth, operand) {
  const factor = () =>
    random.chance(0.2) ? `(${operand(random, depth - 1)}-${operand(random, 0)})` : operand(random, depth - 1);
  const term = () => factor() + random.several(0, 2, () => random.pick(["*", "/"]) + number(random, 0));
  return `${random.several(1, 3, (i) => (i ? random.pick(["+", "-"]) : "") + term())}\\relax `;
}

// A macro calls only later ones, so that every call ends.
function text(random, depth, callable, parameters = 0) {
  const inner = () => (depth > 0 ? text(random, depth - 1, callable, parameters) : "x");
  const test = () =>
    random.pick([
      `\\ifnum${number(random, 1)}<${number(random, 0)}`,
      `\\ifdim${dimen(random, 0)}>${dimen(random, 0)}`,
      "\\ifx ab",
      "\\if aa",
      "\\ifcat a1",
      "\\unless\\ifdefined\\D",
      "\\ifcsname A\\endcsname",
    ]);
  const pieces = [
    () => random.pick(["a", "b", "ab", ".", " ", "aab", ";"]),
    () => random.pick(["a", "b", "ab", ".", " ", "aab", ";"]),
    () => `{${inner()}}`,
    () => (parameters > 0 ? `#${random.integer(1, parameters)}` : "c"),
    () =>
      callable.length > 0 ? `${random.pick(callable)} {${inner()}}${random.pick(["ab.", "{b}aab;.", " a.ab;"])}` : "d",
    () => `${test()} ${inner()}\\else ${inner()}\\fi `,
    () => `\\ifcase${number(random, 0)} a\\or ${inner()}\\else z\\fi `,
    () =>
      random.pick([
        `\\number${number(random, 1)}`,
        `\\the\\dimexpr${expression(random, 1, dimen)}`,
        "\\romannumeral1987 ",
        "\\the\\toks20 ",
      ]),
    () =>
      random.pick([
        "\\string\\A ",
        "\\meaning\\D ",
        "\\noexpand\\B ",
        "\\expandafter a\\number5 ",
        "\\csname relax\\endcsname ",
      ]),
    () => `${random.pick(["\\unexpanded", "\\detokenize", "\\expanded"])}{${inner()}}`,
  ];
  return random.several(1, 4, () => random.pick(pieces)());
}

function definition(random) {
  const index = random.integer(0, NAMES.length - 1);
  const count = random.integer(0, 3);
  const parameters = Array.from(
    { length: count },
    (_, i) => `#${i + 1}${random.pick(["", "", ".", "ab", "aab", ";"])}`,
  ).join("");
  return `${random.pick(["", "\\long", "\\protected", "\\global"])}\\def${NAMES[index]}${parameters}{${text(random, 2, NAMES.slice(index + 1), count)}}`;
}

function statement(random, depth) {
  const register = random.pick([
    ["\\count20", number],
    ["\\count21", number],
    ["\\dimen20", dimen],
    ["\\skip20", glue],
  ]);
  return random.pick([
    () => definition(random),
    () => `\\message{${text(random, 2, NAMES)}ab.aab;.ab;}`,
    () => `\\message{${text(random, 2, NAMES)}ab.aab;.ab;}`,
    () => `${random.pick(["", "\\global", "\\advance"])}${register[0]} ${register[1](random, 2)}\\relax`,
    () => `${random.pick(["\\multiply", "\\divide"])}${register[0]} by${number(random, 0)}\\relax`,
    () => `\\toks20={${text(random, 1, [])}}`,
    () =>
      depth > 0 ? `{\\aftergroup\\relax${random.several(1, 4, () => statement(random, depth - 1), "\n")}}` : "\\relax",
  ])();
}

export default function generate(random) {
  const tracing = ["macros", "assigns", "restores", "ifs", "groups", "commands"].map(
    (name) => `\\tracing${name}=${random.integer(0, 3)} `,
  );
  const statements = random.several(10, 25, () => `\\setbox0\\hbox{}${statement(random, 2)}`, "\n");
  return `\\errorcontextlines=${random.integer(0, 9)} \\def\\A{}\\def\\B{}\\def\\C{}\n${tracing.join("")}\n${statements}\n\\tracingcommands0 \\end\n`;
}
