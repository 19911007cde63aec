local describe = dofile("describe.lua")
local say, direct = describe.say, node.direct
local leaders = tex.box[2].list
say(node.getleader(leaders), node.prev(leaders.next).id, node.family_font(1) == font.id("teni"), node.family_font(2, 1) == font.id("sevensy"))
say(direct.tonode(direct.copy(direct.todirect(leaders))))

local function boundaries() return tonumber(status.node_mem_usage:match("(%d+) boundary")) or 0 end
local function pair()
  local first = node.new("boundary")
  first.next = node.new("boundary")
  return first
end
for _, library in ipairs { node, direct } do
  local convert = library == node and function(item) return item end or direct.todirect
  library.flush_node(convert(pair()))
  say("a node flushed", boundaries())
  library.flush_list(convert(pair()))
  say("a list flushed", boundaries())
  local letter = node.copy(leaders.next)
  letter.subtype = 258
  library.unprotect_glyph(convert(letter))
  say(letter.subtype)
end

node.setproperty(leaders, "kept")
node.flush_properties_table()
say(node.getproperty(leaders))

local word
for code in ("table"):gmatch(".") do
  local letter = node.new("glyph", 1)
  letter.font, letter.char, letter.left, letter.right = font.current(), code:byte(), 2, 2
  word = node.insert_after(word, nil, letter)
end
local head = node.insert_before(word, word, node.new("glue"))
node.insert_after(head, nil, node.new("glue"))
local first, last, is_done = lang.hyphenate(head)
say(describe.outline(first), last.id, is_done)

local rule = direct.new("rule")
direct.setwhd(rule, 1, 2, 3)
local glue, depth = direct.prepend_prevdepth(rule, 65536)
say(glue and direct.getwidth(glue), depth)
