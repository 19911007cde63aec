/** Virtual characters: small programs that place other glyphs, rules and literals. */
import type { ByteString } from "../../core/bytes.js";
import { capacityExceeded, fatalError } from "../../core/errors.js";
import { Direction, type NodeId, NULL } from "../../core/nodes/index.js";
import { type Scaled, scaleRounded } from "../../core/scaled.js";
import { scaleFixWord } from "../../fonts/fix-word.js";
import { fonts } from "../../fonts/registry.js";
import {
  fontData,
  fontSize,
  glyphExists,
  glyphPacket,
  glyphSlot,
  glyphWidth,
  nextPacketInstruction,
  Packet,
  packetText,
} from "../../fonts/store.js";
import { LiteralMode } from "../../pdf/document/content.js";
import { warnOfMissingCharacter } from "../display/index.js";
import { shipBox } from "./boxes.js";
import { pen } from "./frame.js";

const MAX_DEPTH = 100;

const packets = { depth: 0, inLua: undefined as PacketMachine | undefined };

/** The state of one virtual character. Lengths are fix_words, relative to its font's size. */
export class PacketMachine {
  /** The font that `character` takes from. */
  font = 0;
  private x: Scaled = pen.x;
  private y: Scaled = pen.y;
  private saved: Scaled[] | undefined;

  constructor(
    private readonly virtualFont: number,
    private readonly virtualChar: number,
    private readonly expansion: number,
  ) {
    this.move(0, 0);
  }

  character(char: number): void {
    const { font, expansion } = this;
    const slot = glyphSlot(font, char);
    const isItself = font === this.virtualFont && char === this.virtualChar;
    if (glyphExists[slot] === 0) warnOfMissingCharacter(font, char);
    else if (glyphPacket[slot] !== 0 && !isItself) shipVirtualCharacter(font, char, expansion);
    else pen.device.glyph(font, char, expansion);
    this.move(this.expanded(glyphWidth[slot]), 0);
  }

  right(length: number): void {
    this.move(this.expanded(this.scaled(length)), 0);
  }

  down(length: number): void {
    this.move(0, this.scaled(length));
  }

  rule(height: number, width: number): void {
    const scaledWidth = width > 0 ? this.expanded(this.scaled(width)) : this.scaled(width);
    if (scaledWidth > 0 && this.scaled(height) > 0) pen.device.rule(NULL, scaledWidth, this.scaled(height));
    this.move(scaledWidth, 0);
  }

  push(): void {
    (this.saved ??= []).push(this.x, this.y);
  }

  pop(): void {
    if (!this.saved?.length) fatalError("vf", "packet_stack_level underflow");
    this.y = this.saved.pop() as Scaled;
    this.x = this.saved.pop() as Scaled;
    this.move(0, 0);
  }

  special(text: ByteString): void {
    pen.device.literal(text, LiteralMode.Special);
  }

  node(box: NodeId): void {
    shipBox(box);
    this.move(0, 0);
  }

  /** `index` is the image's in the document. */
  image(index: number): void {
    pen.device.image(index);
  }

  perform(offset: number): void {
    const operand = fontData[offset + 1];
    const instruction: Packet = fontData[offset];
    if (instruction === Packet.Character) this.character(operand);
    else if (instruction === Packet.Font) this.font = operand;
    else if (instruction === Packet.Right) this.right(operand);
    else if (instruction === Packet.Down) this.down(operand);
    else if (instruction === Packet.Push) this.push();
    else if (instruction === Packet.Pop) this.pop();
    else if (instruction === Packet.Rule) this.rule(operand, fontData[offset + 2]);
    else if (instruction === Packet.Special) this.special(packetText(offset + 1));
    else if (instruction === Packet.PdfLiteral) pen.device.literal(packetText(offset + 2), operand);
    else if (instruction === Packet.PdfMode) pen.device.literal(undefined, operand);
    else if (instruction === Packet.Node) this.node(operand as NodeId);
    else if (instruction === Packet.Lua) this.callLua(operand);
    else if (instruction === Packet.Image) this.image(this.callLua(operand));
  }

  private callLua(callback: number): number {
    const outer = packets.inLua;
    packets.inLua = this;
    const result = fonts.packetCallbacks[callback](this.virtualFont, this.virtualChar);
    packets.inLua = outer;
    return result;
  }

  private scaled(length: number): Scaled {
    return scaleFixWord(length, fontSize[this.virtualFont]);
  }

  private expanded(length: Scaled): Scaled {
    return this.expansion === 0 ? length : scaleRounded(length, 1000 + this.expansion, 1000);
  }

  private move(right: Scaled, down: Scaled): void {
    pen.x = this.x = (this.x + right) | 0;
    pen.y = this.y = (this.y - down) | 0;
    pen.direction = Direction.TLT;
  }
}

/** The virtual character whose Lua code is running, for the `vf` library. */
export function currentPacket(): PacketMachine | undefined {
  return packets.inLua;
}

/** `expansion` is in thousandths. */
export function shipVirtualCharacter(font: number, char: number, expansion: number): void {
  if (++packets.depth === MAX_DEPTH) capacityExceeded("max level recursion of virtual fonts", MAX_DEPTH);
  const machine = new PacketMachine(font, char, expansion);
  for (let at = glyphPacket[glyphSlot(font, char)]; fontData[at] !== Packet.End; at = nextPacketInstruction(at)) {
    machine.perform(at);
  }
  packets.depth--;
}
