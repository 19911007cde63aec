-- Writes values and node lists to the log, without the handles, which differ between engines.
local describe = {}

local function fieldsOf(n)
  local parts = {}
  for position, name in ipairs(node.fields(n.id, n.subtype)) do
    local value = n[name]
    if position > 1 and value ~= nil and value ~= 0 and name ~= "attr" and name ~= "objnum" then
      parts[#parts + 1] = name .. "=" .. describe.value(value)
    end
  end
  local attribute = n.attr and n.attr.next
  while attribute do
    if attribute.value ~= -0x7FFFFFFF then parts[#parts + 1] = "@" .. attribute.number .. "=" .. attribute.value end
    attribute = attribute.next
  end
  return table.concat(parts, " ")
end

function describe.node(n)
  return node.type(n.id) .. "(" .. fieldsOf(n) .. ")"
end

-- Only characters and kinds, for long lists. A "!" marks a wrong back link.
function describe.outline(head)
  local parts = {}
  for n, id, subtype in node.traverse(head) do
    local text = "<" .. node.type(id) .. ":" .. tostring(subtype) .. ">"
    if id == node.id("glyph") then
      text = (n.char > 32 and n.char < 127) and string.char(n.char) or "#" .. n.char
    elseif id == node.id("glue") and subtype == 13 then
      text = "_"
    end
    parts[#parts + 1] = (n ~= head and (n.prev == nil or n.prev.next ~= n) and "!" or "") .. text
  end
  return table.concat(parts)
end

function describe.value(value)
  local parts = {}
  if node.is_node(value) then
    for n in node.traverse(value) do parts[#parts + 1] = describe.node(n) end
    return "[" .. table.concat(parts, " ") .. "]"
  elseif type(value) == "table" then
    for key, item in pairs(value) do parts[#parts + 1] = key .. "=" .. describe.value(item) end
    table.sort(parts)
    return "{" .. table.concat(parts, " ") .. "}"
  elseif math.type(value) == "float" then
    return string.format("%.4f", value)
  end
  return type(value) == "function" and "function" or tostring(value)
end

function describe.say(...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = describe.value(values[i]) end
  texio.write_nl("log", table.concat(values, " "))
end

return describe
