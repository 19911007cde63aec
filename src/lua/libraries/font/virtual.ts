/** The `vf` library, for the Lua code of virtual characters. Its lengths are fix_words, as in a VF file. */
import { fatalError } from "../../../core/errors.js";
import type { NodeId } from "../../../core/nodes/index.js";
import { writeText } from "../../../pdf/document/content.js";
import { currentPacket, type PacketMachine } from "../../../stages/shipout/index.js";
import {
  asString,
  checkInteger,
  type LuaFunction,
  type LuaValue,
  lua,
  NONE,
  registerLazyLibrary,
} from "../../runtime/api.js";
import { imageForLater } from "../img/index.js";
import { printToPage } from "../pdf/index.js";

const COMMANDS: Record<string, (packet: PacketMachine, args: LuaValue[]) => void> = {
  char: (packet, [character]) => packet.character(checkInteger(character, 1)),
  down: (packet, [length]) => packet.down(checkInteger(length, 1)),
  right: (packet, [length]) => packet.right(checkInteger(length, 1)),
  // The number is the key under which Lua's registry holds the image.
  image: (packet, [key]) => packet.image(imageForLater(lua.registry.get(checkInteger(key, 1)))()),
  node: (packet, [box]) => packet.node(checkInteger(box, 1) as NodeId),
  push: (packet) => packet.push(),
  pop: (packet) => packet.pop(),
  nop: () => {},
  special: (packet, [text]) => packet.special(asString(text) ?? ""),
  fontid(packet, [font]) {
    packet.font = checkInteger(font, 1);
  },
  rule(packet, [width, height]) {
    const checkedWidth = checkInteger(width, 1);
    packet.rule(checkInteger(height, 2), checkedWidth);
  },
  pdf(_, args) {
    printToPage(...args);
    writeText("\n");
  },
};

export function openVirtualFontLibrary(): void {
  registerLazyLibrary("vf", (library) => {
    for (const [name, command] of Object.entries(COMMANDS)) {
      const perform: LuaFunction = (...args) => {
        command(currentPacket() ?? fatalError("vf", `vf.${name}() outside virtual font`), args);
        return NONE;
      };
      library.setString(name, perform);
    }
  });
}
