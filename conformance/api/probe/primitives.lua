-- A probed parameter or code becomes a spare register with the same value, so it reads back as before and does nothing
-- else. A command takes its arguments and does nothing, and a quantity is wrong. Most other primitives become \relax.
local SPARE = 65000
local create, put_next, scan_keyword, scan_int = token.create, token.put_next, token.scan_keyword, token.scan_int
local get_next, scan_token, scan_toks, scan_dimen = token.get_next, token.scan_token, token.scan_toks, token.scan_dimen
local scan_glue, scan_word, set_lua, new_token = token.scan_glue, token.scan_word, token.set_lua, token.new
local enable, primitives, sprint, functions = tex.enableprimitives, tex.extraprimitives, tex.sprint, lua.get_functions_table()
local set_count, set_dimen, set_muskip = tex.setcount, tex.setdimen, tex.setmuskip

local function table_of(text)
  local entries = {}
  for names, value in text:gmatch("([^:]+):(%S*)") do
    for name in names:gmatch("%S+") do entries[name] = value end
  end
  return entries
end

-- These tables go by a primitive's name or else, after "@", by its command.
local REGISTERS = table_of [[@assign_int @assign_direction @set_page_int @set_prev_graf spacefactor:count
  @assign_dimen @set_page_dimen prevdepth:dimen @assign_glue:skip @assign_mu_glue:muskip @assign_toks:toks]]
-- The letters are those of SCANNERS.
local INDICES = table_of [[@def_char_code @def_del_code Umathcodenum Udelcodenum hjcode boxdirection:n
  @set_math_param hyphenchar skewchar:c efcode lpcode rpcode:cn fontdimen:nc
  hyphenationmin prehyphenchar posthyphenchar preexhyphenchar postexhyphenchar:]]
