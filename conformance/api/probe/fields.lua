-- A probed field reads wrong. Of a node, only what TeX has put there counts, or what Lua sets and never reads back.
local COMMON = { id = true, subtype = true, next = true, prev = true, attr = true }
local registry = debug.getregistry()

local function wrap_nodes(probe)
  local methods, todirect = registry["luatex.node"], node.direct.todirect
  local get, set, types, whatsits = methods.__index, methods.__newindex, node.types(), node.whatsits()
  local made_by_lua = {}
  local function name_of(item, key)
    local kind = types[get(item, "id")]
    if kind == "whatsit" then kind = whatsits[get(item, "subtype")] end
    return ("node.%s.%s"):format(COMMON[key] and "node" or kind, key)
  end
  function methods.__index(item, key)
    local value, name = get(item, key), name_of(item, key)
    if made_by_lua[todirect(item)] then
      probe.note(name, "reread")
    elseif value and value ~= 0 then
      probe.note(name, "read")
      if name == probe.name then return (probe.falsify(value)) end
    end
    return value
  end
  function methods.__newindex(item, key, value)
    local name = name_of(item, key)
    probe.note(name, "set")
    made_by_lua[todirect(item)] = true
    if name ~= probe.name or probe.hint:find("read") then set(item, key, value) end
  end
  for _, library in ipairs { node, node.direct } do
    for _, maker in ipairs { "new", "copy" } do
      local make = library[maker]
      library[maker] = function(original, ...)
        local item = make(original, ...)
        if item and (maker == "new" or made_by_lua[todirect(original)]) then made_by_lua[todirect(item)] = true end
        return item
      end
    end
  end
end

return function(probe, libraries)
  local function reading(name, value)
    if value == nil then return nil end
    probe.note(name)
    if name ~= probe.name then return value end
    -- Of most figures a case can only check that they grow, or fit.
    if type(value) == "number" then return value == 0 and 1 or 0 end
    if type(value) == "string" then return value == "" and "?" or "" end
    return (probe.falsify(value))
  end
  for prefix, methods in pairs { ["status."] = getmetatable(status), ["img.image."] = registry["image.meta"] } do
    local get = methods.__index
    function methods.__index(object, key) return reading(prefix .. key, get(object, key)) end
  end
  local list = status.list
  function status.list()
    local figures = list()
    for key, value in pairs(figures) do figures[key] = reading("status." .. key, value) end
    return figures
  end
  wrap_nodes(probe)

  local prefix, key = (probe.name or ""):match("^(%a+%.)([%w_]+)$")
  local value = libraries[prefix] and rawget(libraries[prefix], key)
  if value and type(value) ~= "function" then rawset(libraries[prefix], key, (probe.falsify(value))) end
end
