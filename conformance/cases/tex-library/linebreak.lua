local function run(label, options)
  local lines, facts = tex.linebreak(node.copy_list(paragraph), options)
  local items = {}
  for item in node.traverse(lines) do
    local kind = node.type(item.id)
    if kind == "hlist" then items[#items + 1] = ("%s%d+%d/%d"):format(item.dir, item.shift, item.width, node.count(node.id("glyph"), item.list)) end
    if kind == "penalty" then items[#items + 1] = item.penalty end
  end
  say(label, table.concat(items, " "), facts)
end
local point, skip = 65536, node.new("glue_spec")
skip.width, skip.stretch = 5 * point, 30 * point
run("current")
run("width", { hsize = 200 * point, tolerance = 10000, pretolerance = -1, pardir = "TRT" })
run("hanging", { hangindent = 20 * point, hangafter = -2, emergencystretch = 40 * point, looseness = 1 })
run("shape", { parshape = { { point, 90 * point }, { 2 * point, 150 * point } }, leftskip = skip, rightskip = skip })
run("penalties", { interlinepenalty = 1, clubpenalty = 20, widowpenalty = 300, brokenpenalty = 4000, rightskip = skip })
run("arrays", { interlinepenalty = { 1, 2 }, clubpenalty = { 10, 20, 30 }, widowpenalty = { 100, 200 }, rightskip = skip })
run("demerits", { linepenalty = 50, adjdemerits = 7, doublehyphendemerits = 11, finalhyphendemerits = 13, lastlinefit = 500,
  adjustspacing = 0, protrudechars = 0, tracingparagraphs = 1, rightskip = skip })
