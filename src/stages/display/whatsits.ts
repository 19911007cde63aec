/** The lines that describe whatsits (§1356). */
import { frontEnd } from "../../core/front-end.js";
import {
  ColorStack,
  FileWhatsit,
  LateLua,
  LinkState,
  Literal,
  type NodeId,
  type Payload,
  PdfAction,
  PdfArea,
  payloadOf,
  subtype,
  UserWhatsit,
  WhatsitType,
} from "../../core/nodes/index.js";
import { print, printEscaped, printInt, printText } from "../../core/print.js";
import { type Place, printLabelledInt, printMark, printSize } from "./parts.js";

type Describer = (node: NodeId, payload: Payload, place: Place) => void;

const LITERAL_MODES = ["origin", "page", "direct", "raw"];
const COLOR_COMMANDS = [" set ", " push ", " pop", " current"];
const DESTINATION_TYPES = ["xyz", "fit", "fith", "fitv", "fitb", "fitbh", "fitbv", "fitr"];

const enum ActionType {
  Page,
  Goto,
  Thread,
  User,
}

function printStream(name: string, node: NodeId): void {
  const stream = FileWhatsit.stream[node];
  printEscaped(name);
  printText(stream < 16 ? String(stream) : stream === 16 ? "*" : "-");
}

function printFileName({ area = "", name = "", ext = "" }: Payload): void {
  const path = `${area}${name}${ext}`.replaceAll('"', "");
  printText(path.includes(" ") ? `"${path}"` : path);
}

function printOptionalMark(label: string, contents: unknown): void {
  if (contents === undefined) return;
  print(label);
  printMark(contents);
}

/** ` name{…}` or ` num…`; the number is the payload's if it has one. */
function printIdentifier(isNamed: boolean, identifier: unknown, number: number): void {
  if (isNamed) printOptionalMark(" name", identifier ?? "");
  else printLabelledInt(" num", typeof identifier === "number" ? identifier : number);
}

/** Tokens, or the number by which Lua's registry knows the contents. */
function printLuaContents(kind: number, data: unknown, referenceNames: readonly string[]): void {
  if (kind === 0) printMark(data);
  else if (kind > referenceNames.length) print(" <invalid data>");
  else {
    printLabelledInt(` <${referenceNames[kind - 1]} reference `, typeof data === "number" ? data : 0);
    print(">");
  }
}

function describeAction(action: NodeId): void {
  const { data, file, struct_id: structure, action_id: identifier } = payloadOf(action);
  const type: ActionType = PdfAction.actionType[action];
  const named = PdfAction.isNamed[action];
  print(" action");
  if (type === ActionType.User) {
    printOptionalMark(" user", data ?? "");
    return;
  }
  printOptionalMark(" file", file);
  if (structure !== undefined || PdfAction.structureId[action] !== 0) {
    print(" struct");
    if (file !== undefined) printMark(structure);
    else printIdentifier((named & 2) !== 0, structure, PdfAction.structureId[action]);
  }
  if (type === ActionType.Page) {
    printLabelledInt(" page", typeof identifier === "number" ? identifier : PdfAction.id[action]);
    printMark(data);
  } else {
    print(type === ActionType.Goto ? " goto" : " thread");
    printIdentifier((named & 1) !== 0, identifier, PdfAction.id[action]);
  }
}

function describeDestination(node: NodeId, payload: Payload): void {
  const type = DESTINATION_TYPES[PdfArea.destinationType[node]] ?? "unknown!";
  printEscaped("pdfdest");
  printIdentifier(PdfArea.isNamed[node] > 0, payload.dest_id, PdfArea.id[node]);
  printText(" ");
  print(type);
  if (type === "fitr") printSize(node, true);
  else if (type === "xyz" && PdfArea.zoom[node] !== 0) printLabelledInt(" zoom", PdfArea.zoom[node]);
}

