import assert from "node:assert/strict";
import { test } from "node:test";
import { commandPath, workspace } from "../support/command.js";

test("a script starts TeX, which reads what the format's \\everyjob names", (context) => {
  const { run, runProgram, read } = workspace(context, {
    "own.tex": String.raw`\catcode123=1 \catcode125=2 \count7=42 \everyjob{\input ./page }\dump`,
    "page.tex": String.raw`\message{<\the\count7 \directlua{tex.write(greeting)}>}\shipout\hbox{}\end`,
    "start.lua": `greeting = "hello" print(pcall(tex.run)) print(tex.initialize("own.fmt"))
      tex.run() print(" ran") tex.finish() print("unreached")`,
    "missing.lua": 'print(tex.initialize("nonesuch.fmt"))',
  });
  assert.equal(run(["--ini", "own.tex"]).status, 0);
  const { status, output } = runProgram(commandPath("quoinlua"), ["start.lua"]);
  assert.equal(status, 0, output);
  assert.match(output, /not been initialized.*true.*<42hello>.* ran.*Output written on page.dvi \(1 page/s);
  assert.doesNotMatch(output, /unreached/);
  assert.match(read("page.log").toString(), /<42hello>/);
  assert.match(runProgram(commandPath("quoinlua"), ["missing.lua"]).output, /can't find the format.*false/s);
});

test("lfs.lock keeps another run from the same bytes, until they are unlocked or the file is closed", (context) => {
  const { runProgram } = workspace(context, {
    "data.txt": "0123456789",
    "other.lua": `local file = io.open("data.txt", "r+")
      for start = 0, 8, 4 do io.write(lfs.lock(file, "w", start, 1) and "w" or lfs.lock(file, "r", start, 1) and "r" or "-") end`,
    "holder.lua": `local file = io.open("data.txt", "r+")
      local function other() os.spawn { arg[1], "other.lua" } io.write(" ") end
      assert(lfs.lock(file, "w", 0, 6)) assert(lfs.lock(file, "r", 6)) other()
      assert(lfs.unlock(file, 3, 2)) other()
      file:close() other()
      print(lfs.lock(io.open("data.txt"), "w"))`,
  });
  const { output } = runProgram(commandPath("quoinlua"), ["holder.lua", commandPath("quoinlua")]);
  assert.equal(output, "--r -wr www nil\tBad file descriptor\n");
});

test("status counts the bytes of a DVI file", (context) => {
  const { run } = workspace(context, {
    "job.tex": String.raw`\catcode123=1 \catcode125=2 \shipout\hbox{\special{\romannumeral2000000}}
      \directlua{texio.write_nl("bytes " .. status.dvi_gone + status.dvi_ptr)}\end`,
  });
  assert.match(run(["--ini", "job.tex"]).output, /bytes 2[01]\d\d\b/);
});
