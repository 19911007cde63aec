local function text(value)
  if token.is_token(value) then return value.cmdname .. ":" .. (value.csname or value.mode) end
  if node.is_node(value) then return node.type(value.id) .. ":" .. value.width .. ":" .. (value.stretch or value.height) end
  if type(value) ~= "table" then return type(value) .. ":" .. tostring(value) end
  local parts = {}
  for i, item in ipairs(value) do parts[i] = text(item) end
  return "{" .. table.concat(parts, " ") .. "}"
end

function scan(action)
  local results = table.pack(action())
  for i = 1, results.n do results[i] = text(results[i]) end
  texio.write_nl("log", table.concat(results, " "))
  token.put_next(token.create("rest"))
end
