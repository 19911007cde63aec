-- A start-up script that prints each library function and callback when a case first reaches it.
local print, seen = print, {}
local function watched(name, original)
  return function(...)
    if not seen[name] then
      seen[name] = true
      print("\n@@ called " .. name)
    end
    return original(...)
  end
end

local register = callback.register
function callback.register(name, handler)
  return register(name, type(handler) == "function" and watched(name, handler) or handler)
end

local own_path = arg[0]:match("^%-%-lua=(.*)")
local libraries = dofile((own_path:gsub("[^/]*$", "libraries.lua", 1)))
local registry = debug.getregistry()
for prefix, metatable in pairs {
  ["kpse.instance:"] = "luatex.kpathsea", ["lang.language:"] = "luatex.lang", ["pdfscanner.scanner:"] = "pdfscanner",
  ["mplib.instance:"] = "MPlib.meta", ["mplib.figure:"] = "MPlib.fig",
} do
  libraries[prefix] = registry[metatable]
end
for prefix, library in pairs(libraries) do
  for name, value in next, library do
    if type(value) == "function" and not name:find("^__") then library[name] = watched(prefix .. name, value) end
  end
end

-- This script has taken the place of the case's own.
for _, argument in pairs(arg) do
  local script = argument:match("^%-%-lua=(.*)")
  if script and script ~= own_path then dofile(script) end
end
