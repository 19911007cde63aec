// The other generators' documents, with every field of every node that the callbacks see written to the log.
// The glyph of a margin kern is left out: LuaTeX leaves a trial expansion in it, which nothing draws.
import alignments from "./alignments.js";
import formulas from "./formulas.js";
import pages from "./pages.js";
import paragraphs from "./paragraphs.js";

const WATCHER = `\\directlua{
  local function describe(head, indent)
    for n, id, subtype in node.traverse(head) do
      local line, lists = indent .. node.type(id) .. " " .. subtype, {}
      for position, name in ipairs(node.fields(id, subtype)) do
        local value = position > 3 and not (name == "glyph") and n[name]
        if node.is_node(value) then table.insert(lists, name)
        elseif math.type(value) == "float" then line = line .. " " .. name .. "=" .. math.floor(value * 100)
        elseif value and not (value == 0 or type(value) == "table") then line = line .. " " .. name .. "=" .. value end
      end
      texio.write_nl("log", line .. " @" .. tostring(n[1]))
      for _, name in ipairs(lists) do describe(n[name], indent .. name .. ".") end
    end
  end
  local function watch(name, action)
    callback.register(name, function(head, ...)
      local words = {name}
      for _, value in ipairs{...} do table.insert(words, node.is_node(value) and "node" or tostring(value)) end
      texio.write_nl("log", table.concat(words, " "))
      describe(head, ".")
      return action == nil or action(head, ...)
    end)
  end
  for _, name in ipairs{"pre_linebreak", "post_linebreak", "hpack", "vpack", "pre_output"} do watch(name .. "_filter") end
  watch("mlist_to_hlist", node.mlist_to_hlist)
}\\attribute1=7
`;

export default function generate(random) {
  const document = random.pick([alignments, formulas, pages, paragraphs])(random);
  return document.replace(/^(%!.*\n)?/, (options) => options + WATCHER);
}
