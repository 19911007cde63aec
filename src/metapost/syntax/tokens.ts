import type { ByteString } from "../../core/bytes.js";
import type { Binary } from "../operators/binary.js";
import type { Unary } from "../operators/unary.js";
import type { Internal } from "../state.js";
import type { Value } from "../values.js";
import type { Variable } from "../variables.js";
import type { Macro } from "./macros.js";

/** What a token does. The parser tests ranges, so the order matters. */
export const enum Command {
  // Placeholders in the text of a macro or a loop.
  ValueParameter,
  ListParameter,
  // Handled before anything else sees them.
  TexMarker,
  // These expand.
  If,
  FiOrElse,
  Iteration,
  Expandable,
  Macro,
  // These begin statements.
  Definition,
  Statement,
  // These begin primaries.
  TypeName,
  LeftDelimiter,
  BeginGroup,
  Nullary,
  Unary,
  SuffixOperator,
  Cycle,
  OfOperator,
  Capsule,
  String,
  Internal,
  Tag,
  Number,
  // Operators of tertiaries.
  PlusOrMinus,
  TertiaryMacro,
  TertiaryOperator,
  // Operators of expressions.
  LeftBrace,
  PathJoin,
  Ampersand,
  ExpressionMacro,
  ExpressionOperator,
  Equals,
  // Operators of secondaries.
  And,
  SecondaryMacro,
  Slash,
  SecondaryOperator,
  // Keywords and punctuation.
  ParameterKind,
  Controls,
  Tension,
  AtLeast,
  Curl,
  MacroSpecial,
  RightDelimiter,
  LeftBracket,
  RightBracket,
  RightBrace,
  WithOption,
  ThingToAdd,
  Of,
  To,
  Step,
  Until,
  Within,
  LigatureStep,
  Assignment,
  SkipTo,
  BoundaryLabel,
  DoubleColon,
  Colon,
  Comma,
  // These end statements.
  Semicolon,
  EndGroup,
  Stop,
}

export interface Keyword {
  readonly name: ByteString;
}

export interface Action<Result = void> extends Keyword {
  run(): Result;
}

type Meaning = Value | Keyword | Action | Unary | Binary | Macro | Variable | Internal | Token | undefined;

/** A symbol with its present meaning, or, with an empty name, a literal, a capsule or a parameter. */
export class Token {
  isOuter = false;
  /** Whether this is a capsule that owns unknowns. */
  isLive = false;
  private list: Token[] | undefined = undefined;

  constructor(
    readonly name: ByteString,
    public command: Command,
    public meaning: Meaning,
  ) {}

  define(command: Command, meaning: Meaning): void {
    this.command = command;
    this.meaning = meaning;
    this.isOuter = false;
  }

  /** The list of this token alone. */
  get alone(): Token[] {
    this.list ??= [this];
    return this.list;
  }

  /** The name of the primitive that this token means. */
  get keyword(): ByteString {
    return (this.meaning as Keyword).name;
  }
}

export const numberToken = (value: number): Token => new Token("", Command.Number, value);

/** A run of characters of one class makes a symbol, except in the classes up to `Loner`. */
export const enum CharacterClass {
  Invalid,
  Digit,
  Period,
  Space,
  Percent,
  Quote,
  Loner,
  Letter,
  LeftBracket,
  RightBracket,
}

const CLASS_MEMBERS = [
  ...["", "0123456789", ".", " \t\f", "%", '"', ",;()", "ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"],
  ...["[", "]", "<=>:|", "`'", "+-", "/*\\", "!?", "#&@$", "^~", "{}"],
];

export const CHARACTER_CLASSES = new Uint8Array(256);
CLASS_MEMBERS.forEach((members, kind) => {
  for (const member of members) CHARACTER_CLASSES[member.charCodeAt(0)] = kind;
});
