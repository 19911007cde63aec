local function say(...) texio.write_nl("log", table.concat({...}, " ")) end

local function serialize(value)
  if type(value) ~= "table" then return tostring(value) end
  local fields = {}
  for key, field in pairs(value) do fields[#fields + 1] = key .. "=" .. serialize(field) end
  table.sort(fields)
  return "{" .. table.concat(fields, ",") .. "}"
end

local clock = {time = true, day = true, month = true, year = true}
for name in tex.toks[1]:gmatch("%a+") do
  local command = token.create(name).cmdname
  local value = ""
  if command == "set_math_param" then
    value = "\\the\\" .. name .. "\\scriptstyle"
  elseif command:find("^assign_") and not command:find("font") and not command:find("box") and not clock[name] then
    value = "\\the\\" .. name
  end
  tex.sprint(("\\say{%s: \\expandafter\\meaning\\csname %s\\endcsname=%s}"):format(name, name, value))
end

say("bytecode", lua.bytecode[1](1, 2), lua.bytecode[70](), lua.name[5])
say("catcodes", tex.getcatcode(2, 123), tex.getcatcode(300, 64), tex.getcatcode(300, 0x4E00))
for id = 1, font.max() do say("font", id, serialize(font.getcopy(id))) end
for _, id in ipairs{0, 3} do
  local language = lang.new(id)
  say("language", id, language:prehyphenchar(), language:posthyphenchar(), language:preexhyphenchar(),
    language:postexhyphenchar(), language:hyphenationmin(), language:gethjcode(81))
end
for item in node.traverse(tex.box[1].head) do
  say(node.type(item.id), item.subtype or "", node.has_attribute(item, 11) or "", node.has_attribute(item, 500) or "")
end
