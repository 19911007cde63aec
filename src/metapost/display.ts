/** Tokens, names and values as MetaPost writes them. */
import type { ByteString } from "../core/bytes.js";
import type { Cell } from "./linear.js";
import { formatNumber, roundFraction } from "./numbers/arithmetic.js";
import type { Argument } from "./syntax/input.js";
import { classAt } from "./syntax/lexer.js";
import type { Macro } from "./syntax/macros.js";
import { CharacterClass, Command, numberToken, type Token } from "./syntax/tokens.js";
import { resolve, Tuple, Type, typeName, Unknown, type Value } from "./values.js";
import { ANY_SUBSCRIPT, type Variable } from "./variables.js";

/** A token's text, and the class that decides what must separate it from a neighbour. */
function spell(token: Token): [ByteString, number] {
  const { command, meaning, name } = token;
  if (token === ANY_SUBSCRIPT) return [name, CharacterClass.RightBracket];
  if (name !== "") return [name, classAt(name, 0)];
  if (command === Command.String) return [`"${meaning}"`, CharacterClass.Loner];
  if (command === Command.Capsule) return [`(${describeValue(meaning as Value, 0)})`, CharacterClass.Loner];
  const digits = formatNumber(meaning as number);
  return (meaning as number) < 0 ? [`[${digits}]`, CharacterClass.RightBracket] : [digits, CharacterClass.Digit];
}

export function describeTokens(tokens: readonly Token[], limit = Infinity): ByteString {
  let text = "";
  let previous: number = CharacterClass.Loner;
  for (const token of tokens) {
    if (text.length >= limit) return `${text} ETC.`;
    const [spelling, kind] = spell(token);
    const opensBracket = kind === CharacterClass.RightBracket && spelling[0] === "[";
    if (previous === CharacterClass.Digit && token.command === Command.Number) text += " ";
    else if (previous === (opensBracket ? CharacterClass.LeftBracket : kind) && kind !== CharacterClass.Loner)
      text += kind === CharacterClass.Letter ? "." : " ";
    text += spelling;
    previous = kind;
  }
  return text;
}

export function describeMacro({ nameParts, delimited, undelimited, body }: Macro, limit = Infinity): ByteString {
  let heading = "";
  for (const [i, kind] of delimited.entries()) {
    heading += `(${kind.toUpperCase()}${nameParts + i})`;
    if (heading.length > limit) return heading;
  }
  const last = undelimited === "of" ? "<expr>of<primary>" : undelimited ? `<${undelimited}>` : "";
  return `${heading}${last}->${describeTokens(body, limit - heading.length - last.length - 2)}`;
}

export function macroName(name: Token | undefined, parameters: Argument[], limit = 1000): ByteString {
  return name ? name.name : describeTokens(parameters.slice(0, 2).flat(), limit);
}

export function describeArgument(argument: Argument, verbosity: number, limit: number): ByteString {
  return Array.isArray(argument)
    ? describeTokens(argument, limit)
    : describeValue(argument.meaning as Value, verbosity);
}

export const OPERATOR_DEFINERS = new Map([
  [Command.SecondaryMacro, "primarydef"],
  [Command.TertiaryMacro, "secondarydef"],
  [Command.ExpressionMacro, "tertiarydef"],
]);

export function describeCommand(token: Token): ByteString {
  switch (token.command) {
    case Command.LeftDelimiter:
      return "left delimiter";
    case Command.RightDelimiter:
      return "right delimiter";
    case Command.Tag:
      return "tag";
    case Command.Macro:
      return "macro:";
    case Command.SecondaryMacro:
    case Command.TertiaryMacro:
    case Command.ExpressionMacro:
      return `${OPERATOR_DEFINERS.get(token.command)}'d macro:`;
    default:
      return token.name === "" ? "[unknown command code!]" : token.keyword;
  }
}

export function describeVariable(variable: Variable): ByteString {
  const name: Token[] = [];
  let root = variable;
  for (let part: Variable | undefined = variable; part; part = part.parent) {
    name.unshift(typeof part.suffix === "number" ? numberToken(part.suffix) : part.suffix);
    root = part;
  }
  return (root.isSaved ? "(SAVED)" : "") + describeTokens(name);
}

export function describeCell(cell: Cell, showsScale = false): ByteString {
  const name = cell.owner ? describeVariable(cell.owner) : `%CAPSULE${cell.serial}`;
  return `${cell.partName}${cell.partName && " "}${name}${showsScale ? "*4".repeat(cell.scale / 2) : ""}`;
}

export function describeForm({ terms, constant, type }: Cell): ByteString {
  let text = "";
  for (const { variable, coefficient } of terms) {
    const size = type === Type.Dependent ? roundFraction(Math.abs(coefficient)) : Math.abs(coefficient);
    text += `${coefficient < 0 ? "-" : text && "+"}${size === 1 ? "" : formatNumber(size)}${describeCell(variable, true)}`;
  }
  return constant === 0 && text ? text : `${text}${constant > 0 && text ? "+" : ""}${formatNumber(constant)}`;
}

/** Verbosity 0 abbreviates long linear forms. Paths, pens and pictures give only their type. */
export function describeValue(original: Value, verbosity: number): ByteString {
  const value = resolve(original);
  if (typeof value === "number") return formatNumber(value);
  if (typeof value !== "object") return typeof value === "string" ? `"${value}"` : `${value}`;
  if (value instanceof Tuple) return `(${value.parts.map((part) => describeValue(part, verbosity))})`;
  if (value instanceof Unknown) return `${typeName(value)} ${describeVariable(value.variable)}`;
  if (value.type === Type.Independent) return describeCell(value);
  if (value.type !== Type.Dependent && value.type !== Type.ProtoDependent) return typeName(value);
  return verbosity > 0 || value.terms.length === 1 ? describeForm(value) : "linearform";
}
