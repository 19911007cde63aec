/** Calling a callback and reading what it returns, with LuaTeX's reports of what goes wrong. */

import { writeSync } from "node:fs";
import type { ByteString } from "../../../core/bytes.js";
import { fatalError, finishError, warn } from "../../../core/errors.js";
import { type NodeId, NULL } from "../../../core/nodes/index.js";
import { flushTerminal, printer } from "../../../core/print.js";
import { callRecord, reportLuaError } from "../../engine/calls.js";
import {
  all,
  asString,
  integerOrZero,
  isNumber,
  LuaError,
  type LuaResult,
  type LuaTable,
  type LuaValue,
  protectedCall,
  typeName,
} from "../../runtime/api.js";
import { checkLentLists } from "../node/lent-lists.js";
import { faultAfterCallback, rejectNewCycles } from "../node/new-links.js";
import { unwrapNode } from "../node/userdata.js";

/** The results, or `undefined` after an error has been reported. */
export type Results = readonly LuaValue[] | undefined;

function complain(message: ByteString): void {
  flushTerminal();
  writeSync(2, Buffer.from(`${message}\n`, "latin1"));
}

const textOf = (error: LuaError): string => asString(error.value) ?? "(null)";

function attempt(handler: LuaValue, args: LuaValue[]): LuaResult | LuaError {
  callRecord.depth++;
  const results = protectedCall(handler, args);
  if (--callRecord.depth === 0) {
    rejectNewCycles();
    checkLentLists("node lib", true);
  }
  return results;
}

export function invoke(handler: LuaValue, ...args: LuaValue[]): Results {
  callRecord.callbacks++;
  return reported(attempt(handler, args));
}

/** Calls a function of the table that `open_read_file` returned. */
export function invokeMethod(source: LuaTable, name: string): Results {
  const method = source.getString(name);
  if (typeof method !== "function") return undefined;
  callRecord.saved++;
  return reported(attempt(method, [source]));
}

function reported(results: LuaResult | LuaError): Results {
  if (!(results instanceof LuaError)) return all(results);
  if (printer.log !== undefined) reportLuaError(results.value);
  else {
    complain(`error in callback: ${textOf(results)}`);
    finishError();
  }
  return undefined;
}

/** How the warning reads that precedes a Lua error in a callback on node lists. */
export type Warning = readonly [area: string, before: string, after?: string];

export function invokeOnNodes([area, before, after = ""]: Warning, handler: LuaValue, ...args: LuaValue[]): Results {
  callRecord.callbacks++;
  const results = protectedCall(handler, args);
  if (!(results instanceof LuaError)) return all(results);
  warn(area, `${before}: ${textOf(results)}${after}`);
  // LuaTeX has dropped the message by the time that it reports the error itself.
  reportLuaError(undefined);
  return undefined;
}

function mismatch(expected: string, value: LuaValue): undefined {
  complain(`callback should return ${expected}, not: ${typeName(value)}`);
  return undefined;
}

export function stringResult(results: Results, position = 0): ByteString | undefined {
  const value = results?.[position];
  return results === undefined || typeof value === "string"
    ? (value as ByteString | undefined)
    : mismatch("a string", value);
}

/** A string, or else nil or false. */
export function optionalStringResult(results: Results, position = 0): ByteString | undefined {
  const value = results?.[position];
  if (value === undefined || value === false) return undefined;
  return typeof value === "string" ? value : mismatch("a string, false or nil", value);
}

/** A line of input, less its trailing spaces, or else nil. */
export function lineResult(results: Results): ByteString | undefined {
  const line = results?.[0] === undefined ? undefined : stringResult(results);
  if (line === undefined) return undefined;
  let end = line.length;
  while (end > 1 && line[end - 1] === " ") end--;
  return line.slice(0, end);
}

export function numberResult(
  results: Results,
  position = 0,
  convert: (value: LuaValue) => number = integerOrZero,
): number | undefined {
  if (results === undefined) return undefined;
  return isNumber(results[position]) ? convert(results[position]) : mismatch("a number", results[position]);
}

export function booleanResult(results: Results): boolean | undefined {
  if (results === undefined) return undefined;
  const [value = false] = results;
  return typeof value === "boolean" ? value : mismatch("a boolean", value);
}

/** Ends the run if the callback has left a list that the engine would hang or crash on. */
export function checkedList(name: string, head: NodeId): NodeId {
  const fault = faultAfterCallback(head);
  if (fault !== undefined) fatalError(name, fault);
  checkLentLists(name, true);
  return head;
}

/** A list, or else nil. */
export function listResult(name: string, value: LuaValue): NodeId {
  return checkedList(name, value === undefined ? NULL : unwrapNode(value));
}
