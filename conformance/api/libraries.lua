-- The tables of functions that Lua is given, by the prefix that their names get in the list.
local libraries = { ["node.direct."] = package.loaded.node.direct }
for name in ([[callback font fontloader img kpse lang lua mplib node pdf pdfe pdfscanner status tex texio token
  vf]]):gmatch("%S+") do
  libraries[name .. "."] = package.loaded[name] or _G[name]
end
return libraries
