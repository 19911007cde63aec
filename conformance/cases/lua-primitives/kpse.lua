local function say(label, ...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = tostring(values[i]) end
  texio.write_nl("log", label .. ": " .. table.concat(values, " | "))
end

local function recorded(line)
  local file = assert(io.open("kpse.fls"))
  local text = file:read("a")
  file:close()
  return text:find(line, 1, true) ~= nil
end

local function exercise(label, call)
  local function try(name, ...) say(label .. " " .. name, call(name, ...)) end
  try("version")
  try("find_file", "plain")
  try("find_file", "cmr10", "tfm")
  try("find_file", "nonesuch", "tex", true)
  try("lookup", "kpse.lua", { format = "lua", all = true })
  try("lookup", "cmr10.tfm", { subdir = "cm" })
  try("expand_braces", "a{b,c{d,e}}f")
  try("expand_path", ".:nonesuch")
  try("expand_var", "$progname/${max_in_open}/$nonesuch")
  try("var_value", "progname")
  try("var_value", "nonesuch")
  try("readable_file", "kpse.lua")
  try("readable_file", "nonesuch")
  say(label .. " show_path", call("show_path", "tex"):match("^(.):.-/tex/(%a+)//"), call("show_path", "tfm"):match("fonts/tfm"))
  try("init_prog", "QUOIN", label == "library" and 300 or 600, "ljfour", "cmr10")
  try("var_value", "MAKETEX_MODE")
  try("var_value", "MAKETEX_BASE_DPI")
  say(label .. " default_texmfcnf", call("default_texmfcnf"):find("^[{$/].*web2c") ~= nil)
  call("record_input_file", label .. ".in")
  call("record_output_file", label .. ".out")
  say(label .. " recorded", recorded("INPUT " .. label .. ".in"), recorded("OUTPUT " .. label .. ".out"))
end

local function call_library(name, ...) return kpse[name](...) end
local instance = kpse.new("luatex", "lualatex")
exercise("library", call_library)
exercise("instance", function(name, ...) return instance[name](instance, ...) end)
say("bitmap", instance:find_file("cmr8", "pk", 600))
for _, command in ipairs { "kpsewhich 'a", "kpsewhich plain.tex", "date" } do say(command, kpse.check_permission(command)) end
kpse.set_program_name("luatex", "dvilualatex")
say("renamed", kpse.var_value("progname"))
