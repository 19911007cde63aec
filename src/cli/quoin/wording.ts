/** Results and diagnostics as text for people. */
import { relative } from "node:path";
import type { Diagnostic } from "../../build/api.js";
import type { DocumentResult } from "../../build/document.js";

const MOST_ERRORS = 5;
const EXCERPT_WIDTH = 100;
const NOUNS: Partial<Record<Diagnostic["kind"], readonly [string, string]>> = {
  overfull: ["overfull box", "overfull boxes"],
  reference: ["undefined reference", "undefined references"],
  "missing-character": ["missing character", "missing characters"],
  tex: ["other warning", "other warnings"],
};

export type Paint = (colour: "red" | "green" | "yellow" | "dim", text: string) => string;

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

/** A document's text must not steer the terminal. */
const printable = (text: string): string => text.replace(/[\0-\x09\x0b-\x1f\x7f-\x9f]/g, " ");

export function shownPath(path: string): string {
  const near = relative(".", path);
  return printable(near.startsWith("../..") ? path : near);
}

const placeOf = ({ file, line }: Diagnostic): string =>
  file === undefined ? "" : `${shownPath(file)}${line === undefined ? "" : `:${line}`}`;

function excerptLines({ excerpt, line, column }: Diagnostic, paint: Paint): string[] {
  if (!excerpt?.trim()) return [];
  const start = Math.max(0, (column ?? 0) - 0.7 * EXCERPT_WIDTH);
  const cut = `${start > 0 ? "…" : ""}${excerpt.slice(start, start + EXCERPT_WIDTH)}`;
  const gutter = `  ${line} | `;
  const shown = paint("dim", gutter) + printable(cut) + (excerpt.length > start + EXCERPT_WIDTH ? "…" : "");
  if (!column) return [shown];
  const indent = " ".repeat(column - start - (start > 0 ? 0 : 1));
  return [shown, paint("dim", "| ".padStart(gutter.length)) + indent + paint("red", "^")];
}

function diagnosticLines(diagnostic: Diagnostic, paint: Paint): string[] {
  const { severity, message, hint } = diagnostic;
  const label = paint(severity === "error" ? "red" : "yellow", `${severity}:`);
  const heading = [placeOf(diagnostic), `${label} ${printable(message)}`].filter(Boolean).join(": ");
  const excerpt = severity === "error" ? excerptLines(diagnostic, paint) : [];
  return [heading, ...excerpt, ...(hint ? [`  hint: ${printable(hint).replaceAll("\n", "\n        ")}`] : [])];
}

function warningSummary(warnings: readonly Diagnostic[], paint: Paint): string[] {
  return Object.entries(NOUNS).flatMap(([kind, nouns]) => {
    const group = warnings.filter((warning) => warning.kind === kind);
    if (group.length === 0) return [];
    const first = [placeOf(group[0]), printable(group[0].message).slice(0, EXCERPT_WIDTH)].filter(Boolean).join(": ");
    return [`  ${paint("yellow", counted(group.length, ...nouns))}${group.length > 1 ? ", first" : ""} at ${first}`];
  });
}

function headline(source: string, result: DocumentResult, paint: Paint): string {
  const { status, pdfPath, logPath, pages, passes, seconds } = result;
  if (pdfPath === undefined)
    return `${paint("red", "failed")} ${shownPath(source)}${logPath ? ` (log: ${shownPath(logPath)})` : ""}`;
  if (status === "up-to-date") return `${paint("dim", "up to date")} ${shownPath(pdfPath)}`;
  const figures = `${counted(pages, "page")}, ${counted(passes, "pass", "passes")}, ${seconds.toFixed(1)} s`;
  return `${paint("green", "built")} ${shownPath(pdfPath)} (${figures})`;
}

export function describeResult(source: string, result: DocumentResult, isVerbose: boolean, paint: Paint): string {
  const lines = [headline(source, result, paint)];
  const show = (list: readonly Diagnostic[]): number =>
    lines.push(...list.flatMap((one) => diagnosticLines(one, paint)));
  const errors = result.diagnostics.filter(({ severity }) => severity === "error");
  if (isVerbose) show(result.diagnostics);
  else if (errors.length > 0) {
    show(errors.slice(0, MOST_ERRORS));
    if (errors.length > MOST_ERRORS) lines.push(`  and ${counted(errors.length - MOST_ERRORS, "more error")}`);
  } else {
    show(result.diagnostics.filter(({ kind }) => !(kind in NOUNS)));
    lines.push(...warningSummary(result.diagnostics, paint));
  }
  return `${lines.join("\n")}\n`;
}

export function describeTotals(results: readonly DocumentResult[], seconds: number): string {
  const parts = (["built", "up-to-date", "failed"] as const).flatMap((status) => {
    const count = results.filter((result) => result.status === status).length;
    return count === 0 ? [] : [`${count} ${status.replaceAll("-", " ")}`];
  });
  return `${counted(results.length, "document")}: ${parts.join(", ")}, in ${seconds.toFixed(1)} s\n`;
}
