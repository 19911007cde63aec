local data = {
  name = "made", size = 655360.4, slant = 9000, format = "opentype", cache = "no", step = 7, stretch = 30, shrink = 900,
  parameters = { 1, 2, quad = 3, [9] = 4 }, MathConstants = { AxisHeight = 5 }, attributes = "/A /B",
  characters = {
    left_boundary = { kerns = { [65] = 3 } },
    [65] = { width = 10, height = 1.5, index = 4, tounicode = { 0x66, 0x1d400 }, name = "A", top_accent = 2,
      kerns = { [66] = -2, right_boundary = 4 }, ligatures = { [65] = { char = 66, type = "|=:>" } } },
    [66] = { next = 65, tounicode = 66, left_protruding = 30, expansion_factor = 500,
      mathkern = { top_left = { { height = 1, kern = 2 } } } },
    [0x10ffff] = { extensible = { top = 65, rep = 66 }, horiz_variants = { { glyph = 65, extender = 1, advance = 9 } } },
    [67] = { commands = { { "slot", 0, 65 }, { "push" }, { "right", 65536 }, { "rule", 100, -100 }, { "pop" },
      { "special", "x" }, { "pdf", "page", "q" }, { "pdf", "mode", "text" }, { "comment" }, { "char", 66 }, { "lua", "" } } },
  },
}
local next = font.nextid()
local id = font.define(data)
show(id == next, font.max() == id, font.frozen(id), font.frozen(id + 1), font.getfont(id) == data, font.getfont(id))
font.addcharacters(id, { characters = { [65] = { width = 11 }, [70] = { depth = 3 } } })
font.setexpansion(id, 10, 20, 5)
show(font.getcopy(id).characters[65], font.getcopy(id).characters[70], font.getcopy(id).shrink, font.getparameters(id))
data.cache = nil
font.setfont(id, data)
show(font.getfont(id) == data, font.fonts[id] == data, font.getcopy(id) == data)
local reserved = font.nextid(true)
show(font.define(reserved, { name = "empty", characters = {} }) - id)
show(font.id("tenrm"), font.id("relax"), font.current(), font.frozen(font.current()))
font.current(id)
show(font.current() == id, font.frozen(id))
show(pcall(font.current, 9999))
show(pcall(font.setfont, font.id("tenrm"), data))
show(pcall(font.define, 9999, data))
local names = {}
for number, loaded in font.each() do if number < 4 then names[number] = loaded.name end end
show(names)
