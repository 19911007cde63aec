-- Every function of pdfe, on a file with an incremental update.
local print = dofile("log-values.lua")
local function text(value)
  if type(value) ~= "table" then return pdfe.type(value) or tostring(value) end
  local parts = {}
  for key, item in pairs(value) do parts[#parts + 1] = key .. "=" .. text(item) end
  table.sort(parts)
  return "{" .. table.concat(parts, " ") .. "}"
end
local function say(label, ...)
  print(label, select("#", ...), text { ... })
end

local document = pdfe.open("sample.pdf")
say("file", pdfe.getsize(document), pdfe.getstatus(document), pdfe.getversion(document))
say("counts", pdfe.getnofpages(document), pdfe.getnofobjects(document), pdfe.unencrypt(document, "any"))
say("memory", pdfe.getmemoryusage(document) > 0)
say("roots", pdfe.getinfo(document).Title, pdfe.gettrailer(document).Size, document.Catalog.Type, #document.Pages)
say("pages", pdfe.pagestotable(document), pdfe.getpages(document), pdfe.getpage(document, 4))
local page = pdfe.getpage(document, 1)
say("boxes", pdfe.getbox(page, "MediaBox"), pdfe.getbox(page, "CropBox"), pdfe.getbox(page, "NoBox"))
say("page", #page, page[1], page[2], pdfe.dictionarytotable(page), pdfe.dictionarytotable(page, true))
say("entry", pdfe.getfromdictionary(page, 2))
say("entry", pdfe.getfromdictionary(page, "Group"))
say("no entry", pdfe.getfromdictionary(page, "Absent"))

local array = pdfe.getarray(pdfe.getcatalog(document), "Odd#20Key")
say("array", pdfe.arraytotable(array))
for i = 1, #array + 1 do
  say("item " .. i, array[i], pdfe.getfromarray(array, i))
  for _, kind in ipairs { "string", "integer", "number", "boolean", "name", "dictionary", "array", "stream" } do
    local value = pdfe["get" .. kind](array, i - 1)
    if value ~= nil then say(kind, value) end
  end
end
say("strings", pdfe.getstring(array, 3, true), pdfe.getstring(array, 4, true), pdfe.getstring(array, 4, false))
local _, reference = pdfe.getfromarray(array, #array)
say("reference", tostring(reference), pdfe.getstring(reference, "Title"), pdfe.getfromreference(reference))
say("dangling", pdfe.getfromreference(select(2, pdfe.getfromarray(array, 8))))

local stream = pdfe.getstream(page, "Contents")
say("stream", #stream, stream.Filter, pdfe.getfromstream(stream, 1))
say("whole", select(2, stream()) == stream.Length, pdfe.readwholestream(stream, true))
say("closed", pdfe.readfromstream(stream))
say("open", pdfe.openstream(stream, true), pdfe.readfromstream(stream))
say("end", pdfe.readfromstream(stream))
pdfe.closestream(stream)
say("closed", pdfe.readfromstream(stream))
pdfe.close(document)

local bytes = io.open("sample.pdf", "rb"):read("a")
say("from memory", pdfe.getnofpages(pdfe.new(bytes, #bytes)), pdfe.new(bytes, #bytes, "id"))
say("truncated", pdfe.new(bytes, 900))
say("missing", pdfe.open("absent.pdf"))
say("wrong kind", pdfe.getsize("text"))
