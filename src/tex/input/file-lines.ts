/** The lines of a file in memory. A line ends at LF, CR or CR LF, and loses its trailing spaces. */
import type { LineReader } from "../../core/hooks.js";
import { hooks } from "../../core/hooks.js";
import { type LineProvider, lineBuffer, lineText, reserveLine, setLine, trimLine } from "./sources.js";
import { line } from "./stack.js";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
export const NO_STOP = 2 ** 30 - 1;

function offerLineToLua(): void {
  if (!hooks.processInputBuffer) return;
  const replacement = hooks.processInputBuffer(lineText());
  if (replacement === undefined) return;
  setLine(replacement);
  trimLine();
}

/** The offset of the line after the one that ends at `end`. */
export function skipLineEnd(bytes: Uint8Array, end: number): number {
  const isPair = end + 1 < bytes.length && bytes[end] === CARRIAGE_RETURN && bytes[end + 1] === LINE_FEED;
  return end + (isPair ? 2 : 1);
}

export class FileLines implements LineProvider {
  /** Where the current line starts in `bytes`. */
  lineOffset = 0;
  /** Where the next line starts. */
  offset = 0;

  /** `onStop` is called once the line at this offset, or a later one, has been read. */
  stopOffset = NO_STOP;
  onStop: (() => void) | undefined = undefined;

  constructor(
    public bytes: Uint8Array,
    readonly size = bytes.length,
  ) {}

  nextLine(): boolean {
    const { bytes } = this;
    if (this.offset >= bytes.length) return false;
    let from = (this.lineOffset = this.offset);
    let to = line.start;
    for (const size = bytes.length; from < size; from++) {
      const byte = bytes[from];
      if (byte <= CARRIAGE_RETURN && (byte === LINE_FEED || byte === CARRIAGE_RETURN)) break;
      lineBuffer[to++] = byte;
    }
    reserveLine(to - line.start);
    this.offset = skipLineEnd(bytes, from);
    line.end = to;
    trimLine();
    offerLineToLua();
    if (this.lineOffset >= this.stopOffset) this.onStop?.();
    return true;
  }

  isAtEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  close(): void {}
}

/** The lines that an `open_read_file` callback supplies. */
export class CallbackLines implements LineProvider {
  constructor(private readonly reader: LineReader) {}

  nextLine(): boolean {
    const text = this.reader.readLine();
    if (text === undefined) return false;
    setLine(text);
    trimLine();
    offerLineToLua();
    return true;
  }

  isAtEnd(): boolean {
    return false;
  }

  close(): void {
    this.reader.close();
  }
}
