/** Every primitive of the language, by the command that it is. */
import { describeTokens, OPERATOR_DEFINERS } from "./display.js";
import { fatalError } from "./errors.js";
import { shipOut } from "./figure.js";
import { Path } from "./geometry/path.js";
import { circularPen } from "./geometry/pen.js";
import { hypotenuse, otherLeg } from "./numbers/functions.js";
import { type BinaryFunction, comparison, MINUS, over, PLUS, TIMES } from "./operators/binary.js";
import { inFont, intersect, OF_FUNCTIONS } from "./operators/geometric.js";
import { partFunctions } from "./operators/parts.js";
import { transformFunctions } from "./operators/transforms.js";
import { hasType, predicate, UNARY_FUNCTIONS } from "./operators/unary.js";
import { emptyPicture } from "./picture.js";
import { printOnNewLine } from "./printing.js";
import { Interaction, mp } from "./state.js";
import {
  declareDelimiters,
  declareInternals,
  declareVariables,
  forEachSymbol,
  runInterim,
  runLet,
} from "./statements/declarations.js";
import { addTo, enclose, WITH_OPTIONS } from "./statements/drawing.js";
import { runWrite } from "./statements/files.js";
import { raiseError, setInteraction, setRandomSeed, withString } from "./statements/messages.js";
import { scanMetricStatement } from "./statements/metrics.js";
import { SHOW_STATEMENTS } from "./statements/show.js";
import { beginCondition, beginLoop, endBranch, exitIf, repeatLoop, reportExtraEndfor } from "./syntax/control.js";
import { defineMacro, defineOperator, defineVariableMacro, readSymbol } from "./syntax/definitions.js";
import { advance, expandAfter } from "./syntax/expansion.js";
import { inputFile, symbol } from "./syntax/lexer.js";
import { scanSuffix } from "./syntax/primaries.js";
import { expandString } from "./syntax/scripts.js";
import { Command, Token } from "./syntax/tokens.js";
import { TYPE_NAMES, Type, type Value } from "./values.js";
import { saveSymbol } from "./variables.js";

export const VERSION = "2.02";

const KEYWORDS: [Command, string][] = [
  [Command.TexMarker, "btex verbatimtex etex mpxbreak"],
  [Command.BeginGroup, "begingroup"],
  [Command.LeftBrace, "{"],
  [Command.PathJoin, ".."],
  [Command.ParameterKind, "expr suffix text primary secondary tertiary"],
  [Command.Controls, "controls"],
  [Command.Tension, "tension"],
  [Command.AtLeast, "atleast"],
  [Command.Curl, "curl"],
  [Command.MacroSpecial, "quote #@ @ @#"],
  [Command.LeftBracket, "["],
  [Command.RightBracket, "]"],
  [Command.RightBrace, "}"],
  [Command.ThingToAdd, "also contour doublepath"],
  [Command.Of, "of"],
  [Command.To, "to"],
  [Command.Step, "step"],
  [Command.Until, "until"],
  [Command.Within, "within"],
  [Command.LigatureStep, "kern =: =:| =:|> |=: |=:> |=:| |=:|> |=:|>>"],
  [Command.Assignment, ":="],
  [Command.SkipTo, "skipto"],
  [Command.BoundaryLabel, "||:"],
  [Command.DoubleColon, "::"],
  [Command.Colon, ":"],
  [Command.Comma, ","],
  [Command.Semicolon, ";"],
  [Command.EndGroup, "endgroup"],
  [Command.Stop, "end dump"],
];

function defineActions(command: Command, actions: Record<string, () => unknown>): void {
  for (const [name, run] of Object.entries(actions)) symbol(name).define(command, { name, run });
}

function defineBinaries(command: Command, functions: Record<string, BinaryFunction>): void {
  const isPrefix = command === Command.OfOperator;
  for (const [name, binary] of Object.entries(functions)) symbol(name).define(command, { name, binary, isPrefix });
}

const sameFor = (names: string, run: () => void): Record<string, () => void> =>
  Object.fromEntries(names.split(" ").map((name) => [name, run]));

function defineExpandables(): void {
  const { host, options } = mp;
  defineActions(Command.If, { if: beginCondition });
  defineActions(Command.FiOrElse, sameFor("fi else elseif", endBranch));
  defineActions(Command.Iteration, { ...sameFor("for forsuffixes forever", beginLoop), endfor: reportExtraEndfor });
  defineActions(Command.Expandable, {
    "\\": () => undefined,
    input: inputFile,
    endinput: () => (mp.mustEndFile = true),
    exitif: exitIf,
    expandafter: expandAfter,
    scantokens: () => expandString("scantokens", (text) => text),
    runscript: () => options.hasExtensions && expandString("runscript", (code) => host.runScript(code)),
    maketext: () => options.hasExtensions && expandString("maketext", (text) => host.makeText(text, false)),
  });
}

