// LuaTeX hangs or crashes on these, so there is nothing to record from it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { workspace } from "../support/command.js";

const PRELUDE = `
  function cycle()
    local first, second = node.new("kern"), node.new("penalty")
    first.next, second.next = second, first
    return first, second
  end
  function broken()
    local first, second = node.new("kern"), node.new("kern")
    first.next = second
    node.free(second)
    return first, second
  end`;

function run(context, lua, tex = "") {
  const { run: typeset } = workspace(context, {
    "code.lua": `${PRELUDE}\n${lua}`,
    "job.tex": `\\catcode\`{=1 \\catcode\`}=2 \\setbox0\\hbox{\\kern1pt\\kern2pt}\\directlua{dofile("code.lua")}${tex}\\end`,
  });
  const { status, output } = typeset(["--ini", "job.tex"], { QUOIN_MAX_NODES: "100000" });
  assert.doesNotMatch(output, /bug in Quoin/);
  return { status, output };
}

test("every function that walks a list names a cycle or a freed node", (context) => {
  const { status, output } = run(
    context,
    `local function expect(pattern, label, ...)
       local succeeded, message = pcall(...)
       texio.write_nl((not succeeded and message:find(pattern) and "refused " or "ACCEPTED ") .. label)
     end
     local head, last = cycle()
     for name in ("tail slide length copy_list flush_list hpack vpack dimensions write has_glyph first_glyph end_of_math " ..
         "protect_glyphs unprotect_glyphs ligaturing kerning hyphenating flatten_discretionaries find_attribute"):gmatch("%S+") do
       expect("cyclic", name, node[name], head)
       expect("cyclic", name, node.direct[name], node.direct.todirect(head))
     end
     expect("cyclic", "traverse", function() for _ in node.traverse(head) do end end)
     expect("cyclic", "traverse_id", function() for _ in node.traverse_id(29, head) do end end)
     expect("cyclic", "insert_after", node.insert_after, head, nil, node.new("kern"))
     last.next = nil
     local box = node.new("hlist")
     box.head = box
     expect("cyclic", "copy", node.copy, box)
     box.head = nil
     local first, freed = broken()
     for _, name in ipairs { "copy_list", "flush_list", "hpack", "write" } do expect("freed", name, node[name], first) end
     expect("freed", "free", node.free, freed)
     expect("freed", "link", function() node.new("kern").next = freed end)
     expect("freed", "traverse", function() for _ in node.traverse(first) do end end)
     expect("not a node", "getnext", node.direct.getnext, -1)`,
  );
  assert.equal(status, 0, output);
  assert.doesNotMatch(output, /ACCEPTED/);
  assert.equal(output.match(/refused/g).length, 50);
});

for (const [name, text] of [
  ["hpack_filter", "\\hbox{\\kern1pt}"],
  ["vpack_filter", "\\vbox{\\kern1pt}"],
  ["pre_linebreak_filter", "\\indent\\par"],
  ["append_to_vlist_filter", "\\hbox{}"],
]) {
  test(`${name} cannot hand the engine a damaged list`, (context) => {
    for (const [maker, cause] of [
      ["cycle", "is cyclic"],
      ["broken", "holds a node that has been freed"],
    ]) {
      const { status, output } = run(context, `callback.register("${name}", function() return (${maker}()) end)`, text);
      assert.equal(status, 1);
      assert.ok(output.includes(`(${name}): the node list ${cause}`), output);
    }
  });
}

test("a box that Lua has damaged in place ends the run with the cause", (context) => {
  for (const [lua, cause] of [
    ["local head = tex.box[0].head head.next.next = head", /cyclic/],
    ["tex.box[0].head = tex.box[0]", /cyclic/],
    ["local head = tex.box[0].head head.next.next = head for _ = 1, 500 do node.new(0).next = nil end", /cyclic/],
    ["tex.box[0].head = tex.box[0] for _ = 1, 500 do node.new(0).next = node.new(0) end", /cyclic/],
    ["node.flush_list(tex.box[0].head)", /free/],
    ["node.free(tex.box[0])", /free|no vlist or hlist/],
  ]) {
    for (const tex of [
      "\\shipout\\box0 ",
      "\\showboxdepth=9 \\showboxbreadth=9 \\showbox0 \\setbox0\\hbox{\\unhcopy0}",
    ]) {
      const { status, output } = run(context, lua, tex);
      assert.equal(status, 1, output);
      assert.match(output, cause);
    }
  }
});

