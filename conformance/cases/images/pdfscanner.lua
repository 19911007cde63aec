-- Operands of every type, from strings and streams.
local print = dofile("log-values.lua")
local function text(value)
  if type(value) == "string" then return (("%q"):format(value):gsub("[\128-\255]", string.byte)) end
  if type(value) ~= "table" then return tostring(value) end
  local parts = {}
  for key, item in pairs(value) do parts[#parts + 1] = key .. "=" .. text(item) end
  table.sort(parts)
  return "{" .. table.concat(parts, " ") .. "}"
end
local handlers = {}
for _, operator in ipairs { "op", "Do", "BDC", "TJ", "Tf", "re", "f", "ID", "EI" } do
  handlers[operator] = function(scanner, info)
    print(info.label, operator)
    for operand in scanner.pop, scanner do print("", text(operand)) end
  end
end
function handlers.typed(scanner)
  print(scanner:popname(), scanner:popnumber(), scanner:popNumber(), scanner:popname(), scanner:popName())
  print(scanner:popstring(), scanner:popString(), scanner:popboolean(), scanner:popBool())
  print(text(scanner:poparray()), text(scanner:popArray()), text(scanner:popdictionary()), text(scanner:popDict()))
end
function handlers.stop(scanner)
  scanner:done()
end

for _, source in ipairs {
  "1 -2.5 .5 /A#20B true (a(b)\\n\\101\\\n\200\\310) <41 4> % comment\n [1 /x (y)] << /K 1 /L (m) >> op 5 unknown op",
  "<< /A 1 >> << /B 2 >> [1] [2] false true (s) (t) /m /n 1.5 2 typed",
  "BI /W 2 /H 1 ID a\200\nEI 1 op stop 2 op",
} do
  pdfscanner.scan(source, handlers, { label = "string" })
end
local document = pdfe.open("sample.pdf")
pdfscanner.scan(document.Pages[1].Contents, handlers, { label = "stream" })
local parts = document.Pages[2].Contents
pdfscanner.scan({ parts[1], parts[2] }, handlers, { label = "table" })
