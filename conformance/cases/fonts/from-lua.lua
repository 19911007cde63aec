local size = 30 * 65536
local TRUETYPE, OPENTYPE = "/usr/share/fonts/truetype/dejavu/", kpse.find_file("lmroman10-regular.otf", "opentype fonts")
local count = 0

local function typeset(id) tex.print("\\setfontid" .. id .. " ABC\\par") return id end
local function wide(filename, extra)
  count = count + 1
  local data = { name = "font" .. count, psname = "font" .. count, fullname = "font" .. count, size = size, filename = filename,
    format = filename == OPENTYPE and "opentype" or "truetype", encodingbytes = 2, embedding = "subset", characters = {} }
  for code = 65, 67 do data.characters[code] = { index = code - 29, width = size, height = size } end
  for key, value in pairs(extra) do data[key] = value end
  return typeset(font.define(data))
end

-- A `glyf` entry of one contour with three points, whose height depends on the glyph.
callback.register("glyph_stream_provider", function(_, index, kind)
  show(index, kind)
  local height = 300 * (index % 5 + 1)
  return (">i2i2i2i2i2I2I2BBBi2i2i2i2i2i2"):pack(1, 0, 0, 1200, height, 2, 0, 1, 1, 1, 0, 600, 600, 0, height, -height) .. "\0"
end)
wide(TRUETYPE .. "DejaVuSerif.ttf", { streamprovider = 2 })
wide(TRUETYPE .. "DejaVuSansMono.ttf", { embedding = "full" })
wide(OPENTYPE, { identity = "vertical", writingmode = "vertical" })
wide(OPENTYPE, { mode = 1, width = 300, squeeze = 700 })
local plain = wide(OPENTYPE, {})

local function virtual(fonts, commands)
  count = count + 1
  local characters = {}
  for code = 65, 67 do characters[code] = { width = 2 * size, height = size, commands = commands(code) } end
  return typeset(font.define { name = "font" .. count, size = size, type = "virtual", fonts = fonts, characters = characters })
end
local inner = virtual({ { id = plain }, { name = "ptmr7t", size = size } }, function(code)
  return { { "slot", 1, code }, { "font", 2 }, { "char", code }, { "comment", "none" }, { "nop" } }
end)
local mark = node.hpack(node.copy(node.new("rule")))
mark.list.width, mark.list.height, mark.list.depth = 65536, size, 0
virtual({ { id = inner }, { id = 0 } }, function(code)
  if code == 67 then return { { "slot", 2, 65 }, { "node", mark } } end
  return { { "push" }, { "down", 200000 }, { "char", code }, { "pop" }, { "pdf", "origin", "0 0 m 9 9 l S" }, { "pdf", "mode", "page" } }
end)
