-- Writes a value to the log with its keys in order.
local function describe(value)
  if type(value) ~= "table" then return type(value) == "string" and ("%q"):format(value) or tostring(value) end
  local keys, parts = {}, {}
  for key in pairs(value) do keys[#keys + 1] = key end
  table.sort(keys, function(a, b) if type(a) == type(b) then return a < b end return type(a) == "number" end)
  for i, key in ipairs(keys) do parts[i] = key .. "=" .. describe(value[key]) end
  return "{" .. table.concat(parts, " ") .. "}"
end

function show(...)
  local values = table.pack(...)
  for i = 1, values.n do texio.write_nl("log", describe(values[i])) end
end

function digest(value) return md5.sumhexa(describe(value)) end

function without(source, ...)
  for _, key in ipairs { ... } do source[key] = nil end
  return source
end

function defineFont(name, data) tex.definefont(name, font.define(data)) end
