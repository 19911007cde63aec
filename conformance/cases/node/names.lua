local say = dofile("describe.lua").say
for _, library in ipairs { node, node.direct, getmetatable(node.new("kern")) } do
  local names = {}
  for name in pairs(library) do names[#names + 1] = name end
  table.sort(names)
  say(table.concat(names, " "))
end
say(node.types(), node.whatsits())
for id = 0, 49 do
  local name = node.type(id)
  say(name, node.id(name), node.subtypes(id), node.subtypes(name), pcall(node.fields, name))
end
for kind = 0, 33 do say(kind, node.subtype(node.whatsits()[kind]), pcall(node.fields, 8, kind)) end
for name in ("dir direction glue pdf_literal pdf_action pdf_window color_stack pagestate pdf_destination fill list leader marginkern constructor"):gmatch("%S+") do
  say(name, node.values(name), node.subtypes(name))
end
say(node.id("nothing"), node.id(3), node.type(50), node.type("glyph"), node.type(node.new(0)), node.subtype("x"))
say(pcall(node.fields, "x"))
say(pcall(node.fields, {}))
say(pcall(node.new, "x"))
say(pcall(node.new, "whatsit"))
say(pcall(node.direct.new, 8, 10))
say(node.new("glue", "leaders"), node.new("kern", "italiccorrection"), node.new(29, 256), node.new("whatsit", "save_pos"))
local glyph, again = node.new("glyph"), nil
again = node.direct.tonode(node.direct.todirect(glyph))
say(glyph == again, rawequal(glyph, again), ({ [glyph] = 1 })[again], glyph == node.copy(glyph), glyph == 1)
say((tostring(glyph):gsub("[ %d]+ >", "N >", 1)), node.tostring(glyph) == tostring(glyph))
say((node.direct.tostring(node.direct.todirect(glyph)):gsub("[ %d]+ >", "N >", 1)), node.direct.tostring(nil))
say(node.is_node(glyph) == node.direct.todirect(glyph), node.is_node(1), node.direct.is_node(glyph) == glyph)
say(node.direct.is_node(5), node.direct.is_direct(5), node.direct.is_direct(glyph), node.direct.todirect(nil), node.direct.tonode(nil))
say(node.length(node.usedlist()) > 1, node.direct.length(node.direct.usedlist()) > 1)
