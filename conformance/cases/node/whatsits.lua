local say = dofile("describe.lua").say
for n in node.traverse(tex.box[1].head) do say(n.next and node.copy(n) or n) end

local head
local function add(kind, ...)
  local whatsit, settings = node.new("whatsit", kind), { ... }
  for i = 1, #settings, 2 do whatsit[settings[i]] = settings[i + 1] end
  head = node.insert_after(head, nil, whatsit)
end
add("pdf_literal", "mode", 1, "data", "0.5 g")
add("pdf_literal", "token", "1 w")
add("special", "data", "pdf:direct: 2 w")
add("pdf_colorstack", "command", 1, "data", "1 0 0 rg")
add("pdf_colorstack", "command", 2)
add("pdf_save")
add("pdf_setmatrix", "data", "2 0 0 2")
add("pdf_restore")
add("late_lua", "data", function() say("late function") end)
add("late_lua", "data", "texio.write_nl('log', 'late string')")
add("open", "stream", 3, "name", "written", "ext", ".txt")
add("write", "stream", 3, "data", "a line")
add("close", "stream", 3)
add("pdf_dest", "named_id", 1, "dest_id", "there", "dest_type", 1)
add("pdf_annot", "width", 65536, "height", 65536, "data", "/Subtype /Text", "objnum", pdf.reserveobj("annot"))
add("user_defined", "type", 100, "value", 1)
tex.box[2] = node.hpack(head)
