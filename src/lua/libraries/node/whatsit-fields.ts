/** The fields of whatsits and marks that hold text, tokens or Lua values. */
import type { ByteString } from "../../../core/bytes.js";
import {
  ColorStack,
  type Column,
  LateLua,
  Literal,
  type NodeId,
  PdfAction,
  PdfArea,
  payloadOf,
  setPayload,
  UserWhatsit,
  WhatsitType,
} from "../../../core/nodes/index.js";
import { expandDeferredText } from "../../../tex/io/write.js";
import { commandOf, modifierOf } from "../../../tex/tokens/control-sequences.js";
import { Rendering, tokensToString } from "../../../tex/tokens/text.js";
import { CHARACTER_MASK, COMMAND_SHIFT, characterToken, csToken, Token } from "../../../tex/tokens/token.js";
import { decodeAt, encodedLength } from "../../../tex/tokens/utf8.js";
import { asString, isNumber, LuaTable, type LuaValue } from "../../runtime/api.js";
import { access, type FieldAccess, type Fields, linkField, numberField, scaledField } from "./field-access.js";
import { toInt } from "./handles.js";

/** What `LateLua.kind` and `Literal.kind` say of the payload's `data`. */
const enum Contents {
  Tokens,
  LuaValue,
  FunctionIndex,
}

function tokensOfText(text: ByteString): number[] {
  const bytes = Buffer.from(text, "latin1");
  const tokens: number[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const code = decodeAt(bytes, offset);
    tokens.push(code === 32 ? Token.Space : Token.Other + code);
    offset += encodedLength(code);
  }
  return tokens;
}

/** A string, or a list of `{command, character, control sequence}`. */
function tokensOf(value: LuaValue): Int32Array {
  if (!(value instanceof LuaTable)) return Int32Array.from(typeof value === "string" ? tokensOfText(value) : []);
  const tokens: number[] = [];
  for (let i = 1; i <= value.length(); i++) {
    const entry = value.getInteger(i);
    if (!(entry instanceof LuaTable) || entry.length() < 2 || entry.length() > 3) continue;
    const [command, character, cs] = [1, 2, 3].map((part) => toInt(entry.getInteger(part)));
    tokens.push(cs === 0 ? characterToken(command, character) : csToken(cs));
  }
  return Int32Array.from(tokens);
}

function describeToken(token: number): LuaTable {
  const cs = token - Token.FirstCs;
  return new LuaTable(
    cs < 0 ? [token >> COMMAND_SHIFT, token & CHARACTER_MASK, 0] : [commandOf[cs], modifierOf[cs], cs],
  );
}

function asText(contents: unknown): LuaValue {
  return contents instanceof Int32Array ? tokensToString(contents, Rendering.WithoutPar) : (contents as LuaValue);
}

/** Kept as tokens, and read as a string. */
export function textField(name: string): FieldAccess {
  return access(
    (node) => asText(payloadOf(node)[name]) ?? "",
    (node, value) => setPayload(node, name, tokensOf(value)),
  );
}

/** LuaTeX shows the word that counts a list's references as a first token. */
export function tokenTableField(name: string): FieldAccess {
  return access((node) => {
    const tokens = payloadOf(node)[name] as Int32Array | undefined;
    return new LuaTable(tokens === undefined ? [] : [0, ...tokens].map(describeToken));
  }, textField(name).write);
}

function stringField(name: string): FieldAccess {
  return access(textField(name).read, (node, value) => setPayload(node, name, asString(value) ?? ""));
}

/** A name if `bit` is set in `named_id`, and otherwise a number. */
function identifierField(name: string, column: Column, bit = 1): FieldAccess {
  const [text, number] = [textField(name), numberField(column)];
  return variableField((node) => (PdfArea.isNamed[node] & bit ? text : number));
}

function variableField(choose: (node: NodeId) => FieldAccess): FieldAccess {
  return access(
    (node, flavor) => choose(node).read(node, flavor),
    (node, value, flavor) => choose(node).write?.(node, value, flavor),
  );
}

function structureField(): FieldAccess {
  const { read, write } = identifierField("struct_id", PdfAction.structureId, 2);
  const isAbsent = (node: NodeId): boolean => PdfAction.structureId[node] === 0 && !payloadOf(node).struct_id;
  return access(
    (node, flavor) => (isAbsent(node) ? undefined : read(node, flavor)),
    (node, value, flavor) => {
      PdfAction.structureId[node] = 0;
      setPayload(node, "struct_id", undefined);
      if (value !== undefined) write?.(node, value, flavor);
    },
  );
}

function userValueField(): FieldAccess {
  const number = scaledField(UserWhatsit.number);
  const byType: Record<string, FieldAccess | undefined> = {
    a: linkField(UserWhatsit.number as Column as Column<NodeId>),
    l: access(
      (node) => payloadOf(node).value as LuaValue,
      (node, value) => setPayload(node, "value", value),
    ),
    n: linkField(UserWhatsit.list),
    s: stringField("value"),
    t: tokenTableField("value"),
  };
  return variableField((node) => byType[String.fromCharCode(UserWhatsit.valueType[node])] ?? number);
}

function luaContentsField(name: string, isLiteral: boolean): FieldAccess {
  const kind = isLiteral ? Literal.kind : LateLua.kind;
  const read = (node: NodeId): LuaValue => {
    if (kind[node] !== Contents.Tokens) return payloadOf(node).data as LuaValue;
    // Packages know a literal of TeX's by this slip of LuaTeX's: its contents read as the field's name.
    return isLiteral ? name : (asText(payloadOf(node).data) ?? "");
  };
  return access(read, (node, value) => {
    const isIndex = !isLiteral && isNumber(value);
    kind[node] = name === "token" ? Contents.Tokens : isIndex ? Contents.FunctionIndex : Contents.LuaValue;
    const data = name === "token" ? tokensOf(value) : isIndex ? toInt(value) : (asString(value) ?? value);
    setPayload(node, "data", data);
  });
}

function luaContentsFields(isLiteral: boolean): Fields {
  return Object.fromEntries(["data", "string", "token"].map((name) => [name, luaContentsField(name, isLiteral)]));
}

function expandedText(node: NodeId): LuaValue {
  return asText(expandDeferredText((payloadOf(node).data as Int32Array | undefined) ?? new Int32Array(0)));
}

/** Where a whatsit's fields are not just what its schema says. */
export function whatsitFields(type: WhatsitType): Fields {
  switch (type) {
    case WhatsitType.Open:
      return { name: stringField("name"), area: stringField("area"), ext: stringField("ext") };
    case WhatsitType.Write:
      return { data: access(expandedText, textField("data").write) };
    case WhatsitType.LateLua:
      return { ...luaContentsFields(false), reg: undefined };
    case WhatsitType.PdfLiteral:
      return luaContentsFields(true);
    case WhatsitType.UserDefined:
      return { value: userValueField() };
    case WhatsitType.PdfDest:
      return { dest_id: identifierField("dest_id", PdfArea.id) };
    case WhatsitType.PdfAction:
      return { action_id: identifierField("action_id", PdfAction.id), struct_id: structureField() };
    case WhatsitType.PdfThread:
    case WhatsitType.PdfStartThread:
      return { thread_id: identifierField("thread_id", PdfArea.id) };
    case WhatsitType.PdfColorStack:
      return { cmd: undefined, command: numberField(ColorStack.command) };
    default:
      return {};
  }
}
