-- Prints values in a form that does not depend on addresses or on the order of keys.
local function describe(value)
  if type(value) == "string" then return (("%q"):format(value):gsub("[\128-\255]", function(c) return "\\" .. c:byte() end)) end
  if type(value) ~= "table" then return (tostring(value):gsub("0x%x+", "ADDRESS")) end
  local entries = {}
  for key, item in pairs(value) do entries[#entries + 1] = describe(key) .. "=" .. describe(item) end
  table.sort(entries)
  return "{" .. table.concat(entries, ",") .. "}"
end

function show(...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = describe(values[i]) end
  print(table.concat(values, " "))
end

-- An argument error names the function in a way that depends on the order of keys.
function try(...)
  local results = table.pack(pcall(...))
  if not results[1] then results[2] = results[2]:gsub(" to '.-'", ""):gsub("^.-:%d+: ", "") end
  show(table.unpack(results, 1, results.n))
end

local seed = 1
function random(limit)
  seed = (seed * 1103515245 + 12345) % 2147483648
  return (seed >> 8) % limit + 1
end

function pick(choices) return choices[random(#choices)] end

function randomText(pieces, longest)
  local text = ""
  for _ = 2, random(longest + 1) do text = text .. pick(pieces) end
  return text
end

dofile(arg[1])
