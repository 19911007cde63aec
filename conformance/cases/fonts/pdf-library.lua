pdf.mapfile("cm.map")
pdf.mapline("=cmss10 CMBX10 <cmbx10.pfb")
pdf.mapline("+ptmr8r Times-Roman")

local roman, italic = font.id("tenrm"), font.id("tenit")
pdf.includefont(italic)
show("fonts", pdf.fontname(roman), pdf.fontobjnum(roman), pdf.fontsize(roman), pdf.fontobjnum(italic))
local form = tex.lastsavedboxresourceindex
show("form", pdf.xformname(form), pdf.getxformname(form), pdf.objtype(form), pdf.pageref(1))

local picture = img.scan { filename = "rgb.png" }
node.write(img.node(picture))
show("image", pdf.includeimage(picture.index))

debug.getregistry()[9000] = img.copy(picture)
local data = font.read_tfm("cmr10", 655360)
data.name, data.type, data.fonts = "virtual", "virtual", { { id = roman } }
for code, character in pairs(data.characters) do character.commands = { { "char", code } } end
data.characters[97].commands = { { "lua", function() vf.image(9000) end } }
data.characters[98].commands = { { "lua", function()
  local rule = node.new("rule")
  rule.width, rule.height, rule.depth = 300000, 200000, 0
  vf.node(node.direct.todirect((node.hpack(rule, 300000, "exactly", "TLT"))))
end } }
virtual = font.define(data)
