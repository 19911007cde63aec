texconfig.kpse_init, texconfig.max_in_open = false, 7
callback.register("find_read_file", function(_, name) return name end)
callback.register("find_write_file", function(_, name) return name end)
callback.register("open_read_file", function(name) return { reader = io.lines(name) } end)
