/** Prints results as they come, and on a terminal keeps a line for each document that is being built below them. */
import type { BuildProgress } from "../../build/api.js";
import type { DocumentResult } from "../../build/document.js";
import type { Invocation } from "./arguments.js";
import { describeResult, type Paint, shownPath } from "./wording.js";

const COLOURS = { red: 31, green: 32, yellow: 33, dim: 2 };

export function asData(source: string, { inputs: _inputs, ...result }: DocumentResult): object {
  return { source, ...result };
}

export class Reporter {
  private readonly isLive: boolean;
  private readonly paint: Paint;
  private readonly active = new Map<string, string>();
  private shownLines = 0;

  constructor(private readonly invocation: Invocation) {
    this.isLive = process.stdout.isTTY && process.env.TERM !== "dumb" && !invocation.isJson;
    const hasColours = this.isLive && !process.env.NO_COLOR;
    this.paint = (colour, text) => (hasColours ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
  }

  /** Prints lines above the progress. */
  print(text: string): void {
    if (this.invocation.isJson) return;
    const { columns, rows } = process.stdout;
    const erasure = this.shownLines > 0 ? `\x1b[${this.shownLines}F\x1b[J` : "";
    const lines = [...this.active]
      .slice(0, (rows || 24) - 2)
      .map(([source, state]) => `${this.paint("dim", `${shownPath(source)}: ${state}`.slice(1 - (columns || 80)))}\n`);
    this.shownLines = lines.length;
    process.stdout.write(erasure + text + lines.join(""));
  }

  progress(source: string, event: BuildProgress): void {
    if (!this.isLive) return;
    const page = event.type === "page" ? `, page ${event.page}` : "";
    this.active.set(source, event.type === "tool" ? event.tool : `pass ${event.pass}${page}`);
    this.print("");
  }

  result(source: string, result: DocumentResult): void {
    this.active.delete(source);
    this.print(describeResult(source, result, this.invocation.isVerbose, this.paint));
  }

  clear(): void {
    this.active.clear();
    this.print("");
  }
}
