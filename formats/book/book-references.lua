-- Labels and contents from the last run, and the outline of this one.
local references = {}

local labels, entries, outline = {}, {}, {}

local function warn(message)
  texio.write_nl("Book Warning: " .. message .. "\n")
end

local function fieldsOf(line)
  local fields = {}
  for group in line:gmatch("%b{}") do fields[#fields + 1] = group:sub(2, -2) end
  return fields
end

-- A line that an interrupted run left unfinished is passed over.
function references.learn(line)
  local kind, fields = line:match("^%a+"), fieldsOf(line)
  if kind == "entry" and #fields == 5 then entries[#entries + 1] = fields end
  if kind == "label" and #fields == 4 then
    if labels[fields[1]] then warn("Label `" .. fields[1] .. "' multiply defined.") end
    labels[fields[1]] = { number = fields[2], anchor = fields[3], page = fields[4] }
  end
end

function references.refer(name, part)
  local label = labels[name]
  if label then return tex.sprint(token.create("link@"), "{" .. label.anchor .. "}{" .. label[part] .. "}") end
  warn(("Reference `%s' undefined on input line %d."):format(name, tex.inputlineno))
  tex.sprint("{\\bf??}")
end

function references.contents()
  for _, fields in ipairs(entries) do
    tex.sprint(token.create("contentsline@"), "{" .. table.concat(fields, "}{") .. "}")
  end
end

local SPELLINGS = {
  { "\\(%a*TeX) ?", "%1" }, { "\\l?dots ?", "…" }, { "\\\\", " " }, { "~", " " }, { "\\footnote *%b{}", "" },
  { "\\label *%b{}", "" }, { "\\%a+ ?", "" }, { "\\[,;!/-]", "" }, { "[{}$\\]", "" },
  { "%-%-%-", "—" }, { "%-%-", "–" }, { "``", "“" }, { "''", "”" }, { "`", "‘" }, { "'", "’" }, { " +", " " },
}

-- A title without its markup, as a PDF string in UTF-16.
local function pdfText(title)
  for _, spelling in ipairs(SPELLINGS) do title = title:gsub(spelling[1], spelling[2]) end
  local units = {}
  for _, code in utf8.codes(title:match("^ ?(.-) ?$")) do
    units[#units + 1] = code < 0x10000 and ("%04X"):format(code)
      or ("%04X%04X"):format(0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff))
  end
  return "<FEFF" .. table.concat(units) .. ">"
end

function references.pdftext(title)
  tex.sprint(-2, pdfText(title))
end

function references.pdfbytes(address)
  local bytes = address:gsub("\\([%%#&_])", "%1"):gsub("##", "#")
  tex.sprint(-2, "<" .. bytes:gsub(".", function(byte) return ("%02X"):format(byte:byte()) end) .. ">")
end

function references.outline(level, number, title, anchor)
  local item = { level = level, text = pdfText(number .. " " .. title), anchor = anchor, children = 0 }
  for i = #outline, 1, -1 do
    if outline[i].level < level then
      outline[i].children = outline[i].children + 1
      break
    end
  end
  outline[#outline + 1] = item
end

function references.finish()
  for _, item in ipairs(outline) do
    tex.sprint(("\\pdfextension outline goto name{place.%d} count %d {%s}"):format(item.anchor, -item.children, item.text))
  end
end

return references
