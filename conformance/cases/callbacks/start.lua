local watch = dofile("tracer.lua").watch
watch("start_run", function() texio.write_nl("term", "A banner of our own") end)
