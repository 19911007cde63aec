-- A probed function gives wrong results, and where it would give none it is not called; with the hint
-- "never" it is not called at all. A probed callback is not registered.
-- A call that fails is left alone, as an error message does not show that the function works.
local MOST_CALLS = 2000
local METHODS = {
  ["kpse.instance:"] = "luatex.kpathsea", ["lang.language:"] = "luatex.lang", ["pdfscanner.scanner:"] = "pdfscanner",
  ["mplib.instance:"] = "MPlib.meta", ["mplib.figure:"] = "MPlib.fig",
}

return function(probe, libraries)
  local function wrap(name, original)
    local calls, is_probed, hint = 0, probe.name == name, " " .. probe.hint .. " "
    -- The next number is no node, and would crash LuaTeX.
    local falsify = name:find("^node%.direct%.") and function(value) return value == false or nil end or probe.falsify
    local function finish(call, ...)
      local results = table.pack(...)
      local is_silent = next({ ... }) == nil
      if not is_silent then probe.note(name) elseif call <= MOST_CALLS then probe.note(name, call) end
      for i = 1, is_probed and results.n or 0 do results[i] = falsify(results[i]) end
      return table.unpack(results, 1, results.n)
    end
    return function(...)
      calls = calls + 1
      -- It never returns.
      if name == "tex.finish" then probe.note(name, calls) end
      if is_probed and (hint == " never " or hint:find(" " .. calls .. " ", 1, true)) then return end
      return finish(calls, original(...))
    end
  end

  local register = callback.register
  function callback.register(name, handler)
    if type(handler) ~= "function" then return register(name, handler) end
    if name == probe.name then return register(name, nil) end
    return register(name, function(...)
      probe.note(name)
      return handler(...)
    end)
  end

  for prefix, metatable in pairs(METHODS) do libraries[prefix] = debug.getregistry()[metatable] end
  for prefix, library in pairs(libraries) do
    for key, value in next, library do
      if type(value) == "function" and not key:find("^__") then library[key] = wrap(prefix .. key, value) end
    end
  end
end
