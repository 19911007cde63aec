made = {}
local function define(file, format, size, extra)
  local source = fontloader.to_table(fontloader.open(file))
  local em = source.ascent + source.descent
  local data = { name = source.fontname, fullname = source.fullname, psname = source.fontname, filename = file, size = size,
    format = format, encodingbytes = 2, embedding = "subset", units_per_em = em, characters = {}, parameters = { space = size / 3 } }
  for index, glyph in pairs(source.glyphs) do
    if glyph.unicode > 32 and glyph.unicode < 127 then
      data.characters[glyph.unicode] = { index = index, width = glyph.width * size / em, height = size, tounicode = glyph.unicode + 1 }
    end
  end
  for key, value in pairs(extra or {}) do data[key] = value end
  made[#made + 1] = font.define(data)
end
local roman = kpse.find_file("lmroman10-regular.otf", "opentype fonts")
define(roman, "opentype", 20 * 65536)
define(roman, "opentype", 10 * 65536, { slant = 200, extend = 1200 })
define(kpse.find_file("texgyrepagella-bold.otf", "opentype fonts"), "opentype", 20 * 65536, { tounicode = 1 })
define("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf", "truetype", 20 * 65536)
define(kpse.find_file("lmri10.pfb", "type1 fonts"), "type1", 20 * 65536)
