local data = font.read_tfm("cmr10", 20 * 65536)
data.name, data.type = "made", "virtual"
data.fonts = { { name = "cmbx10", size = 20 * 65536 }, { id = font.id("tenit") } }
local function character(letter, commands) data.characters[letter:byte()].commands = commands end
character("a", { { "char", 97 }, { "font", 2 }, { "down", -300000 }, { "char", 97 } })
character("b", { { "push" }, { "rule", 65536, 600000 }, { "pop" }, { "right", 100000 }, { "slot", 2, 98 } })
character("c", { { "pdf", "page", "1 0 0 rg" }, { "char", 99 }, { "special", "pdf:0 g" } })
character("d", { { "lua", "vf.fontid(1) vf.push() vf.down(200000) vf.char(100) vf.pop() vf.right(400000) vf.char(68)" } })
character("e", { { "lua", function(id, code)
  show(id == made, code)
  vf.nop() vf.pdf("page", "0 0 1 rg") vf.rule(500000, 100000) vf.special("pdf:0 g")
end } })
character("f", { { "scale", 2 }, { "char", 102 } })
character("g", { { "pdf", "0 0 4 4 re f" } })
made = font.define(data)
