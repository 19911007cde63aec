/** What a benchmark found. `--json` prints it as it is. */

export interface Quality {
  readonly lines: number;
  readonly demerits: number;
  readonly hyphens: number;
  readonly looseLines: number;
  readonly overfullLines: number;
}

/** Of paragraphs a second, over the samples. */
export interface Speed {
  readonly median: number;
  readonly lowerQuartile: number;
  readonly upperQuartile: number;
  readonly samples: number;
}

export interface Case {
  /** In points. Null leaves each paragraph its own, as it does for the tolerance. */
  readonly measure: number | null;
  readonly tolerance: number | null;
}

export interface Result extends Case {
  readonly breaker: string;
  readonly threads: number;
  readonly paragraphsPerSecond: Speed;
  readonly quality: Quality;
}

export interface Report {
  readonly version: 1;
  readonly source: string;
  readonly paragraphs: number;
  readonly machine: string;
  readonly results: readonly Result[];
}

/** A fault of the document or of a user's breaker. */
export class BenchError extends Error {}

export const grouped = (value: number): string => Math.round(value).toLocaleString("en-US");

/** A user's text must steer neither a terminal nor an XML parser. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

const HEADINGS = ["breaker", "measure", "tolerance", "threads", "paragraphs/s", "spread"];
const QUALITY_HEADINGS = ["lines", "demerits", "hyphens", "loose", "overfull"];

function cellsOf({ breaker, measure, tolerance, threads, paragraphsPerSecond, quality }: Result): string[] {
  const { median, lowerQuartile, upperQuartile } = paragraphsPerSecond;
  const { lines, demerits, hyphens, looseLines, overfullLines } = quality;
  return [
    printable(breaker),
    measure === null ? "own" : `${measure}pt`,
    `${tolerance ?? "own"}`,
    `${threads}`,
    grouped(median),
    `\u00b1${((50 * (upperQuartile - lowerQuartile)) / median).toFixed(1)}%`,
    ...[lines, demerits, hyphens, looseLines, overfullLines].map(grouped),
  ];
}

export function formatTable({ source, paragraphs, machine, results }: Report): string {
  const rows = [[...HEADINGS, ...QUALITY_HEADINGS], ...results.map(cellsOf)];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const aligned = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  const lines = rows.map((row) => row.map(aligned).join("  "));
  return `Paragraphs: ${grouped(paragraphs)} of ${printable(source)}\nMachine: ${machine}\n\n${lines.join("\n")}\n`;
}
