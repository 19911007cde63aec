local function open(name, format) return fontloader.open(kpse.find_file(name, format)) end
local function layout(data) return { data.gsub, data.gpos, data.kerns, data.lookups, data.anchor_classes } end
show(fontloader.info(kpse.find_file("lmsans10-oblique.otf", "opentype fonts")))
for _, name in ipairs { "texgyrepagella-bold.otf", "latinmodern-math.otf" } do
  local data = fontloader.to_table(open(name, "opentype fonts"))
  show(data.glyphs[40].name, data.glyphs[40].boundingbox, digest(data.glyphs), digest(data.map), digest(layout(data)), data.math)
  show(digest(without(data, "xuid", "origname", "validation_state")))
end
local sans = fontloader.to_table(fontloader.open("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"))
show(sans.glyphs[72], digest(sans.glyphs), digest(layout(sans)), digest(sans.map), digest(sans.ttf_tables))

local roman = open("cmr10.pfb", "type1 fonts")
local glyph = roman.glyphs[12]
show(roman.fontname, roman.glyphmax, roman.private, roman.upos, glyph.name, glyph.boundingbox, glyph.lsidebearing)
show(fontloader.fields(glyph), #fontloader.fields(roman), fontloader.fields(1))
show(fontloader.apply_featurefile(roman, "absent.fea"), fontloader.apply_featurefile(roman, "features.fea"))
local changed = fontloader.to_table(roman)
show(layout(changed), changed.glyphs[13], digest(changed.glyphs))
fontloader.close(roman)
show(roman.fontname, fontloader.to_table(roman))

local times = open("utmr8a.pfb", "type1 fonts")
show(fontloader.apply_afmfile(times, kpse.find_file("utmr8a.afm", "afm")), times.gpos, times.glyphs[33].kerns)
show(fontloader.open("absent.otf"))
show((fontloader.info("show.lua")))
