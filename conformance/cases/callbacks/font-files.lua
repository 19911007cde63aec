local tracer = dofile("tracer.lua")
local watch = tracer.watch

local function read(path)
  local file = assert(io.open(path, "rb"))
  local data = file:read("a")
  file:close()
  return true, data, #data
end

local paths = {
  opentype = kpse.find_file("lmroman10-regular.otf", "opentype fonts"),
  truetype = "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf",
  pk = kpse.expand_path("$TEXMF/fonts/pk/ljfour/public/cm/dpi600") .. "/cmr8.pk",
}
for kind, path in pairs(paths) do
  watch("find_" .. kind .. "_file", function() return path end)
  watch("read_" .. kind .. "_file", read)
end
-- Nothing in LuaTeX reads a CID map any more, so the trace shows these two to be silent.
watch("find_cidmap_file")
watch("read_cidmap_file")

local size = 20 * 65536
local function show(name, data)
  data.name, data.psname, data.size, data.characters = name, data.psname or name, size, {}
  for code = 65, 67 do data.characters[code] = { index = code - 29, width = size, height = size } end
  tex.print("\\setfontid" .. font.define(data) .. " AC")
end
show("wide", { filename = "asked.otf", format = "opentype", encodingbytes = 2, embedding = "subset" })

-- A Type 2 charstring that draws a triangle.
watch("glyph_stream_provider", function() return "\139\139\21\247\192\139\139\247\192\5\14" end)
show("provided", { filename = "provided", format = "opentype", encodingbytes = 2, embedding = "subset", streamprovider = 1 })

watch("provide_charproc_data", function(mode, _, code)
  if mode == 2 then return pdf.immediateobj("stream", "1000 0 d0 0 0 " .. (code - 60) * 100 .. " 500 re f"), 1000 end
  if mode == 3 then return 0.001, "/ProcSet [ /PDF ]" end
end)
show("drawn", { format = "type3", encodingbytes = 0, psname = "none" })
