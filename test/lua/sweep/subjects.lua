-- The functions to call, and makers of the values to call them with. Paths name files in the current folder only.
tex.enableprimitives("", tex.extraprimitives())
tex.outputmode = 1
local direct = node.direct
local characters = { [65] = { width = 65536, height = 65536, commands = { { "rule", 65536, 65536 } } } }
font.current(font.define { name = "sample", size = 655360, type = "virtual", fonts = { { id = 0 } }, characters = characters })

local function freed()
  local item = node.new("kern")
  node.free(item)
  return item
end
local function glyph()
  local item = node.new("glyph")
  item.font, item.char = font.current(), 65
  return item
end
local function box() return (node.hpack(glyph())) end

makers = { function() end, freed, glyph, box }
for _, constant in ipairs {
  true, false, 0, 1, 2, -1, 300, 70000, 0x7FFFFFFF, -0x80000000, 1 << 40, math.mininteger, 0.5, 1e300, 0 / 0, -math.huge,
  "", "x", "1", "\0\255", "global", "TLT", "stream", "r",
} do
  makers[#makers + 1] = function() return constant end
end
for _, maker in ipairs {
  function() return {} end,
  function() return { 1, {}, "x", x = true } end,
  function() return function() end end,
  function() return token.create("relax") end,
  function() return node.new("glue") end,
  function() return node.new("disc") end,
  function() return node.new("whatsit", "special") end,
  function() return direct.todirect(freed()) end,
  function() return direct.todirect(glyph()) end,
  function() return direct.todirect(box()) end,
} do
  makers[#makers + 1] = maker
end

-- These end the process, wait, start programs, or leave the folder. Each call of `usedlist` doubles the nodes in use.
local SKIPPED = [[ tex.run tex.finish tex.initialize os.exit os.sleep os.socketsleep os.exec os.execute os.spawn os.kpsepopen io.popen
  os.tmpname os.tmpdir lfs.lock_dir io.tmpfile lfs.chdir io.read io.lines io.input io.output io.close ]]
subjects = {}
local function add(prefix, functions, object)
  for key, value in next, functions do
    local name = prefix .. tostring(key)
    if type(value) == "function" and not SKIPPED:find("%s" .. name .. "%s") and key ~= "__gc" and key ~= "usedlist" then
      subjects[#subjects + 1] = { name, value, object }
    end
  end
end

for name in ([[callback font fontloader img kpse lang lua mplib node pdf pdfe pdfscanner status tex texio token vf
  fio sio gzip zip zlib lfs md5 sha2 bit32 os io epdf luaharfbuzz string math utf8 lpeg coroutine]]):gmatch("%S+") do
  add(name .. ".", _G[name] or require(name))
end
add("node.direct.", direct)
add("unicode.utf8.", unicode.utf8)
add("unicode.grapheme.", unicode.grapheme)

local function add_methods(prefix, object)
  local metatable = getmetatable(object())
  add(prefix, metatable, object)
  if type(metatable.__index) == "table" and metatable.__index ~= metatable then add(prefix, metatable.__index, object) end
end
local function once(value) return function() return value end end
local function opened(mode)
  return function()
    if file then pcall(file.close, file) end
    file = io.open("sample.txt", mode)
    return file
  end
end
local document, language = pdfe.open("sample.pdf"), lang.new()
for prefix, object in pairs {
  node = glyph, token = function() return token.create("relax") end, language = once(language), file = opened("w+"),
  image = function() return img.new { filename = "rgb.png" } end, metapost = once(mplib.new { ini_version = true }),
  document = once(document), dictionary = once(pdfe.getcatalog(document)), level = function() return tex.nest.top end,
  buffer = function() return require("luaharfbuzz").Buffer.new() end,
  oldDocument = once(require("epdf").open("sample.pdf")), oldObject = function() return require("epdf").Object() end,
  status = once(status), tex = once(tex), fonts = once(font.fonts), bytecode = once(lua.bytecode),
} do
  add_methods(prefix .. ":", object)
end
for _, name in ipairs { "attribute", "box", "catcode", "count", "delcode", "glue", "lists", "mathcode", "sfcode", "toks" } do
  add_methods("tex." .. name .. ":", once(tex[name]))
end
-- The same functions again, behind a first argument that they accept.
add("pdfe(document).", pdfe, once(document))
add("pdfe(dictionary).", pdfe, once(pdfe.getcatalog(document)))
add("img(image).", img, function() return img.new { filename = "rgb.png" } end)
add("fio(file).", fio, opened("r"))
add("node(box).", node, box)
add("node.direct(box).", direct, function() return direct.todirect(box()) end)
table.sort(subjects, function(first, second) return first[1] < second[1] end)

-- A wrong value may also wait in a node or a font until the engine uses it.
tex.tracingoutput, tex.showboxdepth, tex.showboxbreadth = 1, 9, 9
local function use(item, ship)
  tex.box[0] = ship(item)
  tex.shipout(0)
end
local function paragraph(item)
  local head, last = node.new("local_par"), glyph()
  head.next, node.tail(item).next, last.next = item, last, node.new("glue", 15)
  node.slide(head)
  lang.hyphenate(head)
  return (node.vpack((tex.linebreak(node.kerning((node.ligaturing(head))), { hsize = 65536 }))))
end
local function formula(item) return (node.hpack(node.mlist_to_hlist(item, "display", true))) end
local USES = { hbox = node.hpack, vbox = node.vpack, paragraph = paragraph, formula = formula }
local function add_fields(kind, id, subtype)
  local fields = node.fields(id, subtype)
  for _, field in ipairs { "subtype", table.unpack(fields, 3) } do
    for place, ship in pairs(USES) do
      subjects[#subjects + 1] = { ("field %s.%s(%s)"):format(kind, field, place), function(value)
        local item = kind == "glyph" and glyph() or node.new(id, subtype)
        for _, part in ipairs { "nucleus", "num", "denom", "accent" } do
          if node.has_field(item, part) then item[part] = node.new(part == "accent" and "math_char" or "sub_mlist") end
        end
        item[field] = value
        use(item, ship)
      end }
    end
  end
end
for id = 0, 29 do if id ~= 8 then add_fields(node.type(id), id, 0) end end
for subtype = 0, 33 do
  if node.whatsits()[subtype] and pcall(node.fields, 8, subtype) then add_fields(node.whatsits()[subtype], 8, subtype) end
end

local function add_font_keys(part, keys, table_of)
  for key in keys:gmatch("%S+") do
    subjects[#subjects + 1] = { ("field %s.%s"):format(part, key), function(value)
      local data = { name = "sample", size = 655360, type = "virtual", fonts = { { id = 0 } }, parameters = {},
        characters = { [65] = { width = 65536, kerns = {}, ligatures = { [65] = {} }, commands = { { "right", 1 }, { "rule", 1, 1 } } } } }
      data.characters[65].ligatures = part == "ligature" and { [65] = { char = 65 } } or nil
      table_of(data, data.characters[65])[tonumber(key) or key] = value
      local item = glyph()
      item.font = font.define(data)
      use(node.insert_after(item, item, node.copy(item)) and item, paragraph)
    end }
  end
end
add_font_keys("font", [[name size designsize characters parameters fonts type format embedding encodingbytes filename cidinfo
  direction hyphenchar skewchar slant extend squeeze mode width stretch shrink step MathConstants units_per_em subfont
  tounicode identity writingmode streamprovider cache attributes]], function(data) return data end)
add_font_keys("character", [[width height depth italic index tounicode next extensible vert_variants horiz_variants kerns
  ligatures commands mathkern expansion_factor left_protruding top_accent]], function(_, character) return character end)
add_font_keys("command", "1 2 3", function(_, character) return character.commands[2] end)
add_font_keys("ligature", "char type", function(_, character) return character.ligatures[65] end)
add_font_keys("local font", "id name size", function(data) return data.fonts[1] end)

-- Or in a parameter or a code, which Lua sets without TeX's checks.
for code, category in pairs { ["{"] = 1, ["}"] = 2, ["$"] = 3, ["^"] = 7 } do tex.setcatcode(code:byte(), category) end
tex.scantoks(1, 0, [[\shipout\vbox{\indent A AAAA-A\-A \scantokens{A}\lowercase{A}$A^A$\message{A\string\A}\par\hbox{A}}]])
local function add_setting(name, get, set)
  subjects[#subjects + 1] = { "field setting " .. name, function(value)
    local old = get()
    set(value)
    tex.runtoks(1)
    set(old)
    -- This ends the levels of input that have run out.
    token.put_next(token.create("relax"))
    token.get_next()
  end }
end
local names = tex.primitives()
table.sort(names)
for _, name in ipairs(names) do
  local isSetting = token.create(name).cmdname:find("^assign_[id][ni][tr]") and tex.get(name)
  -- A change of these two ends the run, or waits for the user.
  if isSetting and name ~= "outputmode" and name ~= "pausing" then
    add_setting(name, function() return tex.get(name) end, function(value) tex.set(name, value) end)
  end
end
for _, name in ipairs { "catcode", "lccode", "uccode", "sfcode" } do
  add_setting(name, function() return tex[name][65] end, function(value) tex[name][65] = value end)
end
