/** Moving on to the next line, and out of a source that has ended (§360). */
import { reportFileEnd } from "../../core/file-reports.js";
import { FileCategory } from "../../core/hooks.js";
import { Int, Toks, values } from "../../core/parameters.js";
import { endLine, printOnNewLine, printText } from "../../core/print.js";
import { warnOfUnfinishedNesting } from "../nesting-warnings.js";
import { LuaLines } from "./lua-output.js";
import { checkInterruption } from "./runaway.js";
import {
  endSource,
  innermostSource,
  lineText,
  type Source,
  SourceKind,
  setLine,
  sources,
  startLine,
} from "./sources.js";
import { LineCatcodes, LineState, ListOrigin, line } from "./stack.js";
import { dialogue, emergencyStop, Interaction } from "./stop.js";
import { prompt } from "./terminal.js";
import { pushTokenParameter } from "./traced-lists.js";

/** Returns false at the end of a line for `\read`, which has no next line. */
export function feedLine(): boolean {
  const source = innermostSource();
  if (source.kind !== SourceKind.Lua) line.state = LineState.NewLine;
  if (source.kind === SourceKind.Read) return false;
  if (source.kind === SourceKind.Terminal) feedFromTerminal();
  else {
    line.number++;
    if (sources.mustEndFile || !feedFrom(source)) closeSource(source);
  }
  return true;
}

function feedFrom(source: Source): boolean {
  const { provider, kind } = source;
  if (provider instanceof LuaLines) return provider.nextLine();
  if (provider?.nextLine()) {
    pauseIfAsked();
    line.catcodes = LineCatcodes.Current;
    startLine(kind !== SourceKind.Scantextokens || !provider.isAtEnd());
    return true;
  }
  if (source.hasSeenEof || values[Toks.EveryEof] === 0) return false;
  source.hasSeenEof = true;
  line.position = line.end = line.start;
  if (kind !== SourceKind.Scantextokens) pushTokenParameter(Toks.EveryEof, ListOrigin.EveryEof);
  return true;
}

function closeSource({ kind, isReported }: Source): void {
  const isSeamless = kind === SourceKind.Lua || kind === SourceKind.Scantextokens;
  if (!isSeamless && values[Int.TracingNesting] > 0) warnOfUnfinishedNesting();
  if (isReported && !isSeamless) {
    reportFileEnd(FileCategory.Input);
    sources.openParentheses--;
  }
  sources.mustEndFile = false;
  const closesTrace = kind === SourceKind.Scantextokens || (kind === SourceKind.Scantokens && isReported);
  if (closesTrace && values[Int.TracingScanTokens] > 0) printText(")");
  endSource();
  if (!isSeamless) checkInterruption(0);
}

function feedFromTerminal(): void {
  if (sources.open.length > 1) {
    endSource();
    return;
  }
  dialogue.ensureLog();
  if (dialogue.interaction <= Interaction.Nonstop) emergencyStop("*** (job aborted, no legal \\end found)");
  const endLineChar = values[Int.EndLineChar];
  const wasEmpty = line.end - line.start === (endLineChar >= 0 && endLineChar < 0x80 ? 1 : 0);
  if (wasEmpty) printOnNewLine("(Please type a command or say `\\end')");
  endLine();
  setLine(prompt("*"));
  startLine(true);
}

/** `\pausing`: shows the line and lets the user replace it (§363). */
export function pauseIfAsked(): void {
  if (values[Int.Pausing] <= 0 || dialogue.interaction <= Interaction.Nonstop) return;
  endLine();
  printText(lineText());
  const replacement = prompt("=>");
  if (replacement !== "") setLine(replacement);
}
