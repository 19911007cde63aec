texio.write("one")
texio.write("log", "two", 3)
texio.write_nl("term", "four", "five")
texio.write_nl("term and log", "six")
texio.write("other", "seven")
texio.write(3, "to the file")
texio.write_nl(3, "second line")
texio.write_nl(4, "no such file")
texio.write_nl("control \1 and \0 null")
texio.setescape(false)
texio.write_nl("control \2")
texio.setescape(1)
texio.write_nl(select(2, pcall(texio.write)))
texio.write_nl(select(2, pcall(texio.write, {}, "a")))
local kinds = {}
for name, value in pairs(status.list()) do kinds[#kinds + 1] = name .. " " .. (math.type(value) or type(value)) end
table.sort(kinds)
texio.write_nl("log", table.concat(kinds, ", "))
status.linenumber = 0
for name in ([[linenumber filename log_name luatex_engine luatex_version luatex_revision development_id luatex_hashtype
  luatex_hashchars ini_version shell_escape safer_option kpse_used output_active total_pages input_ptr largest_used_mark font_ptr
  nest_size stack_size save_size obj_ptr luabytecodes callbacks unknown]]):gmatch("%S+") do
  texio.write_nl("log", name .. " " .. tostring(status[name]))
end
