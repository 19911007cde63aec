/** `--luaconly`: checks a Lua file and stores it as a dump, as `texluac` does. */

import { writeFileSync } from "node:fs";
import { type ByteString, toBuffer, toPath } from "../core/bytes.js";
import type { LuaFunction } from "../lua/runtime/api.js";
import { dumpFunction, loadFile, openState } from "../lua/runtime/index.js";

const USAGE = "usage: --luaconly [-o OUTPUT] [-p (parse only)] [-s (strip)] [-v (version)] FILE";

function compile(args: ByteString[]): ByteString | undefined {
  const switches = new Set<string>();
  let destination = "texluac.out";
  while (/^-./.test(args[0] ?? "")) {
    const flag = args.shift() as string;
    if (flag === "--") break;
    if (flag === "-o" && args.length > 0) destination = args.shift() as string;
    else if (/^-[psv]$/.test(flag)) switches.add(flag);
    else return `unrecognized option '${flag}'\n${USAGE}`;
  }
  if (switches.has("-v")) process.stdout.write("Lua 5.3.6\n");
  if (args.length === 0) return switches.has("-v") ? undefined : `no input files given\n${USAGE}`;
  if (args.length > 1 && !switches.has("-p")) return "only one file can be compiled at a time";
  openState();
  const chunks = args.map((name) => loadFile(name === "-" ? undefined : name));
  const problem = chunks.find((chunk) => typeof chunk === "string");
  if (problem !== undefined || switches.has("-p")) return problem;
  try {
    writeFileSync(toPath(destination), toBuffer(dumpFunction(chunks[0] as LuaFunction, switches.has("-s")) as string));
    return undefined;
  } catch {
    return `cannot open ${destination}`;
  }
}

/** Returns the exit status. */
export function runLuaCompiler(command: string, args: readonly ByteString[]): number {
  const problem = compile([...args]);
  if (problem !== undefined) process.stderr.write(toBuffer(`${command}: ${problem}\n`));
  return problem === undefined ? 0 : 1;
}
