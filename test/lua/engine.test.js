// What conformance cases cannot record: formats, the compiler, and the names that LuaTeX 1.15 no longer has.
import assert from "node:assert/strict";
import { test } from "node:test";
import { commandPath, workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";
import { makePng } from "../support/sample-images.js";

const BRACES = String.raw`\catcode123=1 \catcode125=2 `;

test("a format keeps bytecode registers and chunk names", (context) => {
  const space = workspace(context, {
    "kept.tex": String.raw`${BRACES}\directlua{tex.enableprimitives("", tex.extraprimitives())
      lua.bytecode[3] = function(slot) texio.write("<register " .. slot .. ">") end lua.name[2] = "=second"}\dump`,
    "job.tex": String.raw`\luabytecode3 \directlua2{error("named")}\end`,
  });
  assert.equal(space.run(["--ini", "kept"]).status, 0);
  assert.match(space.run(["--fmt=kept", "job"]).output, /<register 3>second:1: named/);
});

test("--luaconly stores a dump that runs, and reports a syntax error", (context) => {
  const space = workspace(context, { "good.lua": "print(6 * 7)", "bad.lua": "x = = 1" });
  const run = (...args) => space.runProgram(commandPath("quointex"), args);
  assert.equal(run("--luaconly", "-s", "-o", "good.luc", "good.lua").status, 0);
  assert.deepEqual(run("good.luc"), { status: 0, output: "42\n" });
  assert.deepEqual(run("--luaconly", "-p", "bad.lua"), {
    status: 1,
    output: "quointex: bad.lua:1: unexpected symbol near '='\n",
  });
});

test("a start-up script names the job and the sizes, or says why it cannot run", (context) => {
  const space = workspace(context, {
    "start.lua": `kpse.set_program_name("luatex")
      texconfig.jobname, texconfig.stack_size, texconfig.trace_file_names = "job", 1234, false`,
    "broken.lua": "error('stop here')",
    "job.tex": String.raw`${BRACES}\directlua{texio.write_nl(status.stack_size .. "/" .. status.kpse_used)}\end`,
  });
  const { output } = space.run(["--ini", "--lua=start.lua"]);
  assert.match(output, /^1234\/0$/m);
  assert.doesNotMatch(output, /job\.tex/);
  assert.deepEqual(space.run(["--lua=broken.lua"]), { status: 1, output: "broken.lua:1: stop here\n" });
  assert.deepEqual(space.run(["--lua=none.lua"]), { status: 1, output: "Configuration file none.lua not found\n" });
});

const OLD_NAMES = {
  "pdffontname(1)": String.raw`\pdffeedback fontname\tenrm`,
  "pdffontobjnum(1)": String.raw`\pdffeedback fontobjnum\tenrm`,
  "pdffontsize(1)": String.raw`\pdffeedback fontsize\tenrm`,
  "pdfpageref(1)": String.raw`\pdffeedback pageref 1`,
  "pdfxformname(tex.pdflastxform)": String.raw`\pdffeedback xformname\lastsavedboxresourceindex`,
  pdflastobj: String.raw`\pdffeedback lastobj`,
  pdflastannot: String.raw`\pdffeedback lastannot`,
  pdflastlink: String.raw`\pdffeedback lastlink`,
  pdflastximage: String.raw`\the\lastsavedimageresourceindex`,
  pdflastximagepages: String.raw`\the\lastsavedimageresourcepages`,
  pdflastximagecolordepth: "8",
  pdflastxpos: String.raw`\the\lastxpos`,
  pdflastypos: String.raw`\the\lastypos`,
  pdfrandomseed: "5",
  pdfpageattr: "/A 1",
  pdfpagesattr: String.raw`\the\pdfvariable pagesattr`,
  pdfpageresources: "/C 3",
  pdfpkmode: "mode",
  "getlinenumber()": "110",
};

test("the names of LuaTeX 0.9x agree with today's primitives", needsTexLive(), (context) => {
  const checks = Object.entries(OLD_NAMES).map(
    ([name, value]) => String.raw`\message{<\directlua{tex.write(tex.${name})}=${value}>}`,
  );
  const document = String.raw`\setrandomseed5 \saveimageresource{image.png}\setbox0\hbox{a}\saveboxresource0
    \pdfextension obj{1}\pdfvariable pageattr{/A 1}\pdfvariable pageresources{/C 3}\pdfvariable pkmode{mode}
    \shipout\hbox{\savepos\pdfextension annot{}\pdfextension startlink user{}a\pdfextension endlink}
    \directlua{tex.pdfpagesattr = "/B 2" tex.setlinenumber(100) tex.setlinenumber(10, true)}${checks.join("")}
    \setrandomseed5 \edef\first{\normaldeviate}\setrandomseed5 \message{<\directlua{tex.write(tex.pdfnormaldeviate)}=\first>}\end`;
  const { status, output } = workspace(context, { "job.tex": document, "image.png": makePng({}) }).run(["job"]);
  const pairs = [...output.matchAll(/<([^<=>]+)=([^<=>]+)>/g)];
  assert.equal(status, 0, output);
  assert.equal(pairs.length, checks.length + 1, output);
  for (const [, old, present] of pairs) assert.equal(old, present, output);
});
