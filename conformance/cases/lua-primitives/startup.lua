kept = arg[0]
texio.write_nl("log", "before the log")
texio.write_nl("log", "is open")
texconfig.max_print_line = 60
texconfig.error_line = 50
texconfig.half_error_line = 30
texconfig.stack_size = 3000
texconfig.file_line_error = true
texconfig.halt_on_error = true
texconfig.trace_file_names = false
texconfig.shell_escape = "p"
function texconfig.init() kept = kept .. " and init" end
