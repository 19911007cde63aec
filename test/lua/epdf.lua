-- epdf is gone from LuaTeX 1.15, so these values come from the sample file's source and from pdfe.
local path = ...
assert(epdf == nil)
require("epdf")
local function same(...)
  local values = table.pack(...)
  local count = values.n // 2
  assert(values.n == 2 * count)
  for i = 1, count do
    if values[i] ~= values[count + i] then error(("value %d is %s, not %s"):format(i, values[i], values[count + i]), 2) end
  end
end
local function corners(box)
  return ("%g %g %g %g"):format(box.x1, box.y1, box.x2, box.y2)
end

local doc = epdf.open(path)
local catalog, xref = doc:getCatalog(), doc:getXRef()
same(epdf.open(path .. "x"), tostring(doc):match("^%a+"), nil, "PDFDoc")
same(doc:isOk(), doc:getErrorCode(), doc:getErrorCodeName(), doc:getFileName(), true, 0, "None", path)
same(doc:getNumPages(), doc:getPDFMajorVersion(), doc:getPDFMinorVersion(), doc:isLinearized(), 3, 1, 4, false)
same(doc:getPageMediaWidth(1), doc:getPageMediaHeight(1), doc:getPageCropWidth(1), doc:getPageCropHeight(2), 60, 40, 53.5, 38)
same(doc:readMetadata(), doc:findPage(4, 0), doc:findPage(9, 0), doc:isEncrypted(), "<x/>", 2, nil, false)
same(doc:getDocInfo():dictLookup("Title"):getString(), doc:getDocInfoNF():getRefNum(), "Second", 11)
assert(doc:okToPrint() and doc:okToChange() and doc:okToCopy() and doc:okToAddNotes())
assert(xref:okToPrintHighRes() and xref:okToFillForm() and xref:okToAccessibility() and xref:okToAssemble())
same(xref:getNumObjects(), xref:getSize(), xref:getRootNum(), xref:getRootGen(), 18, 18, 1, 0)
same(xref:getTrailerDict():dictLookup("Size"):getInt(), xref:fetch(99, 0):isNull(), 18, true)

same(catalog:isOK(), catalog:getBaseURI(), catalog:getPageRef(2).num, catalog:getPageRef(2).gen, true, "base:", 4, 0)
same(catalog:numJS(), catalog:getJS(1), catalog:getPage(4), catalog:numEmbeddedFiles(), 1, "run", nil, 1)
assert(catalog:getDests():isDict() and catalog:getOutline():isDict() and catalog:getAcroForm():isNull())
local file = catalog:embeddedFile(1)
same(file:name(), file:description(), file:size(), file:mimeType(), file:isOk(), "note.txt", "A note", 4, "XML", true)
same(file:modDate(), file:createDate(), file:checksum(), file:streamObject():streamIs("Metadata"), "D:2021", "D:2019", "sum", true)
local top, old = doc:findDest("top"), catalog:findDest("old")
same(top:isOK(), top:getKind(), top:getKindName(), top:isPageRef(), top:getPageRef().num, true, 0, "XYZ", true, 3)
same(top:getLeft(), top:getTop(), top:getZoom(), top:getChangeLeft(), top:getChangeTop(), top:getChangeZoom(), 5, 6.5, 0, true, true, false)
same(old:getPageNum(), old:getBottom(), old:getRight(), doc:findDest("none"), 2, 2, 3, nil)

