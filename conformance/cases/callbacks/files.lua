local tracer = dofile("tracer.lua")
local watch = tracer.watch

local function read(path)
  local file = io.open(path, "rb")
  if not file then return false, "", 0 end
  local data = file:read("a")
  file:close()
  return true, data, #data
end

for kind, format in pairs { font = "tfm", vf = "vf", map = "map", enc = "enc files", type1 = "type1 fonts", data = "tex" } do
  watch("find_" .. kind .. "_file", function(name) return kpse.find_file(name, format) end)
  watch("read_" .. kind .. "_file", read)
end
-- LuaTeX looks for a Type 1 file twice, the first time only to see that it is there.
callback.register("find_type1_file", function(name) return kpse.find_file((name:gsub("cmr10", "cmb10")), "type1 fonts") end)
watch("find_read_file", function(_, name) return not name:find("missing") and "found-" .. name end)
watch("find_write_file", function(_, name) return "given-" .. name end)
watch("find_output_file", function(name) return name end)
watch("open_read_file", function(path)
  return {
    lines = { "\\message{from " .. path .. "}   ", "", "\\message{last}" },
    reader = function(self) tracer.note("reader") return table.remove(self.lines, 1) end,
    close = function(self) tracer.note("close", #self.lines) end,
  }
end)
