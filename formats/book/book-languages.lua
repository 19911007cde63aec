-- Letters and hyphenation. The patterns are those of the npm package `hyphen`, which keeps them as JavaScript tries.
local languages = {}

local ALIASES = {
  en = "en-us", english = "en-us", british = "en-gb", de = "de-1996", german = "de-1996", french = "fr",
  spanish = "es", italian = "it", portuguese = "pt", dutch = "nl", polish = "pl", russian = "ru",
  el = "el-monoton", greek = "el-monoton", latin = "la", mn = "mn-cyrl", sr = "sr-cyrl",
}

-- The words for the contents and for a figure.
local CAPTIONS = {
  en = { "Contents", "Figure" }, de = { "Inhalt", "Abbildung" }, fr = { "Table des matières", "Figure" },
  es = { "Índice", "Figura" }, it = { "Indice", "Figura" }, pt = { "Sumário", "Figura" },
  nl = { "Inhoud", "Figuur" }, pl = { "Spis treści", "Rysunek" }, ru = { "Содержание", "Рисунок" },
  el = { "Περιεχόμενα", "Σχήμα" },
}

local CASED_RANGES = { { 0xaa, 0x52f }, { 0x1e00, 0x1fff } }
local LETTER = 11

function languages.declareletters()
  for _, range in ipairs(CASED_RANGES) do
    for code = range[1], range[2] do
      local character = utf8.char(code)
      local isMark = code >= 0x300 and code <= 0x36f
      if isMark or unicode.utf8.find(character, "^%a$") then
        local lower = utf8.codepoint(unicode.utf8.lower(character))
        tex.setcatcode("global", code, LETTER)
        tex.setlccode("global", code, lower, utf8.codepoint(unicode.utf8.upper(character)))
        if lower ~= code then tex.setsfcode("global", code, 999) end
      end
    end
  end
end

local function pathOf(name)
  return lua.bytecode[200]() .. "/" .. name .. ".js"
end

local function unescape(key)
  return (key:gsub("\\u(%x%x%x%x)", function(hex) return utf8.char(tonumber(hex, 16)) end))
end

-- Reads arrays, objects and whole numbers. Returns the value and the position after it.
local function parse(text, position)
  local number, after = text:match("^%s*(%d+)()", position)
  if number then return tonumber(number), after end
  local opening
  opening, position = text:match("^%s*([%[{])()", position)
  local value = {}
  while true do
    position = text:match("^[%s,]*()", position)
    if text:find("^[%]}]", position) then return value, position + 1 end
    local key = #value + 1
    if opening == "{" then
      key, after = text:match('^"([^"]*)":()', position)
      if not key then key, after = text:match("^([^:]+):()", position) end
      key, position = unescape(key), after
    end
    value[key], position = parse(text, position)
  end
end

local function spell(letters, levels)
  -- The package counts a pattern's places from after its opening dot.
  local place, parts = letters:sub(1, 1) == "." and 0 or 1, {}
  for _, code in utf8.codes(letters) do
    parts[#parts + 1] = ((levels[place] or 0) > 0 and levels[place] or "") .. utf8.char(code)
    place = place + 1
  end
  return table.concat(parts) .. ((levels[place] or 0) > 0 and levels[place] or "")
end

-- A node is a number of levels, a table of children, or a pair of both.
local function collect(node, letters, levelTable, patterns)
  local children, levels = node, nil
  if type(node) == "number" then children, levels = {}, node
  elseif node[1] then children, levels = node[1], node[2] end
  if levels then patterns[#patterns + 1] = spell(letters, levelTable[levels + 1]) end
  for letter, child in pairs(children) do
    local code = utf8.len(letter) == 1 and utf8.codepoint(letter)
    if code and code > 0x7f and code ~= 0x2019 and tex.getlccode(code) == 0 then tex.setlccode("global", code, code) end
    if code and (letter == "." or tex.getlccode(code) ~= 0) then collect(child, letters .. letter, levelTable, patterns) end
  end
end

-- Each position counts the hyphens before it.
local function exception(word, breaks)
  for _, position in ipairs(breaks) do
    local offset = utf8.offset(word, position + 1)
    word = word:sub(1, offset - 1) .. "-" .. word:sub(offset)
  end
  return word
end

function languages.loadpatterns(name, number)
  local file = assert(io.open(pathOf(name), "rb"))
  local text = file:read("a")
  file:close()
  kpse.record_input_file(pathOf(name))
  local data = parse(text, text:match("%(this,()"))
  local patterns, exceptions = {}, {}
  collect(data[2], "", data[1], patterns)
  for word, breaks in pairs(data[3] or {}) do exceptions[#exceptions + 1] = exception(word, breaks) end
  local language = lang.new(number)
  lang.patterns(language, table.concat(patterns, " "))
  lang.hyphenation(language, table.concat(exceptions, " "))
end

function languages.use(given)
  local name = ALIASES[given] or given
  if not name:find("^[%w-]+$") or not lfs.isfile(pathOf(name)) then
    return tex.error("There are no hyphenation patterns for the language `" .. given .. "'",
      { "Give a code such as en-gb, de, fr or es. I will keep the present language." })
  end
  local code = name:match("^%a+")
  local captions = CAPTIONS[code] or CAPTIONS.en
  token.set_macro("contentsname", captions[1])
  token.set_macro("figurename", captions[2])
  local fontLanguage = (code == "en" or #code > 2) and "dflt" or code
  tex.sprint(token.create("setlanguage@"), ("{%s}{%s}{%d}"):format(name, fontLanguage, code == "en" and 3 or 2))
end

return languages
