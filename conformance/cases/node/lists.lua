local describe = dofile("describe.lua")
local say = describe.say

local function exercise(library, toHandle, toNode)
  local function outline(head) return head and describe.outline(toNode(head)) end
  local function outlines(...)
    local values = table.pack(...)
    for i = 1, values.n do
      if i <= 2 and values[i] and values[i] ~= 0 then values[i] = outline(values[i]) end
    end
    say(table.unpack(values, 1, values.n))
  end
  local function word(text)
    local head
    for char in text:gmatch(".") do
      local glyph = node.new(char == " " and "glue" or "glyph", 1)
      if char ~= " " then glyph.font, glyph.char, glyph.left, glyph.right = font.current(), char:byte(), 2, 2 end
      head = node.insert_after(head, nil, glyph)
    end
    return toHandle(head)
  end
  local following = library.getnext
  local box = toHandle(tex.box[1])
  local text = library.getlist(box)

  for _, name in ipairs { "traverse", "traverse_char", "traverse_glyph", "traverse_list" } do
    local seen = {}
    for n, first, second, list in library[name](text) do seen[#seen + 1] = first .. "," .. second .. (outline(list) or "") end
    say(name, table.concat(seen, " "), select("#", library[name](nil)), library[name](nil)())
  end
  for n, subtype in library.traverse_id(node.id("glue"), text) do say(subtype, library.getglue(n)) end
  local glue = (library.traverse_id(node.id("glue"), text))(text, nil)
  say(library.effective_glue(glue, box), library.effective_glue(glue, box, true), library.effective_glue(glue, nil), library.effective_glue(box))
  say(library.length(text), library.length(text, glue), library.length(nil), library.count(29, text), library.count(29, text, glue))
  outlines(library.tail(text), library.slide(text))
  outlines(library.end_of_math(text))
  outlines(library.end_of_math(library.tail(text)))
  outlines(library.copy_list(text, glue), library.copy(text))
  outlines(library.has_glyph(glue), library.has_glyph(library.tail(text)))
  say(outline((library.flatten_discretionaries(library.copy_list(text)))), select(2, library.flatten_discretionaries(library.copy_list(text))))

  local head = word("abcd")
  outlines(library.insert_before(head, following(head), word("x")))
  outlines(library.insert_before(head, nil, word("y")))
  outlines(library.insert_after(head, head, word("z")))
  outlines(library.insert_after(nil, nil, word("w")))
  outlines(library.insert_before(head, following(head), nil))
  outlines(library.remove(head, following(head)))
  library.setfield(library.tail(head), "prev", nil)
  outlines(library.remove(head, library.tail(head)))
  say(pcall(library.remove, head, word("q")))
  outlines(library.remove(head, head))
  outlines(library.free(word("fg")), library.free(word("h")))
  library.flush_node(word("i"))
  library.flush_list(word("jk"))

  head = word("ab cd")
  library.protect_glyph(head)
  say(library.getsubtype(head), library.is_char(head), outline((library.first_glyph(head))))
  library.setfield(head, "subtype", 2)
  library.protect_glyphs(head, following(head))
  say(library.getsubtype(head), library.getsubtype(following(head)), outline((library.first_glyph(head))))
  say(library.first_glyph(head, following(head)))
  library.unprotect_glyph(head)
  library.protect_glyphs(head)
  library.unprotect_glyphs(head)
  say(toNode(head))

  outlines(library.ligaturing(word("office --")))
  outlines(library.kerning(word("AVA")))
  outlines(library.hyphenating(word("a hyphenation ")))

  for _, arguments in ipairs { {}, { 3000000, "exactly" }, { 100.5, "additional", "TRT" }, { 10, 0, 1 }, { 5, "wrong" } } do
    local isPacked, packed, badness = pcall(library.hpack, word("a b"), table.unpack(arguments))
    say(isPacked and describe.node(toNode(packed)) or packed, badness)
    isPacked, packed, badness = pcall(library.vpack, library.copy_list(library.getlist(toHandle(tex.box[2]))), table.unpack(arguments))
    say(isPacked and describe.node(toNode(packed)) or packed, badness)
  end
  say(library.dimensions(text))
  say(library.dimensions(text, glue))
  say(library.dimensions(text, "RTT"))
  say(library.dimensions(2.5, 1, 0, text))
  say(library.dimensions(0.5, 2, 0, text, following(glue), "TLT"))
  say(library.rangedimensions(box, text))
  say(library.rangedimensions(box, glue, following(glue)))
  say(pcall(library.dimensions))
  say(pcall(library.rangedimensions, box))
  local stacked, depth = library.prepend_prevdepth(library.copy(box), 1000)
  say(outline(stacked), stacked and library.getfield(stacked, "width"), depth)
  local copy = library.copy(glue)
  library.setglue(copy, 0)
  say(library.is_zero_glue(copy), library.is_zero_glue(glue), library.is_zero_glue(box), pcall(library.getglue, text))

  say(library.has_attribute(text, 3), library.has_attribute(text, 3, 5), library.get_attribute(text, 3), library.getfield(text, 3))
  library.set_attribute(copy, 1, 10)
  library.setfield(copy, 7, 70)
  say(library.unset_attribute(copy, 1, 11), library.unset_attribute(copy, 3), library.unset_attribute(copy, 2), toNode(copy))
  say(library.get_attribute(glue, 1), (library.find_attribute(text, 3)), library.find_attribute(text, 9))
  say(pcall(library.set_attribute, copy, 1))
  library.setfield(head, "attr", library.getfield(copy, "attr"))
  say(library.get_attribute(head, 7), library.current_attr())
  tex.attribute[5] = 6
  say(toNode(library.current_attr()).next.value, toNode(library.new("kern")))
  tex.attribute[5] = -0x7FFFFFFF
end

local function same(value) return value end
local direct = node.direct
exercise(node, same, same)
exercise(direct, direct.todirect, direct.tonode)

local kern, other = direct.new("kern"), direct.new("kern")
direct.set_attribute(kern, 2, 20)
direct.setattributelist(other, kern)
say(direct.get_attribute(other, 2), direct.getid(direct.getattributelist(other)))
direct.setattributelist(other)
say(direct.getattributelist(other))
direct.setbox(4, direct.copy(direct.getbox("named")))
direct.setbox("global", 5, direct.hpack(kern))
say(pcall(direct.setbox, 4, other))
say(pcall(direct.getbox, 70000))

local gone = node.new("glyph")
gone.char = 65
node.free(gone)
say(gone.id, gone.char, gone.prev)

local noad = node.new("noad")
noad.nucleus = node.new("math_char")
noad.nucleus.fam, noad.nucleus.char = 1, 120
say(node.mlist_to_hlist(noad, "script", false), node.family_font(1), node.family_font(1, 2))
say(node.make_extensible(node.family_font(3), 48, 3000000))
node.fix_node_lists(true)

local properties = direct.get_properties_table()
for _, mode in ipairs { { false, false }, { true, false }, { true, true } } do
  local library = mode[2] and direct or node
  library.set_properties_mode(table.unpack(mode))
  local original, value = node.new("kern"), { colour = "red" }
  node.setproperty(original, value)
  local copied = node.getproperty(node.copy(original))
  say(copied == value, copied and copied.colour, node.get_properties_table()[original] == value)
  local handle = direct.todirect(original)
  node.free(original)
  say(properties[handle] ~= nil)
  direct.setproperty(other, 5)
  say(direct.getproperty(other), next(node.flush_properties_table()), next(direct.flush_properties_table()))
end
