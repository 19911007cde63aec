/** A long file is read piece by piece, so that a run's memory does not grow with its input. */
import { closeSync, openSync, readSync } from "node:fs";
import { type ByteString, toPath } from "../../core/bytes.js";
import { FileLines } from "./file-lines.js";
import { reserveLine } from "./sources.js";

const PIECE_BYTES = 1 << 21;

/** Where the last whole line ends. A final CR does not count, since it may be half of a CR LF. */
function endOfWholeLines(piece: Buffer): number {
  return Math.max(piece.lastIndexOf("\n"), piece.subarray(0, -1).lastIndexOf("\r")) + 1;
}

/** `bytes` is the piece in hand, always whole lines, and offsets count from its start. Each piece is a new array. */
export class LongFileLines extends FileLines {
  private room: Buffer;
  /** Where in the file the next piece starts. */
  private position = 0;

  constructor(
    private readonly descriptor: number,
    size: number,
    pieceBytes = PIECE_BYTES,
  ) {
    super(Buffer.alloc(0), size);
    this.room = Buffer.allocUnsafeSlow(pieceBytes);
  }

  private readPiece(): void {
    let length = 0;
    for (;;) {
      const count = readSync(this.descriptor, this.room, 0, this.room.length, this.position);
      length = count < this.room.length ? count : endOfWholeLines(this.room);
      if (length > 0 || count === 0) break;
      reserveLine(count);
      this.room = Buffer.allocUnsafeSlow(2 * count);
    }
    this.bytes = this.room.subarray(0, length);
    this.position += length;
    this.offset = this.lineOffset = 0;
  }

  override nextLine(): boolean {
    return !this.isAtEnd() && super.nextLine();
  }

  override isAtEnd(): boolean {
    if (super.isAtEnd()) this.readPiece();
    return super.isAtEnd();
  }

  override close(): void {
    closeSync(this.descriptor);
  }
}

export function openLongFile(path: ByteString, size: number): LongFileLines | undefined {
  try {
    return new LongFileLines(openSync(toPath(path), "r"), size);
  } catch {
    return undefined;
  }
}
