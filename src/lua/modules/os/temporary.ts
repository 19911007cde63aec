import { closeSync, mkdtempSync, openSync } from "node:fs";
import { fromText, toPath, toText } from "../../../core/bytes.js";
import { confinement } from "../../../files/index.js";
import { all, type LuaResult, type LuaValue, optionalString, runtimeError } from "../../runtime/api.js";
import { host } from "../host.js";
import { attempt, permittedPath } from "../system-errors.js";

export function temporaryName(): string {
  return `${confinement.scratch ?? "/tmp"}/lua_${Math.random().toString(36).slice(2, 8).padEnd(6, "0")}`;
}

export function makeTemporaryFile(): string {
  const name = temporaryName();
  try {
    closeSync(openSync(toPath(name), "wx", 0o600));
  } catch {
    throw runtimeError("unable to generate a unique filename");
  }
  host.temporaryPaths.push(name);
  return name;
}

export function makeTemporaryFolder(given: LuaValue): LuaResult {
  const template = optionalString(given, 1, "luatex.XXXXXX");
  if (!template.endsWith("XXXXXX")) return [undefined, "Invalid argument to os.tmpdir()"];
  const result = attempt(() => {
    if (!/^\/tmp\/[^/]*$/.test(template)) permittedPath(template, true);
    const folder = fromText(mkdtempSync(toText(template.slice(0, -6))));
    host.temporaryPaths.push(folder);
    return folder;
  });
  return all(result).slice(0, 2);
}
