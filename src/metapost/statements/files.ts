/** `readfrom` and `write`. */
import type { ByteString } from "../../core/bytes.js";
import { complain } from "../errors.js";
import { mp } from "../state.js";
import { nextExpression } from "../syntax/expressions.js";
import { isAt, LineReader } from "../syntax/input.js";
import { abortOnFile, parseFileName, readNamedFile } from "../syntax/lexer.js";
import { Command } from "../syntax/tokens.js";
import { VACUOUS, type Value } from "../values.js";
import { scanString } from "./messages.js";

const END_OF_FILE = "\0";

/** The stream that is open on `name`, or else the first free one. */
function streamFor(streams: ({ name: ByteString } | undefined)[], name: ByteString): number {
  const open = streams.findIndex((stream) => stream?.name === name);
  return open >= 0 ? open : [...streams, undefined].indexOf(undefined);
}

export function readLineFrom(name: ByteString): ByteString {
  const stream = streamFor(mp.readers, name);
  mp.readers[stream] ??= { name, lines: new LineReader(readNamedFile(parseFileName(name).name, stream)?.text ?? "") };
  const line = mp.readers[stream].lines.next();
  if (line === undefined) mp.readers[stream] = undefined;
  return line ?? END_OF_FILE;
}

export function closeReader(name: ByteString): Value {
  mp.readers[streamFor(mp.readers, name)] = undefined;
  return VACUOUS;
}

function writeLine(name: ByteString, line: ByteString): void {
  const stream = streamFor(mp.writers, name);
  let writer = mp.writers[stream];
  if (!writer) {
    const path = mp.host.findFile(parseFileName(name).name, "w", stream);
    writer = { name, output: (path !== undefined && mp.host.createFile(path)) || abortOnFile(name, false) };
  }
  if (line === END_OF_FILE) writer.output.close();
  else writer.output.write(`${line}\n`);
  mp.writers[stream] = line === END_OF_FILE ? undefined : writer;
}

export function runWrite(): void {
  const line = scanString(nextExpression(), "The text to be written should be a known string expression");
  if (line === undefined) return;
  if (!isAt(Command.To)) return complain("Missing `to' clause", "A write command should end with `to <filename>'");
  const name = scanString(nextExpression(), "I can't write to that file name.  It isn't a known string");
  if (name !== undefined) writeLine(name, line);
}
