-- Writes a 1 MB font cache as luaotfload does, as source and as a dump, then loads both again and again.
-- Every load is followed by a visit of all glyphs and kerns, as when a font is scaled.
local parts = { 'return {\n ["format"]="opentype",\n ["descriptions"]={\n' }
local function add(...) parts[#parts + 1] = string.format(...) end
local function codeOf(glyph) return glyph <= 500 and glyph + 31 or 0xF0000 + glyph end

for glyph = 1, 4000 do
  add('  [%d]={\n   ["boundingbox"]={ %d, -11, %d, %d },\n', codeOf(glyph), glyph % 60, 400 + glyph % 300, 431 + glyph % 270)
  add('   ["index"]=%d,\n   ["name"]="glyph%04X",\n   ["unicode"]=%d,\n   ["width"]=%d,\n  },\n', glyph, glyph, codeOf(glyph), 278 + glyph % 500)
end
add(' },\n ["kerns"]={\n')
for left = 1, 600 do
  add("  [%d]={\n", codeOf(left))
  for i = 1, 50 do add("   [%d]=%d,\n", codeOf(left % 7 + 13 * i), (left * i) % 160 - 110) end
  add("  },\n")
end
add(" },\n}\n")

local function save(path, contents)
  local file = assert(io.open(path, "wb"))
  file:write(contents)
  file:close()
end
save("cached-font.lua", table.concat(parts))
save("cached-font.luc", string.dump(assert(loadfile("cached-font.lua")), true))

local checksum = 0
for round = 1, 60 do
  local font = assert(loadfile(round % 2 == 0 and "cached-font.lua" or "cached-font.luc"))()
  for code, description in next, font.descriptions do
    checksum = checksum + code + description.width + description.boundingbox[4]
  end
  for _, kerns in next, font.kerns do
    for _, kern in next, kerns do checksum = checksum + kern end
  end
end
os.remove("cached-font.lua")
os.remove("cached-font.luc")
print(checksum)
