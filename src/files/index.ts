/** Finding, permitting and recording files. All names and paths are byte strings. See docs/files.md. */
export {
  borrowCacheFile,
  cacheFolder,
  findCacheFile,
  readCacheFile,
  temporaryNameFor,
  writeAtomically,
  writeCacheFile,
} from "./cache.js";
export { entriesOf, isFolder, isLongFile, isReadableFile, readBytes, statOf } from "./disk.js";
export { isDamagedFontCacheEntry, sealFontCacheEntry } from "./font-cache.js";
export { type FileFormat, guessFormat, isFileFormat } from "./formats.js";
export { findInstallation, hasTexLive } from "./installation.js";
export {
  findInputFile,
  isRecording,
  nameRecorderFile,
  type OutputFile,
  openOutputFile,
  outputDirectory,
  outputPath,
  recordInput,
  recordOutput,
  setOutputDirectory,
  setRecorder,
} from "./job-files.js";
export { withCacheLock } from "./lock.js";
export { confinement, examined, fileObservers, isConfined } from "./observers.js";
export { isInputAllowed, isOutputAllowed } from "./permissions.js";
export {
  applyConfigurationLine,
  currentSearch,
  findFile,
  programName,
  setProgramName,
  variableValue,
} from "./program.js";
export { PathSearch } from "./search.js";
export {
  type CommandResult,
  type CommandVerdict,
  checkCommand,
  runCommand,
  runInShell,
  runProgram,
  type ShellEscape,
  setShellEscape,
  shellEscape,
} from "./shell.js";
