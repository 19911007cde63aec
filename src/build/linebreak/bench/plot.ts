/** A report as SVG: for each case a group of bars, with speed on the left and demerits on the right. */
import { grouped, printable, type Report, type Result } from "./report.js";

const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
const WIDTH = 960;
const MARGIN = 20;
const TOP = 92;
const ROW = 20;
const GROUP_HEADING = 28;
const LONGEST_LABEL = 24;
const SPEED = { left: 250, width: 270 };
const DEMERITS = { left: 600, width: 110 };
const COUNT_COLUMNS = [
  ["hyphens", "hyphens", 840],
  ["loose", "looseLines", 885],
  ["overfull", "overfullLines", 940],
] as const;
const BOLD = 'font-weight="bold"';
const RIGHT = 'text-anchor="end"';

const escaped = (content: string): string =>
  printable(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function shortened(content: string, longest: number): string {
  const characters = [...content];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join("")}\u2026` : content;
}

const text = (x: number, y: number, content: string, style = ""): string =>
  `<text x="${x.toFixed(1)}" y="${y}" ${style}>${escaped(content)}</text>`;

const bar = (x: number, y: number, width: number, colour: string): string =>
  `<rect x="${x}" y="${y - 11}" width="${Math.max(width, 1).toFixed(1)}" height="14" fill="${colour}"/>`;

const caseName = ({ measure, tolerance }: Result): string =>
  `${measure === null ? "Own measure" : `${measure} pt`}, ${tolerance === null ? "own tolerance" : `tolerance ${tolerance}`}`;

const demeritsPerLine = ({ quality }: Result): number => quality.demerits / quality.lines;

/** One overfull line outweighs thousands of good ones. */
function needsLogScale(results: readonly Result[]): boolean {
  const demerits = results.map(demeritsPerLine);
  return Math.max(...demerits) > 100 * Math.min(...demerits);
}

function drawRow(result: Result, y: number, results: readonly Result[]): string[] {
  const { breaker, threads, paragraphsPerSecond: speed, quality } = result;
  const fastest = Math.max(...results.map((other) => other.paragraphsPerSecond.upperQuartile));
  const speedX = (value: number): number => SPEED.left + (SPEED.width * value) / fastest;
  const scale = needsLogScale(results) ? Math.log10 : (value: number): number => value;
  const magnitude = (other: Result): number => scale(Math.max(demeritsPerLine(other), 1.1));
  const demeritsWidth = (DEMERITS.width * magnitude(result)) / Math.max(...results.map(magnitude));
  const colour = COLOURS[[...new Set(results.map((other) => other.breaker))].indexOf(breaker) % COLOURS.length];
  const [low, high] = [speed.lowerQuartile, speed.upperQuartile].map((value) => speedX(value).toFixed(1));
  const suffix = results.some((other) => other.threads > 1) ? `, ${threads} thread${threads === 1 ? "" : "s"}` : "";
  return [
    text(SPEED.left - 10, y, shortened(breaker, LONGEST_LABEL) + suffix, RIGHT),
    bar(SPEED.left, y, speedX(speed.median) - SPEED.left, colour),
    `<path d="M${low} ${y - 8}v8m0 -4H${high}m0 -4v8" stroke="#222" fill="none"/>`,
    text(speedX(speed.upperQuartile) + 6, y, grouped(speed.median)),
    bar(DEMERITS.left, y, demeritsWidth, colour),
    text(DEMERITS.left + demeritsWidth + 6, y, grouped(demeritsPerLine(result))),
    ...COUNT_COLUMNS.map(([, field, x]) => text(x, y, grouped(quality[field]), RIGHT)),
  ];
}

export function formatPlot({ source, paragraphs, machine, results }: Report): string {
  const title = `Line breaking: ${grouped(paragraphs)} paragraphs of ${shortened(source, 60)}`;
  const parts = [
    `<title>${escaped(title)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(MARGIN, 30, title, `font-size="17" ${BOLD}`),
    text(MARGIN, 50, machine, 'fill="#666"'),
    text(SPEED.left, TOP - 8, "Paragraphs a second (median, quartiles)", BOLD),
    text(DEMERITS.left, TOP - 8, `Demerits a line${needsLogScale(results) ? " (log scale)" : ""}`, BOLD),
    ...COUNT_COLUMNS.map(([heading, , x]) => text(x, TOP - 8, heading, `${BOLD} ${RIGHT}`)),
  ];
  let y = TOP - 10;
  for (const [i, result] of results.entries()) {
    if (i === 0 || caseName(result) !== caseName(results[i - 1])) {
      parts.push(`<path d="M${MARGIN} ${y + 11}H${WIDTH - MARGIN}" stroke="#ddd"/>`);
      y += GROUP_HEADING;
      parts.push(text(MARGIN, y, caseName(result), BOLD));
    }
    y += ROW;
    parts.push(...drawRow(result, y, results));
  }
  const size = `width="${WIDTH}" height="${y + MARGIN}" viewBox="0 0 ${WIDTH} ${y + MARGIN}"`;
  const style = 'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222"';
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} ${style}>\n${parts.join("\n")}\n</svg>\n`;
}
