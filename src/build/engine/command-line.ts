/** The command line, the environment and the clock that a pass sees. */
import { basename, dirname, join } from "node:path";
import { type ByteString, fromText, toText } from "../../core/bytes.js";
import { bundlePath } from "../../core/load-on-demand.js";
import { noteIndividuality, tieToFolder } from "../../core/rewinding.js";
import { engineLua } from "../../lua/engine/state.js";
import { LuaTable, type LuaValue, lua } from "../../lua/runtime/api.js";
import { pdfDocument } from "../../pdf/document/state.js";
import { betweenCommands } from "./between-commands.js";
import type { Observation } from "./observation.js";
import type { PassRequest } from "./protocol.js";

export const mainFileName = ({ source }: PassRequest): ByteString => fromText(`./${basename(source)}`);

const namingWords = (request: PassRequest): ByteString[] => [
  fromText(`--jobname=${request.jobName}`),
  mainFileName(request),
];

/** The engine would take the start of the process for that of the job. */
export function startClock(): void {
  if (!/^\s*[+-]?\d/.test(process.env.SOURCE_DATE_EPOCH ?? "")) pdfDocument.startTime = Math.floor(Date.now() / 1000);
}

/**
 * A format's start-up code scans `arg` for flags, which would make every run depend on its name. So the words that
 * name the document join the table only when it is used later than that.
 */
function completeOnUse(arg: LuaTable, observation: Observation): void {
  const contents = { ...arg };
  const fill = (): void => {
    Object.assign(arg, contents);
    if (observation.isStartingUp) betweenCommands(arg, () => completeOnUse(arg, observation));
    else {
      noteIndividuality("the command line");
      for (const word of namingWords(observation.request)) arg.push(word);
    }
  };
  Object.assign(arg, LuaTable.lazy(fill));
}

/** The same code reads `os.env`, so the folder's name is in there only for whoever asks for it. */
function withholdFolder(observation: Observation): void {
  const environment = (lua.globals.getString("os") as LuaTable).getString("env") as LuaTable;
  if (environment.getString("PWD") === undefined) return;
  const lookUp = (_: LuaValue, name: LuaValue): LuaValue => {
    if (name !== "PWD") return undefined;
    tieToFolder();
    return fromText(observation.request.folder);
  };
  environment.assign({ PWD: undefined }).setMetatable(new LuaTable(undefined, { __index: lookUp }));
}

export function setCommandLine(observation: Observation): void {
  const { request } = observation;
  const program = join(dirname(bundlePath(request.command)), `../bin/${request.command}.cjs`);
  const naming = namingWords(request);
  process.argv = [process.execPath, program, ...request.args, ...naming.map(toText)];
  engineLua.onOpen = () => {
    const arg = lua.globals.getString("arg") as LuaTable;
    for (const _ of naming) arg.setInteger(arg.length(), undefined);
    completeOnUse(arg, observation);
    withholdFolder(observation);
  };
}
