/** What the modules know about the program that runs them. */
import { fromText } from "../../core/bytes.js";
import { cacheFolder, isInputAllowed, isOutputAllowed, outputDirectory, shellEscape } from "../../files/index.js";

export const host = {
  /** Whether `kpse` has a program name. A script must give it one first. */
  isSearchReady: false,
  /** Whether `openin_any` and `openout_any` apply, as they do while a document runs. */
  checksNames: false,
  /** The working folder at the start of the job. */
  jobFolder: "",
  /** What `os.tmpname` and `os.tmpdir` made, which the document may use wherever it lies. */
  temporaryPaths: [] as string[],
  exit: (status: number, _closesState: boolean): never => process.exit(status),
};

/** `path` without a leading folder that belongs to this job. */
function withinOwnFolder(path: string): string {
  if (host.temporaryPaths.includes(path) || /^\/dev\/(null|stdout|stderr)$/.test(path)) return "temporary";
  // The rest of the cache holds JavaScript, which would be a way around `shell_escape`.
  const folders = [...host.temporaryPaths, outputDirectory(), host.jobFolder, `${cacheFolder()}/texmf-var`];
  const folder = folders.find((each) => each && path.startsWith(`${each.replace(/\/+$/, "")}/`));
  return folder === undefined ? path : path.slice(folder.length).replace(/^\/+/, "");
}

/** Whether Lua may use a file. A document that may run any command has nothing to be kept from. */
export function mayAccess(name: string, isWriting: boolean): boolean {
  if (!host.checksNames || shellEscape() === "enabled") return true;
  // After `lfs.chdir`, a relative name can lie anywhere.
  const folder = fromText(process.cwd());
  const path = folder === host.jobFolder || name.startsWith("/") ? name : `${folder}/${name}`;
  const isAllowed = isWriting ? isOutputAllowed : isInputAllowed;
  return isAllowed(path, true) || isAllowed(withinOwnFolder(path), true) || isAllowed(path);
}
