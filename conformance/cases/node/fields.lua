local describe = dofile("describe.lua")
local say, direct = describe.say, node.direct
local LISTS = " head list pre post replace leader components box_left box_right nucleus sub sup degree num denom middle "
  .. "accent bot_accent top_accent overlay_accent delim glyph display text script scriptscript "
local EXTRA = { "list", "direction", "transform", "count", "options", "font", "command", "subtype", "nothing" }

local function sample(n, name, position)
  local kind = n.id == 8 and node.whatsits()[n.subtype] or node.type(n.id)
  local isDelimiter = (name == "left" or name == "right") and (kind == "radical" or kind == "fraction")
  if isDelimiter or LISTS:find(" " .. name .. " ", 1, true) then return node.new("penalty") end
  if name == "dir" then return kind == "dir" and "-RTT" or "TRT" end
  if name == "style" then return "crampedscript" end
  if name == "direction" or name == "font" or name == "fam" or name:find("order") or name == "named_id" then return 1 end
  if name == "subtype" then return n.id == 8 and n.subtype or 1 end
  if n.id == 8 and (" data name area ext string token file link_attr thread_attr dest_id action_id thread_id "):find(" " .. name .. " ") then
    return "text " .. name
  end
  return (name:find("width") or name == "shift" or name == "glue_set") and position + 0.5 or position
end

local function exercise(id, kind)
  local names = { table.unpack(node.fields(id, kind), 3) }
  table.move(EXTRA, 1, #EXTRA, #names + 1, names)
  local wrapped, plain = node.new(id, kind), direct.new(id, kind)
  say(wrapped)
  for position, name in ipairs(names) do
    if name ~= "attr" and name ~= "mark" and name ~= "action" then
      local value = sample(wrapped, name, position)
      local isList = node.is_node(value)
      local isSet, message = pcall(node.setfield, wrapped, name, value)
      local seen = node.getfield(wrapped, name)
      -- LuaTeX's direct setters of these two write to another field.
      if name ~= "style" and name ~= "stream" and not name:find("^box_") and not (id == 8 and name == "value") then
        pcall(direct.setfield, plain, name, isList and direct.new("kern") or value)
      end
      local other = direct.getfield(plain, name)
      say("", name, node.has_field(wrapped, name), direct.has_field(plain, name), isSet, message, seen,
        isList and direct.getid(other) or other)
    end
  end
  say(node.copy(wrapped))
end

for id = 0, 29 do if id ~= 8 then exercise(id, 0) end end
for kind = 0, 32 do
  local name = node.whatsits()[kind]
  if name and not name:find("_data") and name ~= "pdf_link_state" then exercise(8, kind) end
end

local spec = node.new("glue_spec")
spec.width, spec.stretch_order = 3, 2
say(spec.width, spec.stretch_order, spec.subtype, pcall(function() node.new("glue").next = spec end))
local user = node.new("whatsit", "user_defined")
for _, entry in ipairs { { "d", 4.6 }, { "s", "bytes\255" }, { "l", { 1, 2 } }, { "n", node.new("kern") }, { "t", "a b" } } do
  user = node.new("whatsit", "user_defined")
  user.type, user.user_id = entry[1]:byte(), 7
  user.value = entry[2]
  say(user.value, node.copy(user).user_id)
end
local mark = node.new("mark")
mark.mark = { { 11, 65 }, { 12, 66, 0 } }
say(mark.mark)
local link, action = node.new("whatsit", "pdf_start_link"), node.new("whatsit", "pdf_action")
action.action_type, action.data = 3, "/S /URI"
link.action = action
say(link.action.data, link.action.struct_id)
local box = node.new("hlist")
for _, direction in ipairs { "+TLT", 1, false } do say(pcall(node.setfield, box, "dir", direction)) end
say(pcall(node.setfield, box, "direction", "TLT"))
