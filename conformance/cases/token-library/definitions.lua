for _, name in ipairs { "old", "nothing", "relax", "neverseen" } do
  texio.write_nl("log", table.concat({ select("#", token.get_macro(name)), token.get_macro(name) or "none", token.get_meaning(name) or "none" }, "|"))
end
token.set_macro("a", "x  {é}\\relax y\\,z\\old")
token.set_macro("b", "global", "global")
token.set_macro(5, "c", "$\\TeX", "global")
token.set_macro("d")
token.set_macro("e", "\\neverseen x\\e")
token.set_char("f", 65)
token.set_char("g", 0x3b1, "global")
token.set_char("k", -1)
lua.get_functions_table()[7] = function(slot) tex.sprint("slot", slot) end
token.set_lua("h", 7)
token.set_lua("i", 7, "protected")
token.set_lua("j", 7, "protected", "global")
