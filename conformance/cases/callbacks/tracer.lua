-- Registers callbacks that write their arguments to the file "trace.txt".
local tracer = {}
local file = io.open("trace.txt", "w")
file:setvbuf("no")
local SUBLISTS = { "head", "pre", "post", "replace", "nucleus", "sub", "sup", "num", "denom" }
local NUMBERS = { "width", "height", "depth", "shift", "kern", "penalty", "char" }

local function describeList(head, depth)
  local parts = {}
  for n, id, subtype in node.traverse(head) do
    local text = node.type(id) .. "." .. subtype
    if text:find("^attribute") then
      text = n.number and n.number .. "=" .. n.value or "attributes"
    elseif text:find("^glyph") then
      text = (n.char > 32 and n.char < 127 and string.char(n.char) or "#" .. n.char) .. (subtype > 1 and "." .. subtype or "")
    else
      for _, name in ipairs(NUMBERS) do text = text .. (n[name] and n[name] ~= 0 and ":" .. n[name] or "") end
      for _, name in ipairs(SUBLISTS) do text = text .. (depth > 0 and n[name] and describeList(n[name], depth - 1) or "") end
    end
    parts[#parts + 1] = text
  end
  return "[" .. table.concat(parts, " ") .. "]"
end

function tracer.note(...)
  local values = table.pack(...)
  for i = 1, values.n do
    local value = values[i]
    values[i] = node.is_node(value) and describeList(value, 1) or tostring(value):gsub("^/.*/", "")
  end
  file:write(table.concat(values, " "), "\n")
end

-- `action` does the callback's work.
function tracer.watch(name, action)
  callback.register(name, function(...)
    tracer.note(name, ...)
    if action then return action(...) end
  end)
end

return tracer
