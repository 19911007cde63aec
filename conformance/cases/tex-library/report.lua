-- `say` logs values, and `try` logs what a call returns or its error.
local function text(value)
  if node.is_node(value) then
    if value.id == node.id("glue_spec") then return "glue(" .. table.concat({ node.getglue(value) }, ",") .. ")" end
    return "<" .. node.type(value.id) .. ">"
  elseif type(value) == "table" then
    local parts = {}
    for key, item in pairs(value) do parts[#parts + 1] = key .. "=" .. text(item) end
    table.sort(parts)
    return "{" .. table.concat(parts, " ") .. "}"
  end
  return type(value) == "string" and "'" .. value .. "'" or tostring(value)
end

function say(label, ...)
  local line = label .. ":"
  for i = 1, select("#", ...) do line = line .. " " .. text((select(i, ...))) end
  texio.write_nl("log", line)
end

function try(name, ...) say(name, pcall(tex[name], ...)) end
