local describe = dofile("describe.lua")
local say, direct = describe.say, node.direct
local NUMBERS = {
  { "subtype", 1 }, { "font", 1, 65 }, { "char", 66 }, { "fam", 1 }, { "lang", 3 }, { "expansion", 20 }, { "penalty", 50 },
  { "kern", 7.5, 1 }, { "offsets", 1.5, -2 }, { "whd", 10, nil, 30 }, { "width", 11.5 }, { "height", 12 }, { "depth", 13 },
  { "shift", 14 }, { "direction", 2, true }, { "data", 9 }, { "glue", 1.25, 2, 1, 3, 2 },
}
local LINKS = { "next", "prev", "list", "leader", "components", "nucleus", "sub", "sup" }

local function kinds(...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = values[i] and node.type(direct.getid(values[i])) or "nil" end
  return table.concat(values, ",")
end

for id = 0, 29 do
  -- The words of an insertion overlap in LuaTeX.
  if id ~= 8 and id ~= 3 then
    local n = direct.new(id)
    say(node.type(direct.getid(n)), direct.is_char(n))
    say("", direct.is_glyph(n))
    for _, entry in ipairs(NUMBERS) do
      direct["set" .. entry[1]](n, table.unpack(entry, 2, 6))
      local results = table.pack(direct["get" .. entry[1]](n, true))
      if results[1] then say("", entry[1], table.unpack(results, 1, results.n)) end
    end
    direct.setdir(n, id == 10 and "+TRT" or "RTT")
    say("", direct.getdir(n), direct.is_zero_glue(n))
    local links = {}
    for _, name in ipairs(LINKS) do
      direct["set" .. name](n, direct.new("kern"))
      links[#links + 1] = kinds(direct["get" .. name](n))
      direct["set" .. name](n)
    end
    say("", table.concat(links, " "), direct.protrusion_skippable(n), select("#", direct.getdisc(n)))
    local wrapped = direct.tonode(n)
    say("", node.getid(wrapped), node.getfont(wrapped), node.getchar(wrapped), node.getlist(wrapped), node.getleader(wrapped),
      node.protrusion_skippable(wrapped), node.getwhd(wrapped))
  end
end
for _, name in ipairs { "id", "subtype", "next", "prev", "both", "list", "char", "font", "width", "whd", "disc", "offsets", "data", "glue" } do
  say(name, direct["get" .. name](nil))
end

local a, b, c, disc = direct.new("glyph"), direct.new("kern"), direct.new("glue"), direct.new("disc")
direct.setfont(a, font.current(), 65)
say(direct.is_char(a, font.current()), direct.is_char(a, 0), direct.is_char(a, 1), node.is_char(direct.tonode(a)), node.is_glyph(direct.tonode(a)))
say(kinds(direct.setlink(nil, a, b, nil, c)), kinds(direct.getboth(b)), kinds(direct.setlink(a, a)), kinds(direct.setlink()))
say(node.getboth(direct.tonode(b)))
say(node.next(direct.tonode(b)), node.getnext(direct.tonode(c)), node.prev(direct.tonode(a)), node.getprev(direct.tonode(c)), node.getsubtype(direct.tonode(b)))
direct.setdisc(disc, a, nil, direct.new("rule"), 2, 77)
say(kinds(direct.getdisc(disc, true)), direct.getsubtype(disc), direct.getpenalty(disc), node.getdisc(direct.tonode(disc), true))
say(direct.uses_font(disc, font.current()), direct.uses_font(disc, 1), node.uses_font(direct.tonode(a), font.current()))
direct.check_discretionary(disc); direct.check_discretionaries(disc)
node.check_discretionary(direct.tonode(disc)); node.check_discretionaries(direct.tonode(disc))
direct.setsplit(a, c)
say(kinds(direct.getboth(a)), kinds(direct.getboth(b)), kinds(direct.getboth(c)))
direct.setboth(b, c, a)
say(kinds(direct.getboth(b)))
direct.setleader(c, direct.new("rule"))
direct.setwhd(c, 1, 2, 3)
say(direct.getwhd(c))
for _, kind in ipairs { "special", "pdf_literal", "late_lua", "pdf_setmatrix", "write", "save_pos" } do
  local whatsit = direct.new("whatsit", kind)
  direct.setdata(whatsit, "some text")
  say(kind, direct.getdata(whatsit))
end
direct.set_synctex_fields(c, 3, 40)
direct.set_synctex_fields(c, 0, 41)
say(direct.get_synctex_fields(c))
say(direct.get_synctex_fields(disc))
