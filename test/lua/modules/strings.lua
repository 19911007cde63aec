local function collect(iterator)
  local steps = {}
  for first, second in iterator do steps[#steps + 1] = { first, second } end
  return steps
end

local characters = { "a", "B", "1", " ", ",", "é", "Ж", "€", "\u{301}", "\u{1D11E}" }
local broken = { "a", " ", ",", "é", "€", "\u{1D11E}", "\x80", "\xE2\x82", "\xFF" }
for _ = 1, 150 do
  local text = randomText(broken, 6)
  show(text, text:explode(), text:explode(","), text:explode(",+"), text:explode(""), text:bytetable(), text:utflength(), text:utfvalue())
  for _, name in ipairs{ "bytes", "bytepairs", "characters", "characterpairs", "utfvalues", "utfcharacters" } do
    show(collect(string[name](text)))
  end
  show(unicode.utf8.len(text), unicode.utf8.byte(text, 1, -1))
end
show(string.utfcharacter(65, 0xE9, 0x1D11E, 0x110000), unicode.utf8.char(0x110010))

local items = { "a", "é", ".", "%a", "%U", "%s", "%w+", "[aЖ]", "[^é-я]", ".-", ".*", "(.)", "()", "%d?", "(%l*)", "$", "%baB" }
for _ = 1, 250 do
  local library = unicode[pick{ "ascii", "utf8", "utf8", "grapheme" }]
  local text, pattern = "x" .. randomText(characters, 6), pick{ "", "", "^" } .. pick(items) .. randomText(items, 2)
  local from, to = random(11) - 6, random(11) - 6
  show(text, pattern, library.len(text), library.sub(text, from, to), library.upper(text), library.lower(text), library.reverse(text))
  show(library.byte(text, 2, 3))
  try(library.find, text, pattern)
  try(library.match, text, pattern)
  try(library.gsub, text, pattern, "<%0>")
  show(collect(unicode.utf8.gmatch(text, pattern)))
end
show(unicode.latin1.upper("\xE9a"), unicode.utf8.format("%3d %s %q", 2.5, "é", "a\n"), unicode.utf8.rep("é", 2))

for _ = 1, 60 do
  local value, distance = pick{ 0, 1, -1, 0x80000000, 0x12345678, 1 << 40 | 5, math.mininteger + 3 }, random(81) - 41
  for _, name in ipairs{ "band", "bor", "bxor", "btest", "bnot", "lshift", "rshift", "arshift", "lrotate", "rrotate", "extract" } do
    try(bit32[name], value, distance)
  end
  try(bit32.replace, value, 5, distance, 3)
end
