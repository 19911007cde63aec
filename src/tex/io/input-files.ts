/** `\input`, `\endinput`, `\scantokens` and `\scantextokens`. */
import type { ByteString } from "../../core/bytes.js";
import { reportFileStart } from "../../core/file-reports.js";
import { FileCategory } from "../../core/hooks.js";
import { Int, values } from "../../core/parameters.js";
import { flushTerminal, print, separateItem } from "../../core/print.js";
import { Cmd } from "../commands.js";
import { insertRelax } from "../expansion/conditionals.js";
import { pauseIfAsked } from "../input/line-feed.js";
import {
  beginSource,
  type LineProvider,
  type Source,
  SourceKind,
  setLine,
  sources,
  startLine,
  trimLine,
} from "../input/sources.js";
import { LineState, line } from "../input/stack.js";
import { nameJob } from "../job.js";
import { definePrimitives, onExpand } from "../primitives.js";
import { fileNameScan, scanFileName, scanTokens, splitFileName } from "../scanning/index.js";
import { tokensToString } from "../tokens/text.js";
import { openInput, promptForFileName } from "./open.js";

const enum Variant {
  Input,
  EndInput,
  Scantokens,
  Scantextokens,
}

definePrimitives("tex", Cmd.Input, { input: Variant.Input, endinput: Variant.EndInput });
definePrimitives("etex", Cmd.Input, { scantokens: Variant.Scantokens });
definePrimitives("luatex", Cmd.Input, { scantextokens: Variant.Scantextokens });

/** Called for each file that begins to be read. */
export const inputObservers: ((source: Source) => void)[] = [];

/** Reads a file's name and begins to read the file (§537). */
export function startInput(): void {
  let name = scanFileName();
  let opened = openInput(name, 0);
  while (opened === undefined) {
    name = promptForFileName(name, "input file name", "");
    opened = openInput(name, 0);
  }
  const source = beginSource(SourceKind.File);
  source.name = opened.path;
  source.provider = opened.lines;
  source.isReported = true;
  nameJob(splitFileName(opened.path).name);
  reportFileStart(FileCategory.Input, opened.path);
  sources.openParentheses++;
  flushTerminal();
  for (const observe of inputObservers) observe(source);
  line.state = LineState.NewLine;
  line.number = 1;
  opened.lines.nextLine();
  pauseIfAsked();
  startLine(true);
}

class TextLines implements LineProvider {
  private readonly lines: ByteString[];
  private index = 0;

  constructor(text: ByteString, separator: number) {
    this.lines = separator >= 0 && separator < 256 ? text.split(String.fromCharCode(separator)) : [text];
    if (this.lines.at(-1) === "") this.lines.pop();
  }

  nextLine(): boolean {
    if (this.isAtEnd()) return false;
    setLine(this.lines[this.index++]);
    trimLine();
    return true;
  }

  isAtEnd(): boolean {
    return this.index === this.lines.length;
  }

  close(): void {}
}

function rescanTokens(kind: SourceKind): void {
  const text = tokensToString(scanTokens(false));
  const source = beginSource(kind);
  source.provider = new TextLines(text, values[Int.NewLineChar]);
  line.number = 0;
  if (values[Int.TracingScanTokens] <= 0) return;
  separateItem(1);
  print("( ");
  source.isReported = true;
  sources.openParentheses++;
}

onExpand(Cmd.Input, (variant) => {
  if (variant === Variant.EndInput) sources.mustEndFile = true;
  else if (variant !== Variant.Input)
    rescanTokens(variant === Variant.Scantokens ? SourceKind.Scantokens : SourceKind.Scantextokens);
  else if (fileNameScan.isInProgress) insertRelax();
  else startInput();
});
