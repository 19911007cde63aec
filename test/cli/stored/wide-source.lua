-- The format keeps the list of primitives, so one that is added later does not make two formats differ.
local names = tex.primitives()
table.sort(names)
tex.toks[1] = table.concat(names, " ")

local factor = 6
lua.bytecode[1] = function(...) return select("#", ...) .. type(factor) end
lua.setbytecode(70, load("return ('%5.1f'):format(7 // 2)", "=stripped"), true)
lua.name[5] = "chunk name"

local characters, drawn = {}, {}
for code = 45, 122 do
  characters[code] = {width = 300000 + code, height = 400000, depth = code, italic = 9, expansion_factor = 900}
end
characters[97].kerns = {[98] = 1000}
characters[102].ligatures = {[105] = {char = 64, type = 0}}
characters[0x1D49C] = {
  width = 1, tounicode = "0041", index = 7, name = "script", top_accent = 3, left_protruding = 50, right_protruding = 60,
  mathkern = {top_right = {{height = 1, kern = 2}}},
  vert_variants = {{glyph = 97, extender = 1, start = 1, ["end"] = 2, advance = 3}},
}
local own = font.define{
  name = "sample", size = 655360, designsize = 655360, hyphenchar = 45, characters = characters,
  parameters = {slant = 1, space = 200000, space_stretch = 100000, quad = 655360}, MathConstants = {AxisHeight = 5},
}
tex.definefont("own", own)
drawn[97] = {width = 9000, commands = {{"push"}, {"right", 5000}, {"char", 98}, {"pop"}, {"rule", 9000, 9000}, {"special", "x"}}}
tex.definefont("drawn", font.define{name = "drawn", type = "virtual", size = 655360, fonts = {{id = own}}, characters = drawn})

-- These would change how the rest is read or written.
local kept = " endlinechar newlinechar escapechar globaldefs pausing outputmode draftmode mag catcodetable language "
local units = {assign_int = "", assign_dimen = "sp", assign_glue = "sp plus 1fil", assign_mu_glue = "mu minus 1mu"}

--- Gives each parameter a value of its own.
function set_parameters()
  for i, name in ipairs(names) do
    local command = token.create(name).cmdname
    local is_free = not kept:find(" " .. name .. " ", 1, true) and not name:find("^tracing") and not name:find("direction$")
    if command == "assign_toks" then
      tex.sprint(("\\%s={\\iffalse %d\\fi}"):format(name, i))
    elseif command == "set_math_param" then
      local unit = name:find("spacing$") and "mu" or name:find("degreeraise$") and "" or "sp"
      tex.sprint(("\\%s\\scriptstyle=%d%s\\relax"):format(name, i, unit))
    elseif units[command] and is_free then
      tex.sprint(("\\%s=%d%s\\relax"):format(name, i, units[command]))
    end
  end
  tex.sprint("\\pdfvariable compresslevel=0 \\pdfvariable horigin=3pt \\pdfvariable pageattr{/Rotate 90}\\bodydirection=0")
end
