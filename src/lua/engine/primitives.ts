/** The primitives that run Lua. */
import type { ByteString } from "../../core/bytes.js";
import { Cmd, Conversion } from "../../tex/commands.js";
import { luaOutput, readLuaOutput } from "../../tex/input/lua-output.js";
import { definePrimitives, onExpand } from "../../tex/primitives.js";
import { isBraceNext, scanKeyword, scanRegisterNumber, scanString } from "../../tex/scanning/index.js";
import { Rendering } from "../../tex/tokens/text.js";
import { callRecord, runChunk } from "./calls.js";
import { ensureLua } from "./state.js";

definePrimitives("core", Cmd.Convert, { directlua: Conversion.DirectLua });

/** `lua.name`. */
export const chunkNames = new Map<number, ByteString>();

function scanChunkName(): ByteString | undefined {
  if (isBraceNext()) return undefined;
  return scanKeyword("name") ? scanString(Rendering.WithoutPar) : chunkNames.get(scanRegisterNumber());
}

/** Runs Lua, and then reads what it has printed. */
function withLuaOutput(run: () => void): void {
  const queued = luaOutput.queue.length;
  ensureLua();
  run();
  readLuaOutput(queued);
}

onExpand(
  Cmd.Convert,
  () => {
    const name = scanChunkName() ?? "=[\\directlua]";
    const code = scanString(Rendering.WithoutPar);
    callRecord.direct++;
    withLuaOutput(() => runChunk(code, name));
  },
  Conversion.DirectLua,
);
