-- When the PDF is finished, writes to report.txt what the settings do to the parts that `structure` leaves out.
local function keys_of(dictionary)
  local keys = {}
  for key in pairs(pdfe.dictionarytotable(dictionary)) do keys[#keys + 1] = key end
  table.sort(keys)
  return keys
end

local function describe_font(font, say)
  local described = font.DescendantFonts and font.DescendantFonts[1] or font
  say(" ", table.concat(keys_of(font), " "))
  if described.FontDescriptor then say(" ", table.concat(keys_of(described.FontDescriptor), " ")) end
  if not font.FontMatrix then return end
  say(" ", kpse.var_value("MAKETEX_MODE"), font.FontMatrix[1], pdfe.readwholestream(font.CharProcs.a97, true):match("[^\n]* cm"))
end

callback.register("wrapup_run", function()
  local report, name = io.open("report.txt", "w"), tex.jobname .. ".pdf"
  local function say(...) report:write(table.concat({ ... }, " "), "\n") end
  local bytes, document = io.open(name, "rb"):read("a"), pdfe.open(name)
  local page, trailer = pdfe.getpage(document, 1), pdfe.gettrailer(document)
  say(bytes:match("^[^\n]*"), "object streams:", tostring(bytes:find("/ObjStm") ~= nil), "filter:", tostring(page.Contents.Filter))
  say("trailer:", tostring(trailer.Own), tostring(bytes:match("/ID *%[ *<(4142)>")))
  for _, kind in ipairs { "Font", "XObject" } do
    for _, key in ipairs(page.Resources[kind] and keys_of(page.Resources[kind]) or {}) do
      local resource = page.Resources[kind][key]
      say(kind, resource.Subtype, "with a name of", #key, "characters", resource.BitsPerComponent or "", tostring(resource.Filter))
      if kind == "Font" then describe_font(resource, say) end
    end
  end
  report:close()
end)