local ARGUMENTS = table_of [[@kern:d hskip vskip:g mskip mkern:m @break_penalty @char_num @accent @char_ghost
  boundary protrusionboundary clearmarks mathchar Umathcharnum setfontid setrandomseed initcatcodetable savecatcodetable
  lateluafunction luafunctioncall luabytecodecall showbox closein closeout unhbox unhcopy unvbox unvcopy:n
  Umathchar:nnn Umathcode:n=nnn Udelcode:n=nn tagcode:cn=n @def_family:n=t @assign_dir:w boxdir:n=w
  @after_assignment @after_group ignoreligaturesinfont partokenname:t mathoption:wn expandglyphsinfont:cnnn
  special mark marks insert vadjust @assign_local_box @combinetoks hyphenation patterns latelua message:{
  @set_etex_shape:=* parshape:=# @hmove @vmove:d]]
-- Like those with indices, these settings may read back otherwise when they are probed.
local ROUGH_SETTINGS = table_of [[@assign_dir @assign_direction @assign_box_dir @assign_font_int @extdef_math_code
  @extdef_del_code @def_family @set_etex_shape @set_tex_shape @hyph_data output:yes]]
-- Only \the can read these, or only in some modes. Their registers start at zero.
local UNREADABLE = table_of [[@hyph_data @assign_box_direction @set_aux:yes]]
local QUANTITIES = table_of [[@last_item time day month year:yes]]
local STAND_INS = table_of [[relax:number vbox:vtop]]
local EXTENSIONS = table_of [[literal annot setmatrix obj startlink startthread thread outline catalog fontattr mapfile
  mapline includechars info names trailer:{ glyphtounicode:{{ linkstate refobj:n colorstack:nk dest:{w]]
local VARIABLES = table_of [[horigin vorigin threadmargin destmargin linkmargin xformmargin:dimen
  pageattr pageresources pagesattr xformattr xformresources pkmode trailerid:toks]]

local function real(name) return create("@@" .. name) end
local function characters(text)
  local tokens = {}
  for code in tostring(text):gmatch(".") do tokens[#tokens + 1] = new_token(code:byte(), code == " " and 10 or 12) end
  return tokens
end

local function skip_group()
  local found
  repeat found = get_next() until found.cmdname == "left_brace"
  put_next(found)
  scan_toks(false, false)
end

local SCANNERS = {
  n = function() return characters(scan_int() .. " ") end,
  c = function() return { (scan_token()) } end,
  d = function() scan_dimen() end,
  g = function() scan_glue() end,
  m = function() scan_glue(true) end,
  t = get_next,
  w = scan_word,
  k = function() if not (scan_keyword("pop") or scan_keyword("current")) then skip_group() end end,
  ["="] = function() scan_keyword("=") end,
  ["{"] = skip_group,
  ["*"] = function() for _ = 1, scan_int() do scan_int() end end,
  ["#"] = function() for _ = 1, 2 * scan_int() do scan_dimen() end end,
}

local function scan(letters)
  local tokens = {}
  for letter in letters:gmatch(".") do
    local scanned = SCANNERS[letter]()
    if type(scanned) == "table" then table.move(scanned, 1, #scanned, #tokens + 1, tokens) end
  end
  return tokens
end

local last_function = SPARE
local function define(name, action)
  last_function = last_function + 1
  functions[last_function] = action
  set_lua(name, last_function, "global")
end

local function run(...)
  for _, item in ipairs { ... } do sprint(type(item) == "string" and characters(item) or item) end
end

local function alias(control, kind, ...)
  run(real "global", real(kind .. "def"), control, SPARE .. " ", real "global", control, "=", ...)
  run(real "relax")
end

local function register_of_index(name, command)
  if name:find("spacing$") then return "muskip", set_muskip, function() return scan_glue(true) end end
  local is_length = name == "fontdimen" or command == "@set_math_param" and name ~= "Umathradicaldegreeraise"
  if is_length then return "dimen", set_dimen, scan_dimen end
  return "count", set_count, scan_int
end

-- Each index gets a register of its own when it is first used.
local function indexed_alias(name, command, letters)
  local kind, set, read = register_of_index(name, command)
  local registers, count = {}, 0
  return function()
    local index, key = scan(letters), ""
    for _, part in ipairs(index) do key = key .. part.command .. ":" .. part.mode .. " " end
    if not registers[key] then
      count = count + 1
      registers[key] = SPARE - count
      if not UNREADABLE[command] then
        put_next(real(name), table.unpack(index))
        set("global", registers[key], read())
      end
    end
    put_next(real(kind), table.unpack(characters(registers[key] .. " ")))
  end
end

local function keyed(name, key)
  if name == "pdfvariable" then
    alias(real "spare", VARIABLES[key] or "count", real(name), key .. " ")
    return function() put_next(real "spare") end
  elseif name:find("feedback$") then
    return function()
      put_next(characters(key))
      put_next(characters("1")[1], real(name))
    end
  end
  return function() scan(EXTENSIONS[key] or "") end
end

local function neutralise(name, command)
  local kind, letters = REGISTERS[name] or REGISTERS[command], ARGUMENTS[name] or ARGUMENTS[command]
  if QUANTITIES[name] or QUANTITIES[command] then
    alias(create(name), "count", "77")
  elseif kind then
    alias(create(name), kind, UNREADABLE[command] and real(kind) or real(name), UNREADABLE[command] and SPARE .. " " or "")
  elseif letters then
    define(name, function() scan(letters) end)
  else
    run(real "global", real "let", create(name), real(STAND_INS[name] or "relax"))
  end
end

-- Returns what a case calls before its first line.
return function(probe)
  return function()
    local names = primitives("tex", "core", "etex", "luatex")
    table.sort(names)
    enable("@@", names)
    token.set_macro("@@spare", "", "global")
    local probed, key = (probe.name or ""):match("^\\(.%a*) ?(.*)")
    for _, name in ipairs(names) do
      local command = "@" .. real(name).cmdname
      local letters = INDICES[name] or INDICES[command]
      if REGISTERS[name] or REGISTERS[command] then probe.note("\\" .. name, "setting") end
      if letters or ROUGH_SETTINGS[name] or ROUGH_SETTINGS[command] then probe.note("\\" .. name, "setting rough") end
      local function pass_on() put_next(real(name)) end
      if letters then
        define(name, name == probed and indexed_alias(name, command, letters) or pass_on)
      elseif name:find("^pdf") and not (name == probed and key == "") then
        local instead = name == probed and keyed(name, key)
        define(name, function() return (instead and scan_keyword(key) and instead or pass_on)() end)
      elseif name == probed then
        enable("", { name })
        neutralise(name, command)
      end
    end
  end
end
