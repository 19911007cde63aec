// @kernel
/** The loop that reads a command and does it (tex.web, part 46). Lua can run it again from inside. */
import { Int, values } from "../core/parameters.js";
import { print, printOnNewLine } from "../core/print.js";
import { performAssignment } from "./assign/prefixed.js";
import { Cmd, Extension, Modifier } from "./commands.js";
import { current } from "./current.js";
import { getXToken } from "./expansion/expand.js";
import { takePrimitiveMeaning } from "./expansion/primitive-escape.js";
import { Scanning, scanner } from "./input/runaway.js";
import { traceCommand } from "./meaning.js";
import { nest } from "./nest.js";
import { COMMAND_COUNT, definePrimitives, executors, Modes, onExecute, onRead } from "./primitives.js";
import { reportIllegalCase } from "./recovery.js";
import { getNonBlank, reportUnreadable, scanQuantity } from "./scanning/index.js";
import { collectTokenLists } from "./tokens/collector.js";
import { heap } from "./tokens/memory.js";

const enum Skipping {
  Spaces,
  /** The marker that `\primitive` leaves before an unexpandable name. */
  ToPrimitive,
}

definePrimitives("tex", Cmd.Relax, { relax: Modifier.Relax });
definePrimitives("tex", Cmd.IgnoreSpaces, { ignorespaces: Skipping.Spaces });
definePrimitives("luatex", Cmd.Extension, { endlocalcontrol: Extension.EndLocalControl });

export const control = {
  /** How many local loops are running. */
  localLevel: 0,
  /** Set by `\end` and `\dump` when nothing is left to output. */
  ending: undefined as "end" | "dump" | undefined,
};

/** LuaTeX numbers three commands among the assignments that are none. */
const isAssignment = (cmd: Cmd): boolean =>
  cmd > Cmd.LastUnprefixed && cmd !== Cmd.CombineToks && cmd !== Cmd.AssignBoxDir && cmd !== Cmd.AssignBoxDirection;

/** Does the current command, as if the main loop had just read it. */
export function executeCurrent(): void {
  if (values[Int.TracingCommands] > 0) traceCommand();
  const { cmd, chr } = current;
  if (isAssignment(cmd)) performAssignment();
  else if (cmd !== Cmd.Relax)
    (executors.get(Math.abs(nest.list.mode) * COMMAND_COUNT + cmd, chr) ?? reportIllegalCase)(chr);
}

const pause = { action: undefined as (() => void) | undefined, collectAt: 0 };

/** Has `action` run before the next command of the outermost loop. It borrows the collector's test, so costs nothing. */
export function pauseMainLoop(action: () => void): void {
  if (pause.action === undefined) pause.collectAt = heap.collectAt;
  pause.action = action;
  heap.collectAt = 0;
}

function workBetweenCommands(): void {
  const { action } = pause;
  pause.action = undefined;
  if (action !== undefined) heap.collectAt = pause.collectAt;
  if (heap.top >= heap.collectAt) collectTokenLists();
  action?.();
}

/** V8 optimises WebAssembly only between calls, so the loop returns now and then. */
const COMMANDS_AT_A_TIME = 1000;

function runSomeCommands(): void {
  for (let i = 0; i < COMMANDS_AT_A_TIME && control.ending === undefined; i++) {
    if (heap.top >= heap.collectAt) workBetweenCommands();
    getXToken();
    executeCurrent();
  }
}

export function runMainLoop(): void {
  while (control.ending === undefined) runSomeCommands();
}

export function traceLocalControl(message: string): void {
  print(`local control level ${control.localLevel}: ${message}`);
  printOnNewLine("");
}

/** Runs commands until `endLocalControl` or the end of the job. */
export function runLocalControl(): void {
  const { status } = scanner;
  const outerLevel = control.localLevel++;
  scanner.status = Scanning.Nothing;
  if (values[Int.TracingNesting] > 2) traceLocalControl("entering local control");
  while (control.localLevel > outerLevel && control.ending === undefined) {
    getXToken();
    executeCurrent();
  }
  const cause = control.ending === undefined ? "level change" : "triggering";
  if (values[Int.TracingNesting] > 2) traceLocalControl(`leaving local control due to ${cause}`);
  scanner.status = status;
}

export function endLocalControl(): void {
  if (control.localLevel > 0) control.localLevel--;
  else traceLocalControl("redundant end local control");
}

onExecute(Cmd.IgnoreSpaces, Modes.Any, (skipping) => {
  if (skipping === Skipping.Spaces) getNonBlank();
  else takePrimitiveMeaning();
  executeCurrent();
});

onRead(Cmd.IgnoreSpaces, (skipping, wanted) => {
  if (skipping === Skipping.Spaces) return reportUnreadable(wanted);
  takePrimitiveMeaning();
  return scanQuantity(wanted);
});

onExecute(
  Cmd.Extension,
  Modes.Any,
  () => {
    if (values[Int.TracingNesting] > 2) traceLocalControl("leaving token scanner");
    endLocalControl();
  },
  Extension.EndLocalControl,
);
