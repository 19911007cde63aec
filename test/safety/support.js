import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { project } from "../build/support.js";
import { commandPath } from "../support/command.js";
import { makePng, makeSamplePdf } from "../support/sample-images.js";

const BRACES = "\\catcode`\\{=1 \\catcode`\\}=2 ";

/** A project with its output folder, beside a folder that is not the project's. */
export function layout(context) {
  const space = project(context, {});
  const at = (...names) => join(space.folder, ...names);
  for (const name of ["job/out", "other", "cache/quoin/texmf-var"]) mkdirSync(at(name), { recursive: true });
  const files = {
    "other/secret.tex": "\\message{LEAKED}\n",
    "other/secret.lua": "return true",
    "other/secret.gz": gzipSync("secret"),
    "other/secret.zip": Buffer.concat([Buffer.from("PK\x05\x06"), Buffer.alloc(18)]),
    "other/secret.png": makePng({}),
    "other/secret.pdf": makeSamplePdf(),
    "other/victim.txt": "intact",
    "job/own.tex": "\\message{OWN}\n",
    "cache/quoin/texmf-var/shared.txt": "shared",
    "cache/quoin/entry": "entry",
  };
  for (const [name, content] of Object.entries(files)) space.write(name, content);
  for (const [name, target] of Object.entries({ door: "", "link.tex": "secret.tex", "out/link.txt": "victim.txt" }))
    symlinkSync(at("other", target), at("job", name));
  symlinkSync(at("other/new.txt"), at("job/out/dangling.txt"));
  /** A test may add to it. */
  const env = { XDG_CACHE_HOME: at("cache"), SECRET_VALUE: "hidden", openin_any: "a", openout_any: "a" };
  function run(flags, source, command = "quointex") {
    space.write("job/main.tex", `${BRACES}${source}\\end`);
    const args = ["--ini", "--interaction=nonstopmode", "--shell-escape", "--output-directory=out", ...flags, "main"];
    return space.runProgram("sh", ["-c", 'cd job && exec "$@"', "sh", commandPath(command), ...args], env);
  }
  /** The names of the Lua expressions that come out true. */
  function succeeding(flags, probes) {
    const lines = Object.entries(probes).map(([name, code]) => {
      return `do local ok, result = pcall(function() return ${code} end) if ok and result then print("\\nYES ${name}") end end`;
    });
    space.write("job/probes.lua", `local other, cache = "${at("other")}", "${at("cache/quoin")}"\n${lines.join("\n")}`);
    const { status, output } = run(flags, '\\directlua{dofile("probes.lua")}', "quoinlatex");
    assert.equal(status, 0, output);
    return [...output.matchAll(/^YES (.*)/gm)].map(([, name]) => name);
  }
  return { ...space, at, env, run, succeeding };
}

export const metapost = (code) =>
  `mplib.new{ini_version = true, find_file = function(name) return name end}:execute(${code}).status == 0`;
