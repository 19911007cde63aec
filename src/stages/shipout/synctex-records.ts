/** The records of a SyncTeX file that describe what is on a page, as the walk over its box reports them. */
import type { ByteString } from "../../core/bytes.js";
import { Box, Kern, type NodeId, NodeType, NULL, nodeType } from "../../core/nodes/index.js";
import { Dim, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";
import type { Frame, WalkObserver } from "./frame.js";

/** For each node, the input file and the line that it was made at. Zero means unknown. */
export interface Stamps {
  readonly tags: Int32Array;
  readonly lines: Int32Array;
}

const enum Mark {
  Math = 0x24, // $
  OpenHList = 0x28, // (
  CloseHList = 0x29, // )
  OpenVList = 0x5b, // [
  CloseVList = 0x5d, // ]
  Glue = 0x67, // g
  EmptyHList = 0x68, // h
  Kern = 0x6b, // k
  Rule = 0x72, // r
  EmptyVList = 0x76, // v
  TextEnd = 0x78, // x
}

const enum Sign {
  NewLine = 0x0a,
  Comma = 0x2c,
  Minus = 0x2d,
  Colon = 0x3a,
  Equals = 0x3d,
}

const BUFFER_SIZE = 1 << 22;
const LONGEST_RECORD = 128;

export class SynctexRecords implements WalkObserver {
  /** How many records the postamble reports. */
  count = 0;
  hasBoxes = false;
  /** How far TeX's origin is from the corner that the positions count from. */
  offset: Scaled = 0;

  private readonly bytes = Buffer.allocUnsafeSlow(BUFFER_SIZE);
  private length = 0;
  /** Where the last anchor began, relative to the buffer. */
  private anchoredAt = 0;
  /** The node that was noted last, with its stamp; and the last whose position was noted, with that. */
  private node = NULL;
  private tag = 0;
  private line = 0;
  private placed = NULL;
  private x = 0;
  private y = 0;
  private writtenY = -1;
  /** A kern is only written if the next node that is noted comes from another line. */
  private isKernPending = false;

  constructor(
    private readonly stamps: Stamps,
    private readonly abbreviatesY: boolean,
    private readonly sink: (bytes: Uint8Array) => void,
  ) {}

  flush(): void {
    this.sink(this.bytes.subarray(0, this.length));
    this.anchoredAt -= this.length;
    this.length = 0;
  }

  writeLine(text: ByteString): void {
    if (this.length + text.length + LONGEST_RECORD > BUFFER_SIZE) this.flush();
    this.length += this.bytes.write(`${text}\n`, this.length, "latin1");
  }

  /** An anchor tells how many bytes have passed since the last one. */
  writeAnchor(): void {
    const text = `!${this.length - this.anchoredAt}`;
    this.writeLine(text);
    this.anchoredAt = this.length - text.length - 1;
    this.count++;
  }

  enterBox(frame: Frame): void {
    this.hasBoxes = true;
    this.note(frame.box, frame);
    this.writeSized(nodeType[frame.box] === NodeType.VList ? Mark.OpenVList : Mark.OpenHList, frame.box);
  }

  leaveBox(frame: Frame): void {
    this.note(frame.box, frame);
    this.bytes[this.length++] = nodeType[frame.box] === NodeType.VList ? Mark.CloseVList : Mark.CloseHList;
    this.endRecord();
  }

  emptyBox(frame: Frame, box: NodeId): void {
    const isVertical = nodeType[box] === NodeType.VList;
    if (!isVertical) this.writePendingKern();
    this.note(box, frame);
    this.writeSized(isVertical ? Mark.EmptyVList : Mark.EmptyHList, box);
  }

  textEnd(frame: Frame): void {
    this.writePlace(Mark.TextEnd, this.xOf(frame), this.yOf(frame));
    this.endRecord();
    this.count--;
  }

  math(frame: Frame, node: NodeId): void {
    if (this.isFromElsewhere(node)) this.writePendingKern();
    this.note(node, frame);
    this.writePlace(Mark.Math, this.x, this.y);
    this.endRecord();
  }

  glueOrRule(frame: Frame, node: NodeId): void {
    if (!this.isStamped(node)) return;
    this.note(node, frame);
    if (nodeType[node] === NodeType.Rule) this.writeSized(Mark.Rule, node);
    else {
      this.writePlace(Mark.Glue, this.x, this.y);
      this.endRecord();
    }
  }

  kern(frame: Frame, node: NodeId): void {
    if (!this.isStamped(node)) return;
    const isFromElsewhere = this.isFromElsewhere(node);
    const isFirst = this.node === frame.box;
    if (isFromElsewhere) this.writePendingKern();
    this.noteStamp(node);
    this.isKernPending = true;
    if (isFromElsewhere && !isFirst) this.writePendingKern();
  }

  private isStamped(node: NodeId): boolean {
    return this.stamps.tags[node] > 0 && this.stamps.lines[node] > 0;
  }

  private isFromElsewhere(node: NodeId): boolean {
    return this.stamps.tags[node] !== this.tag || this.stamps.lines[node] !== this.line;
  }

  private xOf(frame: Frame): Scaled {
    return (frame.x - this.offset) | 0;
  }

  private yOf(frame: Frame): Scaled {
    return (values[Dim.PageHeight] - frame.y - this.offset) | 0;
  }

  private noteStamp(node: NodeId): void {
    this.node = node;
    this.tag = this.stamps.tags[node];
    this.line = this.stamps.lines[node];
  }

  private note(node: NodeId, frame: Frame): void {
    this.noteStamp(node);
    this.placed = node;
    this.x = this.xOf(frame);
    this.y = this.yOf(frame);
    this.isKernPending = false;
  }

  /** As in LuaTeX, a kern gets the position of the record before it. It gets that one's stamp too, to agree with it. */
  private writePendingKern(): void {
    if (!this.isKernPending) return;
    this.isKernPending = false;
    this.writePlace(Mark.Kern, this.x, this.y, this.stamps.tags[this.placed], this.stamps.lines[this.placed]);
    this.writeNumber(Sign.Colon, Kern.width[this.node]);
    this.endRecord();
  }

  private writeSized(mark: Mark, node: NodeId): void {
    this.writePlace(mark, this.x, this.y);
    this.writeNumber(Sign.Colon, Box.width[node]);
    this.writeNumber(Sign.Comma, Box.height[node]);
    this.writeNumber(Sign.Comma, Box.depth[node]);
    this.endRecord();
  }

  private writePlace(mark: Mark, x: Scaled, y: Scaled, tag = this.tag, line = this.line): void {
    this.writeNumber(mark, tag);
    this.writeNumber(Sign.Comma, line);
    this.writeNumber(Sign.Colon, x);
    if (this.abbreviatesY && this.y === this.writtenY) {
      this.bytes[this.length++] = Sign.Comma;
      this.bytes[this.length++] = Sign.Equals;
      return;
    }
    this.writeNumber(Sign.Comma, y);
    this.writtenY = y;
  }

  private writeNumber(prefix: Mark | Sign, value: number): void {
    const { bytes } = this;
    let end = this.length;
    bytes[end++] = prefix;
    if (value < 0) bytes[end++] = Sign.Minus;
    let rest = Math.abs(value) >>> 0;
    const start = end++;
    for (let power = 10; power <= rest; power *= 10) end++;
    for (let i = end - 1; i >= start; i--) {
      const tenth = (rest / 10) >>> 0;
      bytes[i] = 0x30 + rest - tenth * 10;
      rest = tenth;
    }
    this.length = end;
  }

  private endRecord(): void {
    this.bytes[this.length++] = Sign.NewLine;
    this.count++;
    if (this.length + LONGEST_RECORD > BUFFER_SIZE) this.flush();
  }
}
