-- The tables of functions that Lua is given, by the prefix that their names get in the list.
local libraries = { ["node.direct."] = package.loaded.node.direct }
for name in ([[callback font fontloader img kpse lang lua mplib node pdf pdfe pdfscanner status tex texio token
  vf]]):gmatch("%S+") do
  libraries[name .. "."] = package.loaded[name] or _G[name]
end
local registry = debug.getregistry()
for prefix, metatable in pairs {
  ["kpse.instance:"] = "luatex.kpathsea", ["lang.language:"] = "luatex.lang", ["pdfscanner.scanner:"] = "pdfscanner",
  ["mplib.instance:"] = "MPlib.meta", ["mplib.figure:"] = "MPlib.fig",
} do
  libraries[prefix] = registry[metatable]
end
return libraries