function describeThread(node: NodeId, payload: Payload): void {
  printEscaped(subtype[node] === WhatsitType.PdfThread ? "pdfthread" : "pdfstartthread");
  printSize(node, true);
  printOptionalMark(" attr", payload.thread_attr);
  printIdentifier(PdfArea.isNamed[node] > 0, payload.thread_id, PdfArea.id[node]);
}

function describeUserWhatsit(node: NodeId, { value }: Payload, place: Place): void {
  const type = String.fromCharCode(UserWhatsit.valueType[node]);
  printEscaped("whatsit");
  printText(`${UserWhatsit.id[node]}=`);
  if (type === "a") print("<>");
  else if (type === "s") printText(`"${value ?? ""}"`);
  else if (type === "t") printMark(value);
  else if (type === "n") {
    print("[");
    place.showList(UserWhatsit.list[node], place.prefix);
    print("]");
  } else printInt(UserWhatsit.number[node]);
}

const named =
  (name: string): Describer =>
  () =>
    printEscaped(name);

const withData =
  (name: string): Describer =>
  (_, { data }) => {
    printEscaped(name);
    printMark(data);
  };

const DESCRIBERS: Readonly<Partial<Record<number, Describer>>> = {
  [WhatsitType.Open](node, payload) {
    printStream("openout", node);
    printText("=");
    printFileName(payload);
  },
  [WhatsitType.Write](node, { data }) {
    printStream("write", node);
    printMark(data);
  },
  [WhatsitType.Close]: (node) => printStream("closeout", node),
  [WhatsitType.Special]: withData("special"),
  [WhatsitType.SavePos]: named("savepos"),
  [WhatsitType.LateLua](node, { data }) {
    printEscaped("latelua");
    printInt(LateLua.register[node]);
    printLuaContents(LateLua.kind[node], data, ["function", "functioncall"]);
  },
  [WhatsitType.UserDefined]: describeUserWhatsit,
  [WhatsitType.PdfLiteral](node, { data }) {
    printEscaped(`pdfliteral ${LITERAL_MODES[Literal.mode[node]] ?? "<invalid mode>"}`);
    printLuaContents(Literal.kind[node], data, ["lua data"]);
  },
  [WhatsitType.PdfRefObj](node) {
    printEscaped(`pdfrefobj${frontEnd.describePdfObject(PdfArea.objectNumber[node])}`);
  },
  [WhatsitType.PdfAnnot](node, { data }) {
    printEscaped("pdfannot");
    printSize(node, true);
    printMark(data);
  },
  [WhatsitType.PdfStartLink](node, payload) {
    printEscaped("pdfstartlink");
    printSize(node, true);
    printOptionalMark(" attr", payload.link_attr);
    describeAction(PdfArea.action[node]);
  },
  [WhatsitType.PdfEndLink]: named("pdfendlink"),
  [WhatsitType.PdfDest]: describeDestination,
  [WhatsitType.PdfThread]: describeThread,
  [WhatsitType.PdfStartThread]: describeThread,
  [WhatsitType.PdfEndThread]: named("pdfendthread"),
  [WhatsitType.PdfColorStack](node, { data }) {
    const command = ColorStack.command[node];
    printEscaped("pdfcolorstack ");
    printInt(ColorStack.stack[node]);
    print(COLOR_COMMANDS[command] ?? "");
    if (command <= 1) printMark(data);
  },
  [WhatsitType.PdfSetMatrix]: withData("pdfsetmatrix"),
  [WhatsitType.PdfSave]: named("pdfsave"),
  [WhatsitType.PdfRestore]: named("pdfrestore"),
  [WhatsitType.PdfLinkState](node) {
    printEscaped("pdflinkstate ");
    printInt(LinkState.value[node]);
  },
};

export function describeWhatsit(node: NodeId, place: Place): void {
  DESCRIBERS[subtype[node]]?.(node, payloadOf(node), place);
}
