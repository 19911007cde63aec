-- What the cases of this folder share: instances that find TeX Live's files, and a stable dump of any value.
local support = {}
local formats = { mp = "mp", tfm = "tfm", map = "map", pfb = "type1 fonts", enc = "enc files" }

function support.say(...)
  local parts = table.pack(...)
  for i = 1, parts.n do parts[i] = support.dump(parts[i]) end
  texio.write_nl("log", table.concat(parts, " "))
end

function support.dump(value)
  if math.type(value) == "float" then return ("%.12g"):format(value) .. "f" end
  if type(value) ~= "table" then return (tostring(value):gsub("0x%x+", "ADDRESS"):gsub("CAPSULE%w+", "CAPSULE")) end
  local parts, names = {}, {}
  for i, item in ipairs(value) do parts[i] = support.dump(item) end
  for key in pairs(value) do
    if type(key) == "string" then names[#names + 1] = key end
  end
  table.sort(names)
  for _, name in ipairs(names) do parts[#parts + 1] = name .. "=" .. support.dump(value[name]) end
  return "{" .. table.concat(parts, " ") .. "}"
end

function support.find(name, mode, kind)
  if mode == "w" or not formats[kind] then return name end
  return kpse.find_file(name, formats[kind])
end

function support.new(settings)
  settings = settings or {}
  settings.find_file = settings.find_file or support.find
  settings.job_name = settings.job_name or "job"
  settings.random_seed = settings.random_seed or 7
  local instance = mplib.new(settings)
  assert(instance:execute("input plain;").status == 0)
  return instance
end

function support.report(result)
  support.say("status", result.status, "\n" .. (result.log or ""):gsub("%(/%S*/", "("))
  for _, figure in ipairs(result.fig or {}) do
    support.say(figure:filename(), figure:boundingbox())
    for _, object in ipairs(figure:objects()) do
      for _, field in ipairs(mplib.fields(object)) do support.say(" ", field, object[field]) end
      support.say("  pen_info", mplib.pen_info(object))
    end
  end
end

function support.run(name, numbers)
  support.report(support.new({ math_mode = numbers }):execute("input " .. name .. ";"))
end

return support
