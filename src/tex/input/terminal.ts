/** Lines from the user. */
import { readSync } from "node:fs";
import type { ByteString } from "../../core/bytes.js";
import { endLine, flushTerminal, print, printer, printText, Target } from "../../core/print.js";
import { ListOrigin, line, topOrigin } from "./stack.js";
import { emergencyStop } from "./stop.js";

function readByte(): number {
  const byte = Buffer.alloc(1);
  for (;;) {
    try {
      return readSync(0, byte, 0, 1, null) === 1 ? byte[0] : -1;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return -1;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}

/** One line of standard input without its trailing spaces, or `undefined` at the end. */
export function readTerminalLine(): ByteString | undefined {
  flushTerminal();
  let text = "";
  let byte = readByte();
  if (byte < 0) return undefined;
  for (; byte >= 0 && byte !== 10; byte = readByte()) text += String.fromCharCode(byte);
  return text.replace(/ *\r?$/, "");
}

/** Asks for a line and echoes it to the log (§71). */
export function prompt(question: ByteString): ByteString {
  print(question);
  const answer = readTerminalLine();
  if (answer === undefined) {
    if (topOrigin() === ListOrigin.Lines) line.end = line.start;
    emergencyStop("End of file on the terminal!");
  }
  const { target } = printer;
  printer.terminalColumn = 0;
  printer.target = target & Target.Log;
  printText(answer);
  endLine();
  printer.target = target;
  return answer;
}