local page = catalog:getPage(1)
same(page:isOk(), page:getNum(), page:isCropped(), page:getLastModified(), catalog:getPage(2):getRotate(), true, 1, true, "D:2020", 90)
same(corners(page:getMediaBox()), corners(page:getCropBox()), corners(page:getArtBox()), "0 0 60 40", "2 3 55.5 38", "8 8 40 28")
same(corners(page:getBleedBox()), corners(page:getTrimBox()), "4 4 50 36", "6 6 48 30")
same(page:getMediaWidth(), page:getMediaHeight(), page:getCropWidth(), page:getCropHeight(), 60, 40, 53.5, 35)
same(page:getGroup():lookup("S"):getName(), page:getPieceInfo(), page:getMetadata(), "Transparency", nil, nil)
same(page:getBoxColorInfo(), page:getSeparationInfo(), page:getResourceDict():getKey(2), nil, nil, "Font")
local link = page:getLinks(catalog):getLink(1)
same(doc:getLinks(1):getNumLinks(), link:isOK(), link:inRect(5, 5), link:inRect(11, 5), 1, true, true, false)
local annots, annotRef = epdf.Annots(xref, catalog, page:getAnnots()), page:getAnnots():arrayGetNF(1):getRef()
for _, annot in ipairs { annots:getAnnot(1), epdf.Annot(xref, xref:fetch(13, 0):getDict(), catalog, annotRef) } do
  same(annot:isOK(), annot:getBorder():getWidth(), annot:getAppearance():isStream(), annot:match(annotRef), true, 2, true, true)
end
local box = epdf.PDFRectangle()
same(annots:getNumAnnots(), box:isValid(), 1, false)
box.x2 = 3
same(box:isValid(), corners(box), true, "0 0 3 0")

local mixed = xref:getCatalog():dictLookup("Odd Key"):getArray()
local types = {}
for i = 1, mixed:getLength() do types[i] = mixed:getNF(i):getTypeName() end
same(table.concat(types, " "), "integer real null string string name boolean ref array dictionary ref")
same(mixed:get(2):getNum(), mixed:get(2):getInt(), mixed:getString(4), mixed:get(8):getType(), mixed:get(12), -2.5, nil, "a)\n", 5, nil)
local object = epdf.Object()
assert(object:isNone())
for kind, value in pairs { Bool = true, Int = 3, Real = 2.5, String = "(\0", Name = "N", Cmd = "BT" } do
  object["init" .. kind](object, value)
  same(object["is" .. kind](object), object["get" .. kind](object), object:isNum(), true, value, kind == "Int" or kind == "Real")
end
for _, kind in ipairs { "Null", "Error", "EOF", "Array", "Dict" } do
  object["init" .. kind](object, xref)
  assert(object["is" .. kind](object))
end
object:dictAdd("A", mixed:get(1))
object:dictSet("A", mixed:getNF(11))
same(object:dictGetLength(), object:dictgetKey(1), object:dictgetVal(1):isDict(), object:dictgetValNF(1):isRef(), 1, "A", true, true)
object:initRef(11, 0)
same(object:getRefGen(), object:fetch(xref):dictLookupNF("Title"):getString(), 0, "Second")
local array, dict = epdf.Array(xref), epdf.Dict(xref)
array:add(object)
array:incRef()
dict:decRef()
dict:add("Type", mixed:get(6))
dict:set("N", mixed:get(1))
same(array:getLength(), dict:is("BA"), dict:lookupInt("M", "N"), dict:getLength(), 1, true, 1, 2)
local reference = doc:getDocInfoNF()
dict:set("Info", reference)
same(dict:lookupNF("Info"):getRefNum(), dict:getValNF(3):isRef(), dict:getVal(3):isDict(), 11, true, true)
local list = epdf.Object()
list:initArray(xref)
list:arrayAdd(reference)
same(list:arrayGetLength(), list:arrayGet(1):isDict(), list:arrayGetNF(1):isRef(), 1, true, true)
dict:remove("Type")
same(dict:hasKey("Type"), dict:getVal(1):getInt(), false, 1)

