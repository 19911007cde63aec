/** `\openout`, `\write`, `\closeout` and `\immediate` (§1340). */
import type { ByteString } from "../../core/bytes.js";
import { reportError } from "../../core/errors.js";
import { frontEnd } from "../../core/front-end.js";
import { hooks } from "../../core/hooks.js";
import {
  FileWhatsit,
  freeNode,
  type NodeId,
  NodeType,
  newNode,
  payloadOf,
  setPayload,
  subtype,
  WhatsitType,
} from "../../core/nodes/index.js";
import type { OutputFile } from "../../core/output-file.js";
import { endLine, flushTerminal, printer, printOnNewLine, printText, Target } from "../../core/print.js";
import { Cmd, Extension } from "../commands.js";
import { current } from "../current.js";
import { ListOrigin, popFrame, pushToken, pushTokens } from "../input/stack.js";
import { pushNodeText } from "../input/traced-lists.js";
import { appendNode, Mode, nest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import {
  backInput,
  collectBalancedText,
  type FileNameParts,
  getToken,
  getXToken,
  scanBoundedInt,
  scanFileName,
  scanInt,
  scanOptionalEquals,
  scanTokens,
  splitFileName,
} from "../scanning/index.js";
import { controlSequence, Frozen } from "../tokens/control-sequences.js";
import { takeBuilt } from "../tokens/memory.js";
import { tokensToString } from "../tokens/text.js";
import { CLOSE_BRACE_TOKEN, csToken, OPEN_BRACE_TOKEN } from "../tokens/token.js";
import { openOutput, promptForFileName } from "./open.js";

definePrimitives("tex", Cmd.Extension, {
  openout: Extension.OpenOut,
  write: Extension.Write,
  closeout: Extension.CloseOut,
  immediate: Extension.Immediate,
});

const LAST_STREAM = 127;
const LOG_STREAM = 129;
const TERMINAL_STREAM = 131;

const streams = new Map<number, OutputFile>();

export function writeStream(stream: number): OutputFile | undefined {
  return streams.get(stream);
}

export function closeWriteStreams(): void {
  for (const file of streams.values()) file.close();
  streams.clear();
}

function closeStream(stream: number): void {
  streams.get(stream)?.close();
  streams.delete(stream);
}

function openStream(stream: number, { area, name, extension }: FileNameParts): void {
  closeStream(stream);
  let path = area + name + (extension || ".tex");
  for (;;) {
    const announcement = `\n\\openout${stream} = ${path}\n`;
    const file = openOutput(path, stream + 1, () => printer.log?.write(announcement));
    if (file !== undefined) {
      streams.set(stream, file);
      return;
    }
    path = promptForFileName(path, "output file name", ".tex");
  }
}

/** Expands the text of a `\write`, or of a whatsit that is expanded as late as one (§1371). */
export function expandDeferredText(tokens: Int32Array): Int32Array {
  const { list } = nest;
  const { mode } = list;
  const end = csToken(Frozen.EndWrite);
  pushTokens([CLOSE_BRACE_TOKEN, end], ListOrigin.Inserted);
  pushNodeText(tokens, ListOrigin.Write);
  pushToken(OPEN_BRACE_TOKEN, ListOrigin.Inserted);
  list.mode = Mode.None;
  const expanded = takeBuilt(collectBalancedText(true, controlSequence("write")));
  getToken();
  if (current.token !== end) {
    reportError(
      "Unbalanced write command",
      "On this page there's a \\write with fewer real {'s than }'s.",
      "I can't handle that very well; good luck.",
    );
    while (current.token !== end) getToken();
  }
  list.mode = mode;
  popFrame();
  return expanded;
}

function write(stream: number, tokens: Int32Array): void {
  let text = tokensToString(expandDeferredText(tokens));
  const { target } = printer;
  const file = streams.get(stream);
  if (file !== undefined) {
    if (hooks.processOutputBuffer) text = hooks.processOutputBuffer(text) ?? text;
    printer.file = file;
    printer.target = Target.File;
  } else {
    if (stream === LOG_STREAM && target === Target.Both) printer.target = Target.Log;
    printOnNewLine("");
  }
  printText(text);
  endLine();
  if (printer.target & Target.Terminal) flushTerminal();
  printer.target = target;
}

function performWhatsit(whatsit: NodeId): void {
  const stream = FileWhatsit.stream[whatsit];
  const { data, area = "", name = "", ext = "" } = payloadOf(whatsit) as Record<string, ByteString | undefined>;
  if (subtype[whatsit] === WhatsitType.Write) write(stream, (data as Int32Array | undefined) ?? new Int32Array(0));
  else if (subtype[whatsit] === WhatsitType.Close) closeStream(stream);
  else if (stream >= 0 && stream <= LAST_STREAM) openStream(stream, { area, name, extension: ext });
}

frontEnd.performFileWhatsit = performWhatsit;

function scanWhatsit(type: WhatsitType): NodeId {
  const owner = current.cs;
  const whatsit = newNode(NodeType.Whatsit, type);
  const stream = type === WhatsitType.Write ? scanInt() : scanBoundedInt(LAST_STREAM);
  FileWhatsit.stream[whatsit] = stream < 0 ? LOG_STREAM : stream > LAST_STREAM ? TERMINAL_STREAM : stream;
  if (type === WhatsitType.Write) setPayload(whatsit, "data", scanTokens(false, owner));
  else if (type === WhatsitType.Open) {
    scanOptionalEquals();
    const { area, name, extension } = splitFileName(scanFileName());
    setPayload(whatsit, "area", area);
    setPayload(whatsit, "name", name);
    setPayload(whatsit, "ext", extension);
  }
  return whatsit;
}

const extensions: ((isImmediate: boolean) => void)[] = [];

/** Declares a command of `Cmd.Extension` that `\immediate` may precede. */
export function onExtension(which: Extension, handler: (isImmediate: boolean) => void): void {
  extensions[which] = handler;
  onExecute(Cmd.Extension, Modes.Any, () => handler(false), which);
}

// The three have the same numbers as their whatsits.
for (const which of [Extension.OpenOut, Extension.Write, Extension.CloseOut]) {
  onExtension(which, (isImmediate) => {
    const whatsit = scanWhatsit(which as number);
    if (!isImmediate) return appendNode(whatsit);
    performWhatsit(whatsit);
    freeNode(whatsit);
  });
}

onExtension(Extension.Immediate, () => {
  const handler = getXToken() === Cmd.Extension ? extensions[current.chr] : undefined;
  if (handler === undefined) backInput();
  else handler(true);
});
