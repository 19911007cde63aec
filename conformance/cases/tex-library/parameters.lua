-- For these LuaTeX gives the engine's name, or values that depend on an operand which it does not have.
local skipped = { luatexbanner = true, Uchar = true, fontid = true }
local names = tex.primitives()
table.sort(names)
say("primitives", #names, #tex.extraprimitives("tex"), #tex.extraprimitives("etex", "core"), #tex.extraprimitives())
for _, name in ipairs(names) do
  if rawget(tex, name) == nil and not skipped[name] and tex[name] ~= nil then say(name, tex[name]) end
end
say("glue", tex.get("parskip", false), tex.get("parskip"), tex.get("thickmuskip", true))
tex.tolerance = 1234
tex.set("global", "hsize", "10pc")
tex.set("vsize", 99.5)
tex.hoffset = 65536
tex.parskip = 65536
tex.baselineskip = tex.getskip("parfillskip")
tex.everymath = "a \\b"
tex.spacefactor = 2000
tex.mine = "kept"
say("after", tex.tolerance, tex.hsize, tex.vsize, tex.pageleftoffset, tex.parskip, tex.baselineskip, rawget(tex, "mine"), tex.other)
try("set", "tolerance", "1")
try("set", "hsize", {})
try("set", "everypar", 1)
tex.enableprimitives("my", { "relax", "myriad", "hsize" })
say("enabled", token.create("myrelax").cmdname, token.create("myhsize").mode, token.is_defined("myriad"))
try("enableprimitives", "x")
try("enableprimitives", "x", "y")
local known = {}
for _, name in ipairs(tex.hashtokens()) do known[name] = true end
say("hash", known.myrelax, known.bye, known.neverused)
