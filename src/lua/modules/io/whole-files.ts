/** Reading a file in one piece. Libraries each read Unicode's tables, and fresh memory for every copy is slow. */
import { fstatSync } from "node:fs";
import { borrowFile } from "../../../core/scratch-file.js";

const SMALLEST_KEPT = 1 << 20;
/** A file that changed more lately could change again under the same time stamp. */
const SETTLED_MS = 2000;

const latest = { identity: "", text: "" };

/** `descriptor` is that of a regular file. */
export function readWholeFile(descriptor: number): string {
  const { dev, ino, size, ctimeMs } = fstatSync(descriptor);
  const identity = `${dev} ${ino} ${size} ${ctimeMs}`;
  if (identity === latest.identity) return latest.text;
  const text = borrowFile(descriptor, true).toString("latin1");
  if (size >= SMALLEST_KEPT && Date.now() - ctimeMs > SETTLED_MS) Object.assign(latest, { identity, text });
  return text;
}
