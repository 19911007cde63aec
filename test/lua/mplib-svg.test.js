import assert from "node:assert/strict";
import { test } from "node:test";
import { workspace } from "../support/command.js";

const DOCUMENT = String.raw`\catcode123=1 \catcode125=2
\directlua{local instance = mplib.new { ini_version = true }
  local result = instance:execute("delimiters (); picture p; p := nullpicture;"
    .. "addto p doublepath (0,0)..(30,0) withpen pencircle; shipout p;")
  print(result.fig[1]:svg())}\end`;

test("a figure's svg method, which LuaTeX is built without, draws it", (context) => {
  const { status, output } = workspace(context, { "job.tex": DOCUMENT }).run(["--ini", "./job.tex"]);
  assert.equal(status, 0, output);
  assert.match(output, /<svg [^>]*width="31\.0+"[\s\S]*<path d="M0\.0+ -?0\.0+L30\.0+ /);
});