function defineStatements(): void {
  const message = (action: (text: string) => void): (() => void) =>
    withString(action, "A message should be a known string expression.");
  const mapRequest = (isFile: boolean): (() => void) =>
    withString(
      (text) => mp.mapRequests.push({ isFile, text }),
      "Only known strings can be map files or map lines.",
      "Unsuitable expression",
    );
  defineActions(Command.Definition, { def: defineMacro, vardef: defineVariableMacro, enddef: () => undefined });
  for (const [command, name] of OPERATOR_DEFINERS)
    defineActions(Command.Definition, { [name]: () => defineOperator(command) });
  defineActions(Command.Statement, {
    ...SHOW_STATEMENTS,
    ...sameFor("charlist ligtable extensible headerbyte fontdimen", scanMetricStatement),
    save: () => forEachSymbol(saveSymbol),
    inner: () => forEachSymbol((token) => (token.isOuter = false)),
    outer: () => forEachSymbol((token) => (token.isOuter = true)),
    interim: runInterim,
    let: runLet,
    newinternal: declareInternals,
    delimiters: declareDelimiters,
    // Only a job that starts from a preloaded file runs this symbol.
    everyjob: () => readSymbol() && advance(),
    addto: addTo,
    clip: () => enclose("clip"),
    setbounds: () => enclose("bounds"),
    shipout: shipOut,
    write: runWrite,
    randomseed: setRandomSeed,
    batchmode: () => setInteraction(Interaction.Batch),
    nonstopmode: () => setInteraction(Interaction.Nonstop),
    scrollmode: () => setInteraction(Interaction.Scroll),
    errorstopmode: () => setInteraction(Interaction.ErrorStop),
    message: message(printOnNewLine),
    errmessage: message(raiseError),
    errhelp: message((text) => (mp.errorHelp = text)),
    filenametemplate: message((text) => (mp.internals.outputtemplate.value = text || "%j.%c")),
    special: withString(
      (text) => mp.specials.push(text),
      "Only known strings are allowed for output as specials.",
      "Unsuitable expression",
    ),
    fontmapfile: mapRequest(true),
    fontmapline: mapRequest(false),
  });
  for (let type = Type.Boolean; type <= Type.Known; type++) {
    const name = type === Type.Known ? "numeric" : TYPE_NAMES[type];
    symbol(name).define(Command.TypeName, { name, run: () => declareVariables(type), unary: hasType(type) });
  }
  symbol("rgbcolor").define(Command.TypeName, symbol("color").meaning);
}

function definePrefixOperators(): void {
  defineActions(Command.Nullary, {
    true: () => true,
    false: () => false,
    nullpicture: emptyPicture,
    nullpen: () => circularPen(0),
    pencircle: () => circularPen(1),
    normaldeviate: () => mp.random.normal(),
    mpversion: () => VERSION,
    readstring: () => fatalError("*** (cannot readstring in nonstop modes)"),
  });
  defineActions(Command.SuffixOperator, {
    str: () => describeTokens(scanSuffix()),
    void: () => scanSuffix().length === 0,
  });
  for (const [name, unary] of Object.entries({ ...UNARY_FUNCTIONS, ...partFunctions() }))
    symbol(name).define(Command.Unary, { name, unary });
  symbol("cycle").define(Command.Cycle, {
    name: "cycle",
    unary: predicate((operand) => operand instanceof Path && operand.isCyclic),
  });
  defineBinaries(Command.OfOperator, OF_FUNCTIONS);
}

interface Primitives {
  number: number;
  string: string;
  boolean: boolean;
}

function onBoth<Kind extends keyof Primitives>(
  kind: Kind,
  action: (left: Primitives[Kind], right: Primitives[Kind]) => Value,
): BinaryFunction {
  return (left, right) =>
    typeof left === kind && typeof right === kind
      ? action(left as Primitives[Kind], right as Primitives[Kind])
      : undefined;
}

function defineInfixOperators(): void {
  symbol("+").define(Command.PlusOrMinus, PLUS);
  symbol("-").define(Command.PlusOrMinus, MINUS);
  symbol("*").define(Command.SecondaryOperator, TIMES);
  defineBinaries(Command.Slash, { "/": over });
  defineBinaries(Command.And, { and: onBoth("boolean", (left, right) => left && right) });
  defineBinaries(Command.SecondaryOperator, { ...transformFunctions(), infont: inFont });
  defineBinaries(Command.TertiaryOperator, {
    "++": onBoth("number", hypotenuse),
    "+-+": onBoth("number", otherLeg),
    or: onBoth("boolean", (left, right) => left || right),
    intersectiontimes: intersect,
  });
  defineBinaries(Command.Ampersand, { "&": onBoth("string", (left, right) => left + right) });
  defineBinaries(Command.Equals, { "=": comparison((sign) => sign === 0) });
  defineBinaries(Command.ExpressionOperator, {
    "<": comparison((sign) => sign < 0),
    "<=": comparison((sign) => sign <= 0),
    ">": comparison((sign) => sign > 0),
    ">=": comparison((sign) => sign >= 0),
    "<>": comparison((sign) => sign !== 0),
  });
}

export function definePrimitives(): void {
  for (const [command, names] of KEYWORDS) for (const name of names.split(" ")) symbol(name).define(command, { name });
  for (const name of Object.keys(WITH_OPTIONS)) symbol(name).define(Command.WithOption, { name });
  for (const internal of Object.values(mp.internals)) symbol(internal.name).define(Command.Internal, internal);
  defineExpandables();
  defineStatements();
  definePrefixOperators();
  defineInfixOperators();
  for (const name of [":", ";", "[", "/", "fi", "endfor", "enddef", "endgroup"])
    mp.frozen.set(name, new Token(name, symbol(name).command, symbol(name).meaning));
  const repeat = new Token(" ENDFOR", Command.Expandable, { name: "[repeat the loop]", run: repeatLoop });
  repeat.isOuter = true;
  mp.frozen.set(repeat.name, repeat);
}