const CLOSE_CYCLE = "local head = tex.box[0].head head.next.next = head";
const FREE_SECOND = "node.free(tex.box[0].head.next)";
const onCallback = (name, body) => `callback.register("${name}", function(head) ${body} return true end)`;
const inBox = (lua) => `\\hbox{\\kern1pt\\kern2pt\\directlua{${lua}}}`;
const onPage = (lua) => `\\vsize=99pt \\hrule\\hrule\\penalty0 \\directlua{${lua}}\\hrule`;
const holding = (id, setter) =>
  `local direct = node.direct local item, box = direct.new("${id}"), direct.getbox(0)
   direct.setlist(box, item) tex.runtoks(function() end) direct.${setter}(item, box)`;

for (const [title, lua, tex, cause] of [
  [
    "a filter's cycle in a register",
    onCallback("hpack_filter", CLOSE_CYCLE),
    inBox(""),
    /hpack_filter.*another node list cyclic/,
  ],
  ["a filter's freed node in a register", onCallback("hpack_filter", FREE_SECOND), inBox(""), /freed, in box 0/],
  [
    "a cycle beside an empty result",
    `callback.register("vpack_filter", function() ${CLOSE_CYCLE} end)`,
    "\\vbox{\\kern1pt}",
    /cyclic/,
  ],
  ["a cycle from a callback without lists", onCallback("new_graf", CLOSE_CYCLE), "\\indent", /cyclic/],
  ["a cycle through a leader", holding("glue", "setleader"), "", /cyclic/],
  ["a cycle through a discretionary", holding("disc", "setdisc"), "", /cyclic/],
  ["a cycle through a ligature", holding("glyph", "setcomponents"), "", /cyclic/],
  [
    "a cycle before a million other links",
    `${CLOSE_CYCLE} local kern = node.direct.new("kern") for _ = 1, 1100000 do node.direct.setnext(kern) end`,
    "",
    /cyclic/,
  ],
  ["a cycle that is shipped at once", `${CLOSE_CYCLE} tex.shipout(0)`, "", /cyclic/],
  [
    "a cycle in local control",
    `${CLOSE_CYCLE} tex.runtoks(function() tex.sprint("\\\\hbox{\\\\unhbox0}") end)`,
    "",
    /cyclic/,
  ],
  ["a new node after itself", 'local kern = node.new("kern") node.insert_after(kern, kern, kern)', "", /cyclic/],
  [
    "a new node before its own box",
    'local kern = node.new("kern") local box = node.hpack(kern) node.insert_before(box, box, kern)',
    "",
    /cyclic/,
  ],
  [
    "a new node that is inserted twice",
    'local kern, head = node.new("kern"), tex.box[0].head node.insert_after(head, nil, kern) node.insert_after(head, head, kern)',
    "",
    /cyclic/,
  ],
  ["a cycle in the current list", "", inBox("tex.nest.top.tail.next = tex.nest.top.head.next"), /cyclic/],
  ["a freed tail of the current list", "", inBox("node.free(tex.nest.top.tail)"), /freed, in tex.nest\[1\]/],
  ["a cycle in the page", "", onPage("node.tail(tex.lists.page_head).next = tex.lists.page_head"), /cyclic/],
  ["a freed node in the page", "", onPage("node.free(tex.lists.page_head.next)"), /freed, in tex.lists.page_head/],
  [
    "a node that was kept and freed later",
    "kept = tex.box[0].head",
    "\\directlua{node.free(kept)}\\shipout\\box0 ",
    /free/,
  ],
  [
    "one box in two registers",
    "tex.box[1] = tex.box[0]",
    "\\hbox{\\box0\\kern1pt\\box1}",
    /in the current list already/,
  ],
  ["one box twice on the page", "tex.box[1] = tex.box[0]", "\\vsize=99pt \\box0\\box1 ", /in the current list already/],
  ["one box inside itself", "tex.box[1] = tex.box[0]", "\\shipout\\hbox{\\box0\\hbox{\\box1}}", /cyclic|free/],
  [
    "a box's list that is written and unboxed",
    "",
    "\\hbox{\\directlua{node.write(tex.box[0].list)}\\unhbox0}",
    /in the current list already/,
  ],
]) {
  test(`${title} ends in an error that names it`, (context) => {
    const { status, output } = run(context, lua, tex);
    assert.equal(status, 1, output);
    assert.match(output, cause);
  });
}
