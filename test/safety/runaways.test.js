import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync, gzipSync } from "node:zlib";
import { project } from "../build/support.js";
import { needsTexLive } from "../support/needs.js";
import { makePdf, makePng, pdfStream } from "../support/sample-images.js";

const ENDLESS = {
  "macro-loop": "\\def\\a{\\a}\\a",
  "lua-loop": "\\directlua{while true do end}",
};

/** Each with what its message and hint must say. */
const GROWING = {
  recursion: ["\\def\\a{\\a x}\\a", /input stack size.*stack_size/],
  "doubling-argument": ["\\def\\a#1{\\a{#1#1}}\\a x", /token memory size.*without end/],
  "doubling-box": ["\\setbox0\\hbox{x}\\def\\a{\\setbox0\\hbox{\\copy0\\copy0}\\a}\\a", /node memory.*QUOIN_MAX_NODES/],
  "inputs-itself": ["\\input inputs-itself", /text input levels.*max_in_open/],
  "lua-recursion": ["\\directlua{local function f() return 1 + f() end f()}", /stack overflow.*calls itself/],
  "lua-tables": ["\\directlua{local t = {} while true do t = {t, {}, {}} end}", /MB of memory.*--memory/],
  "lua-string": ["\\directlua{local s = 'x' while true do s = s .. s end}", /not enough memory.*512 MB/],
};

/** With `QUOIN_TEST_FULL_LIMITS`, the limits are the defaults, which takes some gigabytes. */
const isFull = process.env.QUOIN_TEST_FULL_LIMITS !== undefined;

function buildAll(context, sources, flags, env) {
  const files = Object.entries({ ...sources, good: "Good." }).map(([name, text]) => [`${name}.tex`, `${text}\n\\bye`]);
  const space = project(context, Object.fromEntries(files));
  // Building the format must not count against the short timeout.
  assert.equal(space.build("good.tex").status, 0);
  const { status, output } = space.quoin(
    ["build", "--json", "-f", "-j1", ...flags, ...files.map(([name]) => name)],
    env,
  );
  const { documents } = JSON.parse(output);
  assert.deepEqual([status, documents.pop().status], [1, "built"]);
  for (const document of documents) assert.equal(document.status, "failed");
  return documents.map(({ diagnostics: [{ message, hint }], seconds }) => {
    context.diagnostic(`${seconds} s: ${message}`);
    return `${message} ${hint}`;
  });
}

test("a document that never ends is stopped, and the next is built", needsTexLive(), (context) => {
  for (const text of buildAll(context, ENDLESS, [`--timeout=${isFull ? 10 : 3}`]))
    assert.match(text, /not finished after \d+ s.*--timeout/);
});

test("a document that grows without end meets a limit, and the next is built", needsTexLive(), (context) => {
  const sources = Object.fromEntries(Object.entries(GROWING).map(([name, [source]]) => [name, source]));
  const texts = isFull
    ? buildAll(context, sources, ["--timeout=10"])
    : buildAll(context, sources, ["--timeout=60", "--memory=600"], { QUOIN_MAX_NODES: "500000" });
  for (const [i, [, expected]] of Object.values(GROWING).entries())
    assert.match(texts[i], isFull ? new RegExp(`${expected.source}|--timeout`) : expected);
});

test("no image or stream unpacks beyond its limit", (context) => {
  const zeros = Buffer.alloc(2 << 20);
  const stream = pdfStream("/Filter /FlateDecode", deflateSync(zeros).toString("latin1"));
  const space = project(context, {
    "large.png": makePng({ width: 1100, height: 250, colorType: 3, depth: 1, chunks: { tRNS: [0] } }),
    "large.gz": gzipSync(zeros),
    "large.pdf": makePdf({ 1: "<< /Type /Catalog /Data 2 0 R >>", 2: stream }),
  });
  const uses = [
    'tex.enableprimitives("", {"outputmode"})}\\outputmode=1 \\directlua{img.immediatewrite{filename = "large.png"}',
    'gzip.open("large.gz"):read(1)',
    'zlib.decompress(zlib.compress(("x"):rep(2 << 20)))',
    'pdfe.readwholestream(pdfe.getcatalog(pdfe.open("large.pdf")).Data, true)',
  ];
  for (const code of uses) {
    space.write("main.tex", `\\catcode123=1 \\catcode125=2 \\directlua{${code}}\\end`);
    const { status, output } = space.run(["--ini", "main"], { QUOIN_MAX_DECODED_MB: "1" });
    assert.equal(status, 1, code);
    assert.match(output, /capacity exceeded, sorry \[megabytes of a decoded image or stream=1\]/);
    assert.match(`${space.read("main.log")}`, /set QUOIN_MAX_DECODED_MB to a larger number/);
  }
});

const KEEPING = {
  tables: "local t while true do t = {t, {}} end",
  "an array": "local t = {} for i = 1, math.huge do t[i] = i end",
  "sparse keys": "local t = {} for i = 1, math.huge do t[-i] = i end",
  "a string": "local s = '' for i = 1, math.huge do s = s .. 'x' end",
  closures: "local f repeat local g = f f = function() return g end until false",
  "behind pcall": "local t repeat pcall(function() t = {t} end) until false",
};

test("without a build, Lua that keeps ever more meets its own limit", (context) => {
  const space = project(context, { "main.tex": '\\catcode123=1 \\catcode125=2 \\directlua{dofile("main.lua")}\\end' });
  const limit = { QUOIN_MAX_LUA_MB: "30" };
  for (const [name, code] of Object.entries(KEEPING)) {
    space.write("main.lua", code);
    assert.equal(space.run(["--ini", "main"], limit).status, 1, name);
    assert.match(`${space.read("main.log")}`, /\[megabytes of Lua memory=30\].*set QUOIN_MAX_LUA_MB/s, name);
  }
  const script = space.run(["main.lua"], { NODE_OPTIONS: "--max-old-space-size=400" }, "quoinlua");
  assert.equal(script.status, 1);
  assert.match(script.output, /^TeX capacity exceeded.*Lua memory=2\d\d\]; set --max-old-space-size.*\n$/);

  space.write("main.lua", "for round = 1, 20 do local t = {} for i = 1, 1e5 do t[i] = {} end end");
  assert.equal(space.run(["--ini", "main"], limit).status, 0, "garbage does not count");
});

test("a Lua expression too long to compile is a Lua error", (context) => {
  const sum = (terms) => `local x = tonumber(1) print(x${"+x".repeat(terms - 1)})`;
  const space = project(context, { "long.lua": sum(3000), "too-long.lua": sum(100_000) });
  assert.deepEqual(space.run(["long.lua"], {}, "quoinlua"), { status: 0, output: "3000\n" });
  const refusal = { status: 1, output: "too-long.lua: stack overflow while compiling\n" };
  assert.deepEqual(space.run(["too-long.lua"], {}, "quoinlua"), refusal);
});
