-- LuaTeX's start-up script for a probed run. Every run wraps the same names, and notes in reached.log those that the
-- case uses. The one name in PROBED_NAME, if there is one, also loses its effect. PROBED_HINT is what was noted with it.
local own_path = arg[0]:match("^%-%-lua=(.*)")
local folder = own_path:match(".*/")
local notes, noted = assert(io.open("reached.log", "w")), {}
notes:setvbuf("no")

local probe = { name = os.getenv("PROBED_NAME"), hint = os.getenv("PROBED_HINT") or "" }

function probe.note(name, hint)
  local line = name .. "\t" .. (hint or "") .. "\n"
  if not noted[line] then notes:write(line) end
  noted[line] = true
end

-- Another value: of the same type where that is possible, or else none.
function probe.falsify(value)
  local kind = type(value)
  if kind == "number" then return value + 1 end
  if kind == "string" then return "?" .. value end
  if kind == "boolean" then return not value end
  if kind == "table" and (next(value) ~= nil or getmetatable(value)) then return {} end
  if kind == "function" then return function() end end
end

local libraries = dofile(folder .. "../libraries.lua")
local primitives = dofile(folder .. "primitives.lua")(probe)
dofile(folder .. "fields.lua")(probe, libraries)
dofile(folder .. "functions.lua")(probe, libraries)
probe_primitives = primitives

-- This script has taken the place of the case's own.
for _, argument in pairs(arg) do
  local script = argument:match("^%-%-lua=(.*)")
  if script and script ~= own_path then dofile(script) end
end
for key in pairs(texconfig) do
  probe.note("texconfig." .. key)
  if probe.name == "texconfig." .. key then texconfig[key] = nil end
end
