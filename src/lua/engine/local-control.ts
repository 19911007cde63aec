/** Lua has TeX run commands, and waits for them. Meanwhile TeX is in restricted horizontal mode. */

import { type NodeId, NULL } from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { scanBox, toReceiver } from "../../tex/boxes/index.js";
import { Cmd, Extension } from "../../tex/commands.js";
import { luaOutput, readLuaOutput } from "../../tex/input/lua-output.js";
import { ListOrigin, pushList, pushToken } from "../../tex/input/stack.js";
import { control, runLocalControl, traceLocalControl } from "../../tex/main-loop.js";
import { Mode, nest } from "../../tex/nest.js";
import { onDescribe, onExpand } from "../../tex/primitives.js";
import { characterToken, Token } from "../../tex/tokens/token.js";
import type { LuaFunction } from "../runtime/api.js";

/** The functions that `runFunctionLocally` has put in the input, innermost last. */
const localCalls: LuaFunction[] = [];

const END_TOKEN = characterToken(Cmd.Extension, Extension.EndLocalControl);

function inRestrictedMode(action: () => void): void {
  const { mode } = nest.list;
  nest.list.mode = Mode.RestrictedHorizontal;
  try {
    action();
  } finally {
    nest.list.mode = mode;
  }
}

function runInserted(origin: string): void {
  readLuaOutput();
  if (values[Int.TracingNesting] > 2) traceLocalControl(`entering token scanner via ${origin}`);
  inRestrictedMode(runLocalControl);
}

/** Runs whatever the function prints or puts in the input. */
export function runFunctionLocally(callee: LuaFunction): void {
  const number = localCalls.push(callee);
  pushToken(END_TOKEN, ListOrigin.Inserted);
  pushToken(characterToken(Cmd.LuaLocalCall, number), ListOrigin.Inserted);
  runInserted("function");
  localCalls.length = number - 1;
}

export function runListLocally(list: number, isGrouped: boolean): void {
  if (isGrouped) pushToken(Token.RightBrace, ListOrigin.Inserted);
  pushToken(END_TOKEN, ListOrigin.Inserted);
  pushList(list, ListOrigin.Local);
  if (isGrouped) pushToken(Token.LeftBrace, ListOrigin.Inserted);
  runInserted("register");
}

/** Reads a box, which is null if it is void or missing. */
export function scanBoxLocally(): NodeId {
  const outerLevel = control.localLevel;
  let box: NodeId | undefined;
  const receive = (received: NodeId): void => {
    box = received;
    control.localLevel = outerLevel;
  };
  inRestrictedMode(() => {
    scanBox(toReceiver(receive));
    if (box !== undefined) return;
    if (values[Int.TracingNesting] > 2) traceLocalControl("entering at end of box scanning");
    runLocalControl();
  });
  return box ?? NULL;
}

onExpand(Cmd.LuaLocalCall, (number) => {
  const queued = luaOutput.queue.length;
  localCalls[number - 1]?.();
  readLuaOutput(queued);
});
onDescribe(Cmd.LuaLocalCall, (number) => `local luacall ${number}`);
