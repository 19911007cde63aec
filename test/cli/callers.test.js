// Each command line runs under LuaTeX and under Quoin, and everything that a caller can see must agree.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { commandPath, workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";

const report = String.raw`\message{[\jobname, \the\interactionmode, \the\outputmode, \the\day, \the\time]}`;
const FILES = {
  "job.tex": `${report}Text.\\bye\n`,
  "my job.v2.txt": `${report}\\bye\n`,
  "wrong.tex": "Text.\n\\undefined more\\bye\n",
  "files.tex": String.raw`\immediate\openout3=own.txt \immediate\write3{x}\immediate\closeout3 \input own.txt \bye`,
  "pipe.tex": String.raw`\input "|echo piped" \immediate\openout3="|cat >own.txt" \immediate\write3{x}\bye`,
  "search.tex": String.raw`\catcode123=1 \catcode125=2
    \directlua{texio.write_nl(kpse.var_value("progname") .. tostring(kpse.var_value("MINE")))}\end`,
  "script.lua": "print(arg[1]) error('stop')",
};

const COMMAND_LINES = [
  "mkdir out; $TEX -recorder -output-directory out -jobname=other -synctex=1 files",
  "mkdir out files.pdf; TEXMFOUTPUT=out $TEX -recorder files",
  "$TEX -jobname='a b' job; $TEX -jobname='\"c d\"' -synctex=2 job",
  "$TEX 'my job.v2.txt'; $TEX 'my\"job'",
  "$TEX wrong; $TEX -interaction=batchmode -jobname=quiet wrong",
  "$TEX -halt-on-error -file-line-error wrong",
  "$TEX -interaction=scrollmode absent",
  "$TEX -output-format=dvi -output-comment=mine -bogus -ini=1 job; cksum job.dvi",
  "TZ=JST-9 $TEX job; TZ=JST-9 $TEX -utc job",
  "$TEX -cnf-line=MINE=1 -cnf-line=lacking -ini search; $TEX -progname=luatex -ini '&luatex' search",
  "$TEX; echo job | $TEX",
  "$TEX /dev/stdin <job.tex",
  "$TEX -shell-escape -recorder pipe",
  "$TEX -shell-restricted -shell-escape -interaction=nonstopmode pipe",
  "$TEX script.lua argument",
];

function outcome(context, program, commandLine) {
  const space = workspace(context, FILES);
  const environment = { TEX: program, SOURCE_DATE_EPOCH: "1700000000" };
  const { status, output } = space.runProgram("sh", ["-c", commandLine], environment);
  const files = readdirSync(space.folder, { recursive: true })
    .filter((name) => !(name in FILES))
    .sort()
    .map((name) => `== ${name}\n${/\.(log|fls|txt)$/.test(name) ? space.read(name) : ""}`);
  return [status, output, ...files]
    .join("\n")
    .replaceAll(space.folder, ".")
    .replace(/^(Building the|Waiting for another) .*\n/gm, "")
    .replace(
      /\(TeX Live [^)]*\)|\(format=.*?\)|\d+ bytes|\/\S*\.fmt|(luatex|quointex)(?=: )|PDF statistics.*?\n\n/gs,
      "",
    );
}

for (const commandLine of COMMAND_LINES) {
  test(commandLine, needsTexLive("luatex"), (context) => {
    assert.equal(outcome(context, commandPath("quointex"), commandLine), outcome(context, "luatex", commandLine));
  });
}

test("a full disk ends the run with its cause and status 1", needsTexLive(), (context) => {
  for (const preparation of ["ln -s /dev/full job.pdf", "ln -s /dev/full job.log", "exec >/dev/full"]) {
    const space = workspace(context, FILES);
    const { status, output } = space.runProgram("sh", ["-c", `${preparation}; ${commandPath("quointex")} job`]);
    assert.equal(status, 1);
    assert.doesNotMatch(output, /^\s+at /m);
    assert.match(output || String(space.read("job.log")), /no space left on device/i);
  }
});

test("Ctrl-C shows where an endless loop is, and leaves a whole log and no PDF", needsTexLive(), async (context) => {
  const space = workspace(context, {
    "job.tex": "Text.\\vfill\\eject\n\\def\\again{\\again}\\message{looping}\\again\n",
  });
  const child = spawn(commandPath("quointex"), ["job"], { cwd: space.folder, timeout: 100_000, killSignal: "SIGKILL" });
  child.stdout.on("data", (text) => !child.killed && text.includes("looping") && child.kill("SIGINT"));
  assert.deepEqual(await once(child, "close"), [1, null]);
  assert.match(String(space.read("job.log")), /! Interruption\..*l\.2 .*no output PDF file produced/s);
  assert.deepEqual(readdirSync(space.folder).sort(), ["job.log", "job.tex"]);
});
