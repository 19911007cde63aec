/** What stands between a box command and its left brace (§645). */
import { type Direction, type NodeId, withAttribute } from "../../core/nodes/index.js";
import { Slot, values } from "../../core/parameters.js";
import { escapeText } from "../../core/print.js";
import { formatScaled, type Scaled } from "../../core/scaled.js";
import { PackMode } from "../../stages/packing/index.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { type Group, type GroupHandler, openGroup } from "../groups.js";
import { scanDirection } from "../paragraphs/index.js";
import {
  backInput,
  getNonBlankNonRelax,
  scanDimen,
  scanInt,
  scanKeyword,
  scanLeftBrace,
  scanOptionalEquals,
  scanRegisterNumber,
} from "../scanning/index.js";

export interface BoxSpec {
  size: Scaled;
  mode: PackMode;
  direction: Direction;
  attributes: NodeId;
  /** Whether the left brace has been read already. */
  hasBrace: boolean;
}

function naturalSpec(direction: Direction): BoxSpec {
  const attributes = values[Slot.CurrentAttributes] as NodeId;
  return { size: 0, mode: PackMode.Additional, direction, attributes, hasBrace: false };
}

function reachesBrace(spec: BoxSpec): boolean {
  spec.hasBrace = getNonBlankNonRelax() === Cmd.LeftBrace;
  if (!spec.hasBrace) backInput();
  return spec.hasBrace;
}

function scanSize(spec: BoxSpec): void {
  if (scanKeyword("to")) spec.mode = PackMode.Exactly;
  else if (!scanKeyword("spread")) return;
  spec.size = scanDimen();
}

/** Reads `to` or `spread`, as `\vcenter` and alignments take them. Go on with `openGroupAfterSpec`. */
export function scanBoxSpec(): BoxSpec {
  const spec = naturalSpec(-1);
  if (!reachesBrace(spec)) scanSize(spec);
  return spec;
}

/** A number that is no direction stands for the first. */
export function scanDirectionNumber(): Direction {
  const direction = scanInt();
  return direction >= 0 && direction <= 3 ? direction : 0;
}

/** The same with `attr`, `dir` and `bdir`, for `\hbox` and its kin. */
export function scanFullBoxSpec(direction: Direction): BoxSpec {
  const spec = naturalSpec(direction);
  if (reachesBrace(spec)) return spec;
  for (let hasDirection = false; ; ) {
    if (scanKeyword("attr")) {
      const index = scanRegisterNumber();
      scanOptionalEquals();
      spec.attributes = withAttribute(spec.attributes, index, scanInt());
    } else if (!hasDirection && scanKeyword("bdir")) {
      spec.direction = scanDirectionNumber();
      hasDirection = true;
    } else if (!hasDirection && scanKeyword("dir")) {
      spec.direction = scanDirection();
      hasDirection = true;
      continue;
    } else break;
    const endedAtBlank = current.cmd === Cmd.Space || current.cmd === Cmd.Relax;
    if (endedAtBlank && reachesBrace(spec)) return spec;
  }
  scanSize(spec);
  return spec;
}

export function openGroupAfterSpec(kind: Group, handler: GroupHandler, spec: BoxSpec): void {
  openGroup(kind, handler);
  if (!spec.hasBrace) scanLeftBrace();
}

/** For `\showgroups`: `\hbox to1.0pt{`. */
export function describeBoxSpec(command: string, { size, mode }: BoxSpec): string {
  const sizeText = size === 0 ? "" : ` ${mode === PackMode.Exactly ? "to" : "spread"}${formatScaled(size)}pt`;
  return `${escapeText()}${command}${sizeText}{`;
}
