texconfig.kpse_init = false
for name, value in pairs {
  nest_size = 60, save_size = 5000, stack_size = 400, max_in_open = 20, expand_depth = 30, interaction = 2,
  shell_escape = "p", shell_escape_commands = "ours", start_time = 86400 * 9, use_utc_time = true,
  string_vacancies = 75000, pool_free = 5000, max_strings = 20000, strings_free = 200, param_size = 70,
  dvi_buf_size = 20000, hash_extra = 1000, pk_dpi = 300,
} do
  texconfig[name] = value
end
callback.register("find_read_file", function(_, name) return name end)
callback.register("find_write_file", function(_, name) return name end)
callback.register("open_read_file", function(name) return { reader = io.lines(name) } end)
