kpse.set_program_name("luatex")
texconfig.kpse_init = false
texconfig.trace_file_names = false
texconfig.max_print_line, texconfig.error_line, texconfig.half_error_line = 60, 50, 30
texconfig.stack_size, texconfig.nest_size = 3000, 200
callback.register("find_read_file", function(_, name) return name end)
callback.register("find_write_file", function(_, name) return name end)
callback.register("open_read_file", function(name)
  local file = io.open(name)
  return { reader = function() return file:read() end }
end)
