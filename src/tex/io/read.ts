/** `\openin`, `\closein`, `\read` and `\readline` (§482). */
import { reportError } from "../../core/errors.js";
import { endLine, printText } from "../../core/print.js";
import { defineMeaning } from "../assign/slots.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { Scanning, scanner, showRunaway } from "../input/runaway.js";
import {
  beginSource,
  endSource,
  type LineProvider,
  lineText,
  SourceKind,
  setLine,
  startLine,
} from "../input/sources.js";
import { input, LineState, line } from "../input/stack.js";
import { dialogue, emergencyStop, Interaction } from "../input/stop.js";
import { prompt } from "../input/terminal.js";
import { definePrimitives, Modes, onAssign, onExecute } from "../primitives.js";
import {
  getToken,
  scanDefinableCs,
  scanFileName,
  scanInt,
  scanKeyword,
  scanOptionalEquals,
  scanReadStream,
} from "../scanning/index.js";
import { addToken, builder, macroLayout, storeBuilt } from "../tokens/memory.js";
import { addTextAsTokens, describeCs, writeString } from "../tokens/text.js";
import { Token } from "../tokens/token.js";
import { openInput } from "./open.js";

definePrimitives("tex", Cmd.InStream, { closein: 0, openin: 1 });
definePrimitives("tex", Cmd.ReadToCs, { read: 0 });
definePrimitives("etex", Cmd.ReadToCs, { readline: 1 });

const BALANCED = 1000000;
const streams = new Map<number, LineProvider>();

export function isStreamClosed(stream: number): boolean {
  return !streams.has(stream);
}

function closeStream(stream: number): void {
  streams.get(stream)?.close();
  streams.delete(stream);
}

onExecute(Cmd.InStream, Modes.Any, (opens) => {
  const stream = scanReadStream();
  closeStream(stream);
  if (!opens) return;
  scanOptionalEquals();
  const opened = openInput(scanFileName(), stream + 1);
  if (opened !== undefined) streams.set(stream, opened.lines);
});

function fetchLine(stream: number, name: number, namesTarget: boolean): void {
  const provider = streams.get(stream);
  if (provider === undefined) {
    if (dialogue.interaction <= Interaction.Nonstop)
      emergencyStop("*** (cannot \\read from terminal in nonstop modes)");
    if (namesTarget) {
      endLine();
      printText(describeCs(name));
    }
    setLine(prompt(namesTarget ? " =" : ""));
  } else if (!provider.nextLine()) {
    closeStream(stream);
    if (input.alignState === BALANCED) return;
    showRunaway();
    input.alignState = BALANCED;
    reportError("File ended within \\read", "This \\read has unbalanced braces.");
  }
}

// An unmatched right brace discards the rest of the line.
function collectLine(): void {
  for (getToken(); current.token !== 0 && input.alignState >= BALANCED; getToken()) addToken(current.token);
  if (current.token === 0) return;
  while (current.token !== 0) getToken();
  input.alignState = BALANCED;
}

function readMacro(stream: number, name: number, isVerbatim: boolean): number {
  const outer = { ...scanner };
  const { alignState } = input;
  const start = builder.top;
  Object.assign(scanner, { status: Scanning.Definition, owner: name, textStart: start });
  addToken(Token.EndMatch);
  input.alignState = BALANCED;
  for (let isFirst = true; isFirst || input.alignState !== BALANCED; isFirst = false) {
    beginSource(SourceKind.Read).name = stream < 0 || stream > 15 ? "*" : String(stream);
    fetchLine(stream, name, isFirst && stream >= 0);
    startLine(true);
    line.state = LineState.NewLine;
    if (isVerbatim) {
      writeString(lineText());
      addTextAsTokens();
    } else collectLine();
    endSource();
  }
  Object.assign(scanner, outer);
  input.alignState = alignState;
  return storeBuilt(start, macroLayout(1, false));
}

onAssign(Cmd.ReadToCs, (isVerbatim, isGlobal) => {
  const stream = scanInt();
  if (!scanKeyword("to"))
    reportError(
      "Missing `to' inserted",
      "You should have said `\\read<number> to \\cs'.",
      "I'm going to look for the \\cs now.",
    );
  const name = scanDefinableCs();
  defineMeaning(name, Cmd.Call, readMacro(stream, name, isVerbatim === 1), isGlobal);
});
