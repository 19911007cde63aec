/** What a link, an outline item or the opening of the document does. */
import type { ByteString } from "../../core/bytes.js";
import { type NodeId, PdfAction, payloadOf } from "../../core/nodes/index.js";
import { reference, userString } from "../syntax.js";
import { dictionary, entries } from "./notation.js";
import { objectFor, pageObjectOf } from "./objects.js";
import { backendError, type Identifier, optionalTextOf, pdfDocument, textOf } from "./state.js";

export const enum ActionType {
  Page,
  GoTo,
  Thread,
  User,
}

export const enum WindowChoice {
  Unset,
  New,
  Same,
}

/** Bits of an action node's `isNamed`. */
export const enum Named {
  Target = 1,
  Structure = 2,
}

export interface Action {
  readonly type: ActionType;
  readonly target: Identifier;
  readonly structure: Identifier;
  readonly file: ByteString | undefined;
  readonly window: WindowChoice;
  readonly data: ByteString;
}

export function actionOf(node: NodeId): Action {
  const payload = payloadOf(node);
  const named = PdfAction.isNamed[node];
  return {
    type: PdfAction.actionType[node],
    target: named & Named.Target ? textOf(payload.action_id) : PdfAction.id[node],
    structure: named & Named.Structure ? textOf(payload.struct_id) : PdfAction.structureId[node],
    file: optionalTextOf(payload.file),
    window: PdfAction.newWindow[node],
    data: textOf(payload.data),
  };
}

function targetEntries({ type, target, file, data }: Action): ByteString {
  const isLocal = file === undefined;
  if (type === ActionType.Page) {
    return `/S /GoTo /D [ ${isLocal ? reference(pageObjectOf(Number(target))) : Number(target) - 1} ${data} ]`;
  }
  const isThread = type === ActionType.Thread;
  if (isThread && !isLocal) return "/S /Thread";
  const kind = isThread ? "/S /Thread" : isLocal ? "/S /GoTo" : "/S /GoToR";
  const table = isThread ? pdfDocument.threads : pdfDocument.destinations;
  const number = isLocal ? objectFor(table, target, isThread ? "thread" : "dest") : 0;
  if (typeof target === "string") return `${kind} /D ${userString(target)}`;
  if (!isLocal) backendError("'goto' option cannot be used with both 'file' and 'num'");
  return `${kind} /D ${reference(number)}`;
}

function structureEntry({ structure, file }: Action): ByteString {
  if (file !== undefined) return `/SD ${structure}`;
  return `/SD ${reference(objectFor(pdfDocument.structureDestinations, structure, "struct dest"))}`;
}

export function actionSource(action: Action): ByteString {
  if (action.type === ActionType.User) return `\n${action.data}\n`;
  const { file, window } = action;
  const windowEntry = window !== WindowChoice.Unset && `/NewWindow ${window === WindowChoice.New}`;
  return dictionary(
    file !== undefined && entries(`/F ${userString(file)}`, windowEntry),
    targetEntries(action),
    action.structure !== 0 && structureEntry(action),
  );
}
