/** Calls, and the lists of values that end in one. */
import { describeOperand, type SiteKind, siteComment } from "../annotations.js";
import { hold, holdObject, holdText, optional, property, sequence, value } from "./expressions.js";
import { knownFunction } from "./inference.js";
import { type CallSyntax, type Expression, hasManyValues, stringConstant } from "./syntax.js";
import { quote, type Writer } from "./writer.js";

const STRING_METHODS = /^(byte|find|format|gmatch|gsub|len|lower|match|rep|reverse|sub|upper)$/;

/** Whether the expression may give other than one value. */
export function isOpen(writer: Writer, expression: Expression | undefined): boolean {
  if (expression?.kind !== "call" || expression.method !== undefined) return hasManyValues(expression);
  return knownFunction(writer, expression.callee)?.returnsOneValue !== true;
}

export function callValue(writer: Writer, call: CallSyntax): string {
  const text = results(writer, call);
  if (!isOpen(writer, call)) return text;
  if (!writer.inlines) return `${writer.helper("first")}(${text})`;
  const result = writer.temporary();
  return `(typeof(${result}=${text})=="object"?${writer.helper("first")}(${result}):${result})`;
}

/** All the values of an expression, as a `LuaResult`. */
export function results(writer: Writer, expression: Expression, isTailCall = false): string {
  if (expression.kind !== "call") return expression.kind === "vararg" ? "rest" : value(writer, expression);
  const { temporaries } = writer;
  const text = callResults(writer, expression, isTailCall);
  writer.temporaries = temporaries;
  return text;
}

/** The items of an array literal or an argument list. */
export function valueList(writer: Writer, list: Expression[]): string[] {
  return list.map((item, i) => {
    if (i < list.length - 1 || !isOpen(writer, item)) return value(writer, item);
    return item.kind === "vararg" ? "...rest" : `...${writer.helper("all")}(${results(writer, item)})`;
  });
}

function callSite(writer: Writer, { callee, method, args, line }: CallSyntax, isTailCall: boolean): string {
  const count = hasManyValues(args.at(-1)) ? "" : args.length + (method === undefined ? 0 : 1);
  const kind: SiteKind = `${isTailCall ? "t" : "c"}${count}`;
  const literal = stringConstant(callee.kind === "parentheses" ? callee.inner : callee);
  if (method !== undefined) return siteComment(line, kind, [describeOperand("method", method)]);
  if (literal !== undefined) return siteComment(line, kind, [describeOperand("constant", literal)]);
  // The table's name tells a traceback which library a function is from.
  const owner = callee.kind === "index" ? writer.describe(callee.object) : "";
  return siteComment(line, kind, [writer.describe(callee), ...(owner[0] === "g" ? [owner] : [])]);
}

function methodLookup(writer: Writer, call: CallSyntax, object: string): string {
  const site = writer.site(call.line, "o", call.callee);
  const general = writer.operation("index", site, `${object},${quote(call.method as string)}`);
  const access = writer.inlines ? property(call.method) : undefined;
  if (access === undefined) return general;
  const inherited = STRING_METHODS.test(call.method as string)
    ? `${writer.helper("inherited")}(${object})${access}`
    : `${object}?.metatable?.$hash.__index?.$hash${optional(access)}`;
  return `(${object}?.$hash${optional(access)}??${inherited}??${general})`;
}

/** Text for a JavaScript function that does what calling the value does. */
export function asFunction(writer: Writer, callee: string): string {
  const helper = writer.helper("callable");
  if (!writer.inlines) return `${helper}(${callee})`;
  if (/^\w+$/.test(callee)) return `(typeof ${callee}=="function"?${callee}:${helper}(${callee}))`;
  const held = writer.temporary();
  writer.temporaries--;
  return `(typeof(${held}=${callee})=="function"?${held}:${helper}(${held}))`;
}

function callResults(writer: Writer, call: CallSyntax, isTailCall: boolean): string {
  const steps: string[] = [];
  const site = callSite(writer, call, isTailCall);
  const receiver = call.method === undefined ? [] : [holdObject(writer, call.callee, steps)];
  const callee = call.method === undefined ? value(writer, call.callee) : methodLookup(writer, call, receiver[0]);
  if (writer.isResumable) {
    const args = [...receiver, ...valueList(writer, call.args)].join();
    return sequence(
      steps,
      writer.suspendable(site, `${writer.helper(isTailCall ? "beginTail" : "begin")}(${callee},[${args}])`),
    );
  }
  const isKnown = call.method === undefined && knownFunction(writer, call.callee) !== undefined;
  let target = isKnown ? callee : asFunction(writer, callee);
  if (isTailCall) target = `${writer.helper("enterTail")}(this,${target})`;
  const last = call.args.at(-1);
  let text: string;
  if (writer.inlines && last?.kind === "call" && isOpen(writer, last)) {
    // Mostly the last call gives one value, and V8 inlines only calls that spread nothing.
    const held = holdText(writer, target, steps);
    const fixed = [...receiver, ...call.args.slice(0, -1).map((argument) => hold(writer, argument, steps))];
    const open = holdText(writer, results(writer, last), steps);
    const spread = `${site}${held}(${[...fixed, `...${open}`].join()})`;
    text = sequence(steps, `${isMultiple(writer, open)}?${spread}:${site}${held}(${[...fixed, open].join()})`);
  } else {
    // V8 places a call at its bracket only if no name stands right before that.
    text = `${isKnown && !isTailCall ? `(${target})` : target}${site}(${[...receiver, ...valueList(writer, call.args)].join()})`;
    if (steps.length > 0) text = sequence(steps, text);
  }
  return isTailCall ? `${writer.helper("leaveTail")}(${text})` : text;
}

function isMultiple(writer: Writer, held: string): string {
  return `typeof ${held}=="object"&&${writer.helper("isMultiple")}(${held})`;
}

/** Statements that spread a `LuaResult` over JavaScript variables. */
export function distribute(writer: Writer, result: string, places: string[]): string {
  const held = writer.temporary();
  writer.temporaries--;
  const several = places.map((place, i) => `${place}=${held}[${i}]`);
  const single = places.map((place, i) => `${place}=${i === 0 ? held : "void 0"}`);
  return `${held}=${result};if(${isMultiple(writer, held)})${several.join()};else ${single.join()};`;
}

/** Statements that evaluate a list into JavaScript variables, none of which the list reads. */
export function evaluateInto(writer: Writer, list: Expression[], places: string[]): string {
  let text = "";
  for (let i = 0; i < Math.max(list.length, places.length); i++) {
    if (i === list.length - 1 && i < places.length - 1 && isOpen(writer, list[i])) {
      return text + distribute(writer, results(writer, list[i]), places.slice(i));
    }
    const item = i < list.length ? value(writer, list[i]) : "void 0";
    text += i < places.length ? `${places[i]}=${item};` : `${item};`;
  }
  return text;
}
