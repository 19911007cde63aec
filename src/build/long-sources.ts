/** Sources so long that holding them whole would take more memory than typesetting them. */
import { closeSync, openSync, readSync } from "node:fs";
import { fromText } from "../core/bytes.js";
import { isLongFile, statOf } from "../files/index.js";
import { toUtf8 } from "./encodings.js";
import type { PassRequest } from "./engine/protocol.js";

const PIECE_BYTES = 1 << 20;

/** Each piece is valid until the next is asked for. */
export function* piecesOf(path: string, start = 0): Generator<Buffer> {
  const descriptor = openSync(path, "r");
  try {
    const room = Buffer.allocUnsafeSlow(PIECE_BYTES);
    for (let at = start, count = 0; (count = readSync(descriptor, room, 0, room.length, at)) > 0; at += count)
      yield room.subarray(0, count);
  } finally {
    closeSync(descriptor);
  }
}

/** The first and the last piece of a long file. Undefined for any other, and for one that cannot be read. */
export function endsOf(path: string): Buffer | undefined {
  const size = statOf(fromText(path))?.size ?? 0;
  if (!isLongFile(size)) return undefined;
  try {
    const [[first], [last]] = [piecesOf(path), piecesOf(path, size - PIECE_BYTES)];
    return Buffer.concat([first, last]);
  } catch {
    return undefined;
  }
}

/** A file that must be converted is held whole, and so is any under `quoin watch`, which compares it with the last. */
export function isReadInPieces(path: string, { inputEncoding, expectsEdits }: PassRequest): boolean {
  const ends = inputEncoding === undefined && !expectsEdits ? endsOf(path) : undefined;
  return ends !== undefined && toUtf8(ends, undefined) === ends;
}