local contents = page:getContents()
local function drain(stream, method)
  local bytes = {}
  for byte in stream[method], stream do
    if byte < 0 then return table.concat(bytes) end
    bytes[#bytes + 1] = string.char(byte)
  end
end
local stream, viaPdfe = contents:getStream(), pdfe.open(path).Pages[1].Contents
same(stream:getKind(), stream:getKindName(), stream:isBinary(), stream:lookChar(), 8, "Flate", true, 47)
same(drain(stream, "getChar"), stream:getPos(), viaPdfe(true))
same(drain(stream, "getUnfilteredChar"), drain(stream:getUndecodedStream(), "getChar"), viaPdfe(), (viaPdfe()))
stream:unfilteredReset()
same(stream:getUnfilteredChar(), viaPdfe():byte())
stream:reset()
same(stream:getRawChar(), stream:getChar(), 47, 70)
stream:close()
object:initStream(stream)
object:streamSetPos(1)
same(object:streamLookChar(), object:streamGetChar(), object:streamGetPos(), 70, 70, 2)
object:streamReset()
same(object:streamGetChar(), object:streamGetDict():lookup("Length"):getInt(), 47, viaPdfe.Length)

local root = catalog:getStructTreeRoot()
local document = root:getChild(1)
local paragraph = document:getChild(1)
same(root:getNumChildren(), root:getRoleMap():getKey(1), root:getClassMap():getKey(1), root:getDoc():getNumPages(), 1, "Para", "Wide", 3)
same(document:isGrouping(), document:getNumChildren(), document:hasPageRef(), document:getText(true), true, 1, false, "Hi fi")
same(paragraph:getTypeName(), paragraph:getType(), paragraph:isOk(), "P", epdf.StructElement_Type().P, true)
same(paragraph:isBlock(), paragraph:isInline(), paragraph:isContent(), paragraph:getLanguage(), true, false, false, "en")
same(paragraph:getID(), paragraph:getTitle(), paragraph:getAltText(), paragraph:getActualText(), "p1", "é", "alt", "actual")
same(paragraph:getExpandedAbbr(), paragraph:getRevision(), paragraph:getParentRef().num, paragraph:getPageRef().num, "abbr", 2, 15, 3)
local marked, referred = paragraph:getChild(1), paragraph:getChild(2)
same(marked:getMCID(), marked:getTextSpans()[1]:getText(), referred:isObjectRef(), referred:getObjectRef().num, 0, "Hi fi", true, 13)
same(root:findParentElement(1):getID(), marked:getStructTreeRoot():getNumChildren(), "p1", 1)

local kinds, owners = epdf.Attribute_Type(), epdf.AttributeOwner_Type()
local own, wide = paragraph:getAttribute(1), paragraph:getAttribute(2)
same(own:getName(), own:getValue():getInt(), own:getFormattedValue(), own:isHidden(), own:getRevision(), "size", 3, "3 m", true, 5)
same(wide:getType(), wide:getOwner(), wide:getOwnerName(), wide:getDefaultValue():getName(), kinds.Width, owners.Layout, "Layout", "Auto")
same(paragraph:findAttribute(kinds.TextAlign, false), paragraph:findAttribute(kinds.TextAlign, true, owners.Layout):getTypeName(), nil, "TextAlign")
local added = epdf.Attribute("colour", 3, mixed:get(1))
added:setRevision(4)
added:setHidden(true)
added:setFormattedValue("one")
paragraph:appendAttribute(added)
paragraph:setRevision(9)
root:appendChild(paragraph)
same(added:getName(), added:getRevision(), added:istHidden(), added:getFormattedValue(), "col", 4, true, "one")
same(paragraph:getNumAttributes(), root:getChild(2):getRevision(), epdf.Attribute(kinds.Width, object):isOk(), 3, 9, true)

-- The manual's example: list the XObjects that each page uses.
local used, operators = {}, {}
function operators.Do(scanner, info)
  local name = scanner:pop()[2]
  local xobject = info.resources:lookup("XObject"):getDict():lookup(name)
  used[#used + 1] = info.page .. name
  pdfscanner.scan(xobject, operators, { resources = xobject:getStream():getDict():lookup("Resources"):getDict() })
end
function operators.f()
  used[#used + 1] = "fill"
end
for number = 1, doc:getNumPages() do
  local current = catalog:getPage(number)
  pdfscanner.scan(current:getContents(), operators, { page = number, resources = current:getResourceDict() })
end
same(table.concat(used, " "), "1Fm fill fill 2Fm fill")

local bytes = select(2, ...)
local held, name = epdf.openMemStream(bytes, #bytes, "id")
same(held:getNumPages(), name, epdf.openMemStream(bytes, 900, "cut"), 3, pdfe.new(bytes, #bytes, "id"), nil)
return "done"
