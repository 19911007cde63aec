texconfig.formatname = "chosen"
dofile("tracer.lua").watch("find_format_file", function(name) return "missing-" .. name end)
