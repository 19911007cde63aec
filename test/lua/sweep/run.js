// Calls every library function with wrong arguments, and prints each failure that is no error of Lua's or TeX's:
// run.js CALLS [FILTER]. It runs the engine in its own process, so that it can go on after a fatal error.
import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import "#src/lua/engine/primitives.js";
import { errorHandlers, RunEnded } from "#src/core/errors.js";
import { identity } from "#src/core/version.js";
import { setProgramName } from "#src/files/index.js";
import { ensureLua } from "#src/lua/engine/state.js";
import { all, LuaError, lua, protectedCall } from "#src/lua/runtime/api.js";
import { loadFile } from "#src/lua/runtime/index.js";
import { pen } from "#src/stages/shipout/frame.js";
import { Interaction } from "#src/tex/input/stop.js";
import { nest, popNest } from "#src/tex/nest.js";
import { runEngine } from "#src/tex/run.js";
import { Random } from "../../../conformance/support/random.js";

const [calls, filter = ""] = process.argv.slice(2);
const report = (line) => writeSync(1, `\n@@ ${line}\n`);
const listOf = (table) => Array.from({ length: table.length() }, (_, i) => table.getInteger(i + 1));
const make = (maker) => all(protectedCall(maker, []))[0];

function endRun() {
  throw new RunEnded(false);
}

function failureOf(callee, args) {
  try {
    const result = protectedCall(callee, args);
    const isWrong = result instanceof LuaError && /undefined(?! language)|\[object|ERR_[A-Z]/.test(result.value);
    return isWrong ? result.value : undefined;
  } catch (error) {
    // What was abandoned must not hold up the next call.
    pen.level = -1;
    while (nest.depth > 0) popNest();
    return error instanceof RunEnded ? undefined : `${error.stack ?? error}`.split("\n", 3).join(" ");
  }
}

function sweep(subject, makers) {
  const [name, callee, object] = [1, 2, 3].map((i) => subject.getInteger(i));
  if (!new RegExp(filter).test(name)) return;
  report(`calling ${name} at ${Math.round(performance.now())} ms`);
  const random = new Random(1);
  const failures = new Set();
  for (let call = -1; call < makers.length + (name.startsWith("field") ? 0 : Number(calls)); call++) {
    const several = () => Array.from({ length: random.integer(2, 6) }, () => random.integer(0, makers.length - 1));
    const chosen = call < 0 ? [] : call < makers.length ? [call] : several();
    const failure = failureOf(callee, [...(object ? [make(object)] : []), ...chosen.map((i) => make(makers[i]))]);
    if (failure === undefined || failures.has(failure.slice(-60))) continue;
    failures.add(failure.slice(-60));
    report(`FAILED ${name} with makers ${chosen.map((i) => i + 1)}: ${failure}`);
  }
}

identity.engine = "LuaHBTeX";
setProgramName("luatex", "luahbtex");
runEngine({
  firstLine: "\\relax",
  isInitex: true,
  interaction: Interaction.Batch,
  parameters: new Map(),
  onReady() {
    ensureLua();
    const result = protectedCall(loadFile(fileURLToPath(new URL("subjects.lua", import.meta.url))), []);
    if (result instanceof LuaError) throw new Error(result.value);
    Object.assign(errorHandlers, { begin() {}, finish() {}, warn() {}, fatal: endRun, capacity: endRun });
    const makers = listOf(lua.globals.getString("makers"));
    for (const subject of listOf(lua.globals.getString("subjects"))) sweep(subject, makers);
    report("finished");
    process.exit(0);
  },
});
