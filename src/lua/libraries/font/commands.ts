/** The `commands` of virtual characters, to and from packets. */
import { fatalError } from "../../../core/errors.js";
import { fonts, storeFontData } from "../../../fonts/registry.js";
import { fontData, fontSize, nextPacketInstruction, Packet } from "../../../fonts/store.js";
import { checkNumber, isNumber, LuaTable, type LuaValue } from "../../runtime/api.js";
import { rounded } from "./fields.js";
import type { FontHost } from "./host.js";

/** By their numbers. */
const LITERAL_MODES = ["origin", "page", "direct", "raw", "text", "font"];

export interface CommandContext {
  host: FontHost;
  font: number;
  /** The fonts that commands refer to, from number 1. Undefined for a virtual font that lists none. */
  localFonts: number[] | undefined;
}

function fail(problem: string): never {
  return fatalError("vf command", problem);
}

function literalMode(value: LuaValue): number {
  if (typeof value !== "string" && !isNumber(value)) fail("invalid packet pdf literal category");
  const mode = typeof value === "string" ? LITERAL_MODES.indexOf(value) : rounded(value);
  return mode in LITERAL_MODES ? mode : 0;
}

class PacketBuilder {
  readonly cells: number[] = [];
  private hasFont = false;

  constructor(private readonly context: CommandContext) {}

  private localFont(number: number): number {
    const localFonts = this.context.localFonts ?? fail("no font table found");
    return localFonts[number - 1] ?? localFonts[0];
  }

  private fixWord(length: LuaValue): number {
    return Math.floor((rounded(length) * 16) / (fontSize[this.context.font] / 65536)) | 0;
  }

  private addText(text: LuaValue, kind: string): void {
    if (typeof text !== "string") fail(`invalid packet ${kind}`);
    this.cells.push(text.length);
    for (let i = 0; i < text.length; i++) this.cells.push(text.charCodeAt(i));
  }

  private addLiteral(command: LuaTable): void {
    const hasMode = command.length() === 3;
    const last = command.getInteger(hasMode ? 3 : 2);
    if (hasMode && command.getInteger(2) === "mode") this.cells.push(Packet.PdfMode, literalMode(last));
    else {
      this.cells.push(Packet.PdfLiteral, hasMode ? literalMode(command.getInteger(2)) : 0);
      this.addText(last, "pdf literal");
    }
  }

  private addCallback(instruction: Packet, callback: (font: number, character: number) => number): void {
    this.cells.push(instruction, fonts.packetCallbacks.push(callback) - 1);
  }

  private addGlyphCommand(name: string, number: number, character: LuaValue): void {
    const local = this.localFont(name === "char" ? 1 : number);
    if (name === "slot")
      this.cells.push(Packet.Font, number === 0 ? this.context.font : local, Packet.Character, rounded(character));
    else if (name === "font") {
      this.cells.push(Packet.Font, number === 0 ? 0 : local);
      this.hasFont = number !== 0;
    } else {
      if (!this.hasFont) this.cells.push(Packet.Font, local);
      this.hasFont = true;
      this.cells.push(Packet.Character, number);
    }
  }

  add(command: LuaValue): void {
    if (!(command instanceof LuaTable)) fail("commands has to be a table");
    const { cells } = this;
    const { host } = this.context;
    const name = command.getInteger(1);
    const operand = command.getInteger(2);
    if (typeof name !== "string") fail("no packet command");
    if (name === "char" || name === "slot" || name === "font")
      this.addGlyphCommand(name, rounded(operand), command.getInteger(3));
    else if (name === "right" || name === "down")
      cells.push(name === "right" ? Packet.Right : Packet.Down, this.fixWord(operand));
    else if (name === "push" || name === "pop") cells.push(name === "push" ? Packet.Push : Packet.Pop);
    else if (name === "rule") cells.push(Packet.Rule, this.fixWord(operand), this.fixWord(command.getInteger(3)));
    else if (name === "pdf") this.addLiteral(command);
    else if (name === "node") cells.push(Packet.Node, host.copyNodeList(operand));
    else if (name === "image") this.addCallback(Packet.Image, host.imageForLater(operand));
    else if (name === "special") {
      cells.push(Packet.Special);
      this.addText(operand, "special");
    } else if (name === "lua") {
      this.addCallback(Packet.Lua, (font, character) => {
        host.runCommand(operand, "=[vf command]", [font, character]);
        return 0;
      });
    } else if (name === "scale") {
      checkNumber(operand, -1);
      cells.push(Packet.Scale);
    } else if (name !== "comment" && name !== "nop") fail("unknown packet command");
  }
}

/** Returns the packet's offset, or 0 if the commands do nothing. */
export function packetFromCommands(commands: LuaTable, context: CommandContext): number {
  const builder = new PacketBuilder(context);
  for (let i = 1, count = commands.length(); i <= count; i++) builder.add(commands.getInteger(i));
  return builder.cells.length === 0 ? 0 : storeFontData([...builder.cells, Packet.End]);
}

/** By `Packet`. */
export const COMMAND_NAMES = [
  "",
  "char",
  "font",
  "push",
  "pop",
  "right",
  "down",
  "rule",
  "special",
  "pdf",
  "mode",
  "node",
  "lua",
  "image",
];

/** As in LuaTeX, lengths stay fix_words, and operands that are not numbers come back as placeholders. */
export function commandsOfPacket(packet: number): LuaTable {
  const commands: LuaValue[] = [];
  for (let at = packet; fontData[at] !== Packet.End; at = nextPacketInstruction(at)) {
    const instruction: Packet = fontData[at];
    const name = COMMAND_NAMES[instruction];
    if (instruction === Packet.Scale) continue;
    if (instruction === Packet.PdfLiteral) commands.push(new LuaTable([name, fontData[at + 1], "<pdf data>"]));
    else if (instruction === Packet.Special || instruction >= Packet.Node)
      commands.push(new LuaTable([name, `<${name} data>`]));
    else commands.push(new LuaTable([name, ...fontData.subarray(at + 1, nextPacketInstruction(at))]));
  }
  return new LuaTable(commands);
}
