local function report(kind, name) print("\n@@ " .. kind .. " " .. name) end

for _, name in ipairs(tex.primitives()) do report("primitive", "\\" .. name) end
for name in pairs(callback.list()) do report("callback", name) end

local libraries = dofile("libraries.lua")
local function add_methods(prefix, object) libraries[prefix] = getmetatable(object).__index end
local metapost = mplib.new { ini_version = true }
add_methods("kpse.instance:", kpse.new("luatex"))
add_methods("lang.language:", lang.new())
add_methods("mplib.instance:", metapost)
add_methods("mplib.figure:", metapost:execute("shipout nullpicture;").fig[1])
pdfscanner.scan("q ", { q = function(scanner) add_methods("pdfscanner.scanner:", scanner) end }, {})
for prefix, library in pairs(libraries) do
  for name, value in next, library do
    if not name:find("^__") then report(type(value) == "function" and "function" or "field", prefix .. name) end
  end
end
for name in pairs(status.list()) do report("field", "status." .. name) end
for _, name in ipairs(img.fields()) do report("field", "img.image." .. name) end

local COMMON = { id = true, subtype = true, next = true, prev = true, attr = true }
local function report_node(kind, fields)
  for _, name in pairs(fields) do
    report("field", "node." .. (COMMON[name] and "node" or kind) .. "." .. name)
  end
end
for id, kind in pairs(node.types()) do
  local has_fields, fields = pcall(node.fields, id)
  if has_fields and kind ~= "whatsit" then report_node(kind, fields) end
end
for subtype, kind in pairs(node.whatsits()) do
  local has_fields, fields = pcall(node.fields, "whatsit", subtype)
  if has_fields then report_node(kind, fields) end
end
