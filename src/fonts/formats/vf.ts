/** Virtual font files, as described in the program VFtoVP. */
import { Packet } from "../store.js";
import { Cursor, DamagedFont } from "./binary.js";

const enum Command {
  Set = 128,
  SetRule = 132,
  Put,
  PutRule = 137,
  NoOperation,
  Push = 141,
  Pop,
  Right,
  W = 147,
  X = 152,
  Down = 157,
  Y = 161,
  Z = 166,
  FontNumber = 171,
  Font = 235,
  Special = 239,
  LongCharacter = 242,
  DefineFont,
  Preamble = 247,
  Postamble,
}

const IDENTIFICATION = 202;

/** What a packet selects when it sets a character before any font. */
export const FIRST_LOCAL_FONT = -1;

export interface LocalFont {
  number: number;
  checksum: number;
  /** A fix_word, relative to the virtual font's size. */
  scale: number;
  designSize: number;
  name: string;
}

export interface VirtualCharacter {
  character: number;
  /** A fix_word. */
  width: number;
  /** Each is a `Packet` instruction with its operands. Fonts have their local numbers. */
  instructions: number[][];
}

class PacketReader {
  readonly instructions: number[][] = [];
  /** The spacing registers w, x, y and z, and their values at each open push. */
  private registers = [0, 0, 0, 0];
  private readonly saved: number[][] = [];
  private hasFont = false;

  constructor(private readonly file: Cursor) {}

  read(length: number): void {
    const end = this.file.position + length;
    while (this.file.position < end) this.execute(this.file.uint8());
    if (this.saved.length > 0) throw new DamagedFont("more PUSHs than POPs in character packet");
    if (this.file.position > end) throw new DamagedFont("invalid packet length or DVI command in packet");
  }

  private execute(command: Command): void {
    const { file, instructions } = this;
    if (command < Command.Set) this.typeset([Packet.Character, command], true);
    else if (command <= Command.PutRule) {
      const advances = command < Command.Put;
      const size = command - (advances ? Command.Set : Command.Put) + 1;
      this.typeset(
        size > 4 ? [Packet.Rule, file.int32(), file.int32()] : [Packet.Character, file.unsigned(size)],
        advances,
      );
    } else if (command === Command.Push) {
      this.saved.push([...this.registers]);
      instructions.push([Packet.Push]);
    } else if (command === Command.Pop) {
      const registers = this.saved.pop();
      if (!registers) throw new DamagedFont("more POPs than PUSHs in character");
      this.registers = registers;
      instructions.push([Packet.Pop]);
    } else if (command >= Command.Right && command < Command.FontNumber) this.move(command);
    else if (command >= Command.FontNumber && command < Command.Special) {
      this.selectFont(
        command < Command.Font ? command - Command.FontNumber : file.unsigned(command - Command.Font + 1),
      );
    } else if (command >= Command.Special && command < Command.DefineFont) {
      const length = file.unsigned(command - Command.Special + 1) | 0;
      if (length <= 0) throw new DamagedFont("special of negative length");
      instructions.push([Packet.Special, length, ...file.take(length)]);
    } else if (command !== Command.NoOperation) throw new DamagedFont("improver DVI command");
  }

  private selectFont(number: number): void {
    this.hasFont = true;
    this.instructions.push([Packet.Font, number]);
  }

  private typeset(instruction: number[], advances: boolean): void {
    if (instruction[0] === Packet.Character && !this.hasFont) this.selectFont(FIRST_LOCAL_FONT);
    if (advances) this.instructions.push(instruction);
    else this.instructions.push([Packet.Push], instruction, [Packet.Pop]);
  }

  /** Each direction has four plain moves, then five commands for each of its two registers. */
  private move(command: Command): void {
    const isDown = command >= Command.Down;
    const offset = command - (isDown ? Command.Y : Command.W);
    const register = (isDown ? 2 : 0) + Math.floor(offset / 5);
    if (offset >= 0 && offset % 5 > 0) this.registers[register] = this.file.signed(offset % 5);
    const distance = offset < 0 ? this.file.signed(offset + 5) : this.registers[register];
    this.instructions.push([isDown ? Packet.Down : Packet.Right, distance]);
  }
}

export class VirtualFontFile {
  readonly comment: string;
  readonly checksum: number;
  readonly designSize: number;
  readonly fonts: LocalFont[] = [];
  private readonly file: Cursor;

  constructor(bytes: Uint8Array) {
    const file = new Cursor(bytes);
    this.file = file;
    if (file.uint8() !== Command.Preamble) throw new DamagedFont("PRE command expected");
    if (file.uint8() !== IDENTIFICATION) throw new DamagedFont("wrong id byte");
    this.comment = file.text(file.uint8());
    this.checksum = file.uint32();
    this.designSize = file.int32() >> 4;
    while (bytes[file.position] >= Command.DefineFont && bytes[file.position] < Command.Preamble) {
      const number = file.unsigned(file.uint8() - Command.DefineFont + 1);
      const [checksum, scale, designSize] = [file.uint32(), file.int32(), file.int32() >> 4];
      const [areaLength, nameLength] = file.take(2);
      this.fonts.push({ number, checksum, scale, designSize, name: file.skip(areaLength).text(nameLength) });
    }
  }

  /** Undefined after the last one. */
  nextCharacter(): VirtualCharacter | undefined {
    const { file } = this;
    const command = file.uint8();
    if (command === Command.Postamble) return undefined;
    if (command > Command.LongCharacter) throw new DamagedFont("POST command expected");
    const [length, character, width] =
      command === Command.LongCharacter
        ? [file.uint32(), file.int32(), file.int32()]
        : [command, file.uint8(), file.unsigned(3)];
    const reader = new PacketReader(file);
    reader.read(length);
    return { character, width, instructions: reader.instructions };
  }
}
