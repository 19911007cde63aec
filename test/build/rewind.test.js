// A warm or rewound engine must write the same bytes as a fresh one.
import assert from "node:assert/strict";
import { test } from "node:test";
import { commandPath } from "../support/command.js";
import { buildAll, compareWithFresh, EXPLAINED, FIXED_TIME, options, withPreamble } from "./rewinding.js";
import { background, project, until } from "./support.js";

const VANDAL = String.raw`\directlua{
  leftover = true string.rep = nil os.setenv("LEFTOVER", "yes") debug.setmetatable(0, {__index = {}})
  callback.register("pre_linebreak_filter", function() return true end)
  lang.clear_patterns(lang.new(0)) lang.patterns(lang.new(0), "a1 e1") io.open("left.open", "w"):write("x")
}\fontdimen2\tenrm=20pt \efcode\tenrm 97=5 \font\big=cmr10 at 30pt \catcode 122=13 \global\count9=7 \big text\par`;
const WITNESS = String.raw`\hsize=4cm \showboxdepth9 \showboxbreadth999 \tracingoutput1
\directlua{tex.print(tostring(leftover), string.rep("ab", 3), tostring(os.getenv("LEFTOVER")), tostring({}), font.max())}
An anticipated extraordinary hyphenation, $\sqrt{x^2}$, \the\count9. \bye`;

test("no document leaves a trace in the next", options, (context) => {
  const space = project(context, {
    "1.tex": `${VANDAL}\\bye`,
    "2.tex": WITNESS,
    "3.tex": `${VANDAL}\\eject\\hbox{$\\input missing \\bye`,
    "4.tex": WITNESS,
  });
  assert.match(compareWithFresh(space), /^(?=.*pass 4 ended).*3 built, 1 failed/s);
});

test("a second pass starts after the preamble, with all its state", options, (context) => {
  const preamble = String.raw`\immediate\openout3=\jobname.early \immediate\write3{one}\shipout\hbox{title}\directlua{
    local count, fixed = 0, "old" function bump() count = count + 1 return count .. fixed end
    words = string.gmatch("a b c", "[a-c]") list = {1, 2, 3, x = 1, y = 2, [2.5] = 3}
    notes = io.open(tex.jobname .. ".notes", "w") notes:write("one") math.randomseed(1)}`;
  const body = String.raw`\immediate\write3{two}\directlua{
    for key, value in pairs(list) do tex.print(key .. "=" .. value) end
    tex.print(bump(), words(), math.random(1000)) notes:write("two") notes:close()
    list.x = nil list.z = 1 list[2.5] = nil table.remove(list, 1) setmetatable(list, {__pairs = error})
    debug.setupvalue(bump, 2, "new")}`;
  assert.match(compareWithFresh(project(context, { "a.tex": withPreamble(preamble, body) })), /resumed at line 6/);
});

test("a preamble that cannot be skipped is read again", options, (context) => {
  const space = project(context, {
    "auxiliary.tex": withPreamble(String.raw`\openin1=\jobname.aux \edef\seen{\ifeof1 no\else yes\fi}`, "\\seen"),
    "appends.tex": withPreamble(String.raw`\directlua{local f = io.open("runs", "a") f:write("x") f:close()}`, "a"),
    "coroutine.tex": withPreamble(
      String.raw`\directlua{step = coroutine.wrap(function() for i = 1, 9 do coroutine.yield(i) end end) step()}`,
      String.raw`\directlua{tex.print(step())}`,
    ),
    "listing.tex": withPreamble(
      String.raw`\directlua{size = lfs.attributes("listing.aux", "size")}`,
      "\\directlua{tex.print(size or 0)}",
    ),
  });
  assert.doesNotMatch(compareWithFresh(space), /resumed/);
});

test("a checkpoint keeps no garbage alive", options, (context) => {
  const preamble = String.raw`\directlua{held = {{}, {}} weak = setmetatable({held[1], [held[2]] = 1}, {__mode = "kv"})}`;
  const body = String.raw`\directlua{held = nil}\directlua{collectgarbage() texio.write_nl("left: " .. type((next(weak))))}x`;
  const space = project(context, { "a.tex": withPreamble(preamble, body) });
  assert.match(buildAll(space, EXPLAINED).files["a.log"], /^left: nil/m);
});

test("LaTeX with HarfBuzz resumes too, also from another document's preamble", options, (context) => {
  const source = String.raw`\documentclass{article}\usepackage{fontspec,microtype}
\setmainfont{texgyrepagella-regular.otf}[Renderer=HarfBuzz]\setbox0\hbox{\normalfont office}

\begin{document}
\section{Affluent}\label{a}Difficult, see \ref{a}.\end{document}`;
  const space = project(context, { "a.tex": source, "b and c.tex": source.replace("Difficult", "\\jobname") });
  // The first run may fill luaotfload's caches, and says so in the log.
  space.run(["a"], {}, "quoinlatex");
  assert.match(compareWithFresh(space), /resumed at line 4 of .*a.tex/);
});

test("watch goes on from shortly before an edit", options, async (context) => {
  const text = (ending) => `${"Some words that fill a paragraph of their own.\n\n".repeat(1500)}${ending}\n\\bye\n`;
  const space = project(context, { "book.tex": text("first") });
  const env = { ...process.env, ...EXPLAINED };
  const watch = background(context, commandPath("quoin"), ["watch", "book"], { cwd: space.folder, env });
  await until(() => /built/.test(watch.output));
  space.write("book.tex", text("second"));
  await until(() => /built.*built/s.test(watch.output));
  assert.match(watch.output, /resumed at line \d{4}/);
  watch.child.kill("SIGINT");
  await watch.ended;
  const rewound = space.read("book.pdf").toString("latin1");
  assert.equal(buildAll(space, { ...FIXED_TIME, QUOIN_FRESH_ENGINES: "1" }).files["book.pdf"], rewound);
});
