import { copyList } from "../../../core/nodes/index.js";
import { Slot } from "../../../core/parameters.js";
import { assignWord } from "../../../tex/assign/slots.js";
import { Cmd } from "../../../tex/commands.js";
import { commandOf, findControlSequence, modifierOf } from "../../../tex/tokens/control-sequences.js";
import { callFromTeX, runChunk } from "../../engine/calls.js";
import { asString } from "../../runtime/api.js";
import { imageForLater } from "../img/index.js";
import { checkNodeList } from "../node/userdata.js";
import type { FontHost } from "./host.js";

export const TEX_FONT_HOST: FontHost = {
  selectFont: (font) => assignWord(Slot.CurrentFont, font, false),
  fontOfIdentifier(name) {
    const cs = findControlSequence(name);
    return commandOf[cs] === Cmd.SetFont ? modifierOf[cs] : -1;
  },
  copyNodeList: (value) => copyList(checkNodeList(value)),
  imageForLater,
  runCommand(code, chunkName, args) {
    if (typeof code === "function") callFromTeX(code, args);
    else runChunk(asString(code) ?? "", chunkName);
  },
};
