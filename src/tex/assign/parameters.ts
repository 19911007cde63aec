// @kernel
/** The names, initial values and checks of the integer, dimension, glue and token parameters. */
import { reportError } from "../../core/errors.js";
import { Dim, Int, REGISTER_COUNT, Skip, Slot, Toks, UNSET_ATTRIBUTE, values } from "../../core/parameters.js";
import { isCatcodeTable } from "../codes/catcodes.js";
import { Cmd } from "../commands.js";
import { magnification, ONE_INCH } from "../magnification.js";
import { definePrimitives, type Origin } from "../primitives.js";
import { assignWord } from "./slots.js";

const slotRange = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

function originOf(slot: number): Origin {
  const eTeX = [...slotRange(Int.TracingAssigns, Int.SavingHyphCodes), Int.ParTokenContext, Toks.EveryEof];
  const tex = [Int.SetLanguage, Int.ExHyphenChar, Int.FirstValidLanguage, Int.ShowStream];
  if (eTeX.includes(slot)) return "etex";
  if (slot === Int.NoLocalWhatsits || slot === Int.NoLocalDirs) return "none";
  if (slot < Dim.ParIndent) return slot <= Int.ErrorContextLines || tex.includes(slot) ? "tex" : "luatex";
  return (slot > Dim.EmergencyStretch && slot < Skip.LineSkip) || slot === Skip.MathSurroundSkip ? "luatex" : "tex";
}

function defineParameters(cmd: Cmd, names: Readonly<Record<number, string>>, first: number, last: number): void {
  for (const origin of ["tex", "etex", "luatex", "none"] as const) {
    definePrimitives(origin, cmd, () => {
      const slots = slotRange(first, last).filter((slot) => slot in names && originOf(slot) === origin);
      return Object.fromEntries(slots.map((slot) => [names[slot].toLowerCase(), slot]));
    });
  }
}

defineParameters(Cmd.AssignInt, Int, Int.Pretolerance, Int.MathEqDirMode);
defineParameters(Cmd.AssignDimen, Dim, Dim.ParIndent, Dim.PageHeight);
defineParameters(Cmd.AssignGlue, Skip, Skip.LineSkip, Skip.MathSurroundSkip);
defineParameters(Cmd.AssignMuGlue, Skip, Skip.ThinMuSkip, Skip.ThickMuSkip);
defineParameters(Cmd.AssignToks, Toks, Toks.Output, Toks.EveryEof);

export function clearAttributes(): void {
  values.fill(UNSET_ATTRIBUTE, Slot.Attributes, Slot.Attributes + REGISTER_COUNT);
}

/** INITEX's values. */
export function initializeParameters(): void {
  clearAttributes();
  values[Int.Mag] = values[Int.MathEqnoGapStep] = 1000;
  values[Int.Tolerance] = values[Int.PreBinOpPenalty] = values[Int.PreRelPenalty] = 10000;
  values[Int.HangAfter] = values[Int.CompoundHyphenMode] = 1;
  values[Int.MathScriptBoxMode] = values[Int.MathScriptCharMode] = values[Int.MathFlattenMode] = 1;
  values[Int.MaxDeadCycles] = 25;
  values[Int.PreDisplayGapFactor] = 2000;
  values[Int.EscapeChar] = 0x5c;
  values[Int.EndLineChar] = 0x0d;
  values[Int.ExHyphenChar] = 0x2d;
  values[Int.OutputBox] = 255;
  values[Int.ShowStream] = -1;
  values[Dim.PxDimen] = 65781;
  values.fill(ONE_INCH, Dim.PageLeftOffset, Dim.PageBottomOffset + 1);
}

type ParameterRule = (value: number, isGlobal: boolean, slot: number) => void;
const rules: (ParameterRule | undefined)[] = new Array(Skip.LineSkip).fill(undefined);

/** Replaces the plain assignment of an integer or dimension parameter. The rule calls `assignWord` itself. */
export function onParameterAssignment(slot: Int | Dim, rule: ParameterRule): void {
  rules[slot] = rule;
}

/** Assigns to an integer or dimension parameter or register, with its checks and side effects. */
export function assignParameter(slot: number, value: number, isGlobal: boolean): void {
  if (slot < Skip.LineSkip && rules[slot] !== undefined) rules[slot]?.(value, isGlobal, slot);
  else assignWord(slot, value, isGlobal);
}

const IGNORED = "Your invalid assignment will be ignored.";

function restrict(slot: Int, name: string, isValid: (value: number) => boolean, ...help: string[]): void {
  onParameterAssignment(slot, (value, isGlobal) => {
    if (isValid(value)) assignWord(slot, value, isGlobal);
    else reportError(`Invalid \\${name}`, ...help);
  });
}

restrict(
  Int.OutputBox,
  "outputbox",
  (value) => value >= 0 && value <= 0xffff,
  "The value for \\outputbox has to be between 0 and 65535.",
);
restrict(
  Int.NewLineChar,
  "newlinechar",
  (value) => value <= 127,
  "The value for \\newlinechar has to be no higher than 127.",
  IGNORED,
);
restrict(
  Int.EndLineChar,
  "endlinechar",
  (value) => value <= 127,
  "The value for \\endlinechar has to be no higher than 127.",
  IGNORED,
);

onParameterAssignment(Int.CatcodeTable, (table, isGlobal, slot) => {
  if (!isCatcodeTable(table)) {
    reportError(
      "Invalid \\catcode table",
      "You can only switch to a \\catcode table that is initialized",
      "using \\savecatcodetable or \\initcatcodetable, or to table 0",
    );
  } else if (table !== values[slot]) assignWord(slot, table, isGlobal);
});

onParameterAssignment(Int.Language, (language, isGlobal, slot) => {
  if (language > 16383) {
    reportError("Invalid \\language", "The absolute value for \\language has to be no higher than 16383.", IGNORED);
    return;
  }
  assignWord(Int.SetLanguage, Math.max(language, -1), isGlobal);
  assignWord(slot, Math.max(language, -1), isGlobal);
});

function coupleOffset(slot: Dim, partner: Dim, inches: number): void {
  onParameterAssignment(slot, (value, isGlobal) => {
    assignWord(partner, (value + inches * magnification.trueInch) | 0, isGlobal);
    assignWord(slot, value, isGlobal);
  });
}

coupleOffset(Dim.HOffset, Dim.PageLeftOffset, 1);
coupleOffset(Dim.VOffset, Dim.PageTopOffset, 1);
coupleOffset(Dim.PageLeftOffset, Dim.HOffset, -1);
coupleOffset(Dim.PageTopOffset, Dim.VOffset, -1);
