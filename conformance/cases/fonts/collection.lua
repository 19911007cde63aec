local function tables_of(path)
  local data, tables = assert(io.open(path, "rb")):read("a"), {}
  for i = 0, (">I2"):unpack(data, 5) - 1 do
    local tag, _, offset, length = (">c4I4I4I4"):unpack(data, 13 + 16 * i)
    tables[i + 1] = { tag = tag, data = data:sub(offset + 1, offset + length) }
  end
  return tables, data:sub(1, 12)
end

local function index(items)
  local offsets, at = "", 1
  for i = 1, #items + 1 do offsets, at = offsets .. (">I2"):pack(at), at + #(items[i] or "") end
  return (">I2B"):pack(#items, 2) .. offsets .. table.concat(items)
end
local function operands(format, prefix, ...)
  return (table.concat({ ... }, " ") .. " "):gsub("(%S+) ", function(value) return prefix .. format:pack(value + 0) end)
end
local function long(...) return (operands(">i4", "\29", ...)) end
local function short(...) return (operands(">i2", "\28", ...)) end

-- Each glyph calls the first subroutine of its own dictionary, and a global one.
local function cid_keyed()
  local glyphs = { "\14" }
  for i = 1, 3 do glyphs[i + 1] = short(50 * i, 0) .. "\21" .. short(-107) .. "\10" .. short(-107) .. "\29\14" end
  local privates = {}
  for i, stroke in ipairs { short(600, 0, 0, 300), short(200, 0, 300, 700) } do
    privates[i] = long(6) .. "\19" .. index { stroke .. "\5\11" }
  end
  local function head(charset, select, outlines, dictionaries)
    local top = long(391, 392, 0) .. "\12\30" .. long(4) .. "\12\34" .. long(0, 0, 1000, 1000) .. "\5" .. long(charset) .. "\15"
      .. long(select) .. "\12\37" .. long(outlines) .. "\17" .. long(dictionaries) .. "\12\36"
    return "\1\0\4\2" .. index { "Keyed" } .. index { top } .. index { "Adobe", "Identity" } .. index { short(-400, 100) .. "\5\11" }
  end
  local charset, select, outlines = (">BI2I2"):pack(2, 1, 2), (">BI2I2BI2BI2"):pack(3, 2, 0, 0, 2, 1, 4), index(glyphs)
  local start = #head(0, 0, 0, 0)
  local private = start + #charset + #select + #outlines
  local dictionaries = index { long(6, private) .. "\18", long(6, private + #privates[1]) .. "\18" }
  return head(start, start + #charset, start + #charset + #select, private + #privates[1] + #privates[2])
    .. charset .. select .. outlines .. table.concat(privates) .. dictionaries
end

local FACES = {
  { "DejaVuSerif", "truetype", "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf", 36 },
  { "DejaVuSansMono", "truetype", "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf", 130 },
  { "LMRoman10-Italic", "opentype", kpse.find_file("lmroman10-italic.otf", "opentype fonts"), 27 },
  { "Keyed", "opentype", kpse.find_file("lmroman10-regular.otf", "opentype fonts"), 1 },
}
local header, body = (">c4I4I4"):pack("ttcf", 0x10000, #FACES), ""
local start = #header + 4 * #FACES
for _, face in ipairs(FACES) do
  local tables, directory = tables_of(face[3])
  local contents = ""
  header = header .. (">I4"):pack(start + #body)
  for _, each in ipairs(tables) do
    local data = face[1] == "Keyed" and each.tag == "CFF " and cid_keyed() or each.data
    directory = directory .. (">c4I4I4I4"):pack(each.tag, 0, start + #body + 12 + 16 * #tables + #contents, #data)
    contents = contents .. data .. ("\0"):rep(-#data % 4)
  end
  body = body .. directory .. contents
end
-- A file in a folder is no result of the case.
lfs.mkdir("made")
local file = assert(io.open("made/faces.ttc", "wb"))
file:write(header, body)
file:close()

local size = 60 * 65536
for position, face in ipairs(FACES) do
  local characters = {}
  for i = 0, 2 do characters[65 + i] = { index = face[4] + i, width = size, height = size } end
  local id = font.define { name = face[1], psname = face[1], fullname = face[1], format = face[2], size = size, subfont = position,
    filename = "./made/faces.ttc", encodingbytes = 2, embedding = "subset", characters = characters }
  tex.print("\\setfontid" .. id .. " ABC\\par")
end
