local function each(names, describe)
  for name in names:gmatch("%S+") do texio.write_nl("log", name .. " " .. tostring(describe(status[name], before[name], name))) end
end

each([[var_used dyn_used cs_count str_ptr pool_ptr font_ptr max_nest_stack max_save_stack obj_ptr
  pdf_dest_names_ptr luabytecodes luabytecode_bytes callbacks]],
  function(now, earlier) return now > earlier and "grew" or "did not grow" end)

each("saved_callbacks indirect_callbacks", function(now, earlier) return now - earlier end)
each("node_mem_usage", function(now) return now:match("%d+ glyph") ~= nil end)
each("banner", function(now) return now:match("^[^(]*") end)
each("lc_ctype lc_collate lc_numeric", tostring)
each("pdf_os_cntr obj_tab_size dest_names_size pdf_mem_size", function(now) return now end)

-- A size holds what is in use.
local uses = {
  var_mem_max = "var_used", fix_mem_max = "dyn_used", pool_size = "pool_ptr",
  buf_size = "max_buf_stack", param_size = "max_param_stack", stack_size = "max_in_stack", pdf_mem_size = "pdf_mem_ptr",
}
each("var_mem_max fix_mem_max pool_size buf_size param_size stack_size pdf_mem_size",
  function(now, _, name) return now >= status[uses[name]] end)
each("hash_size hash_extra", function(now) return now > status.cs_count end)
each("fix_mem_end max_strings inputid luastate_bytes max_buf_stack max_in_stack", function(now) return now > 0 end)
each("pdf_mem_ptr", function(now, earlier) return now > earlier end)
each("pdf_gone pdf_ptr pdf_os_objidx", function(now, earlier) return now > earlier end)
each("fix_mem_min init_pool_ptr", function(now) return now end)
each("init_str_ptr", function(now, earlier) return now == earlier and now > 0 and now < status.str_ptr end)
each("max_param_stack", function(now) return now >= 3 end)
