-- Like print, but into the log.
return function(...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = tostring(values[i]):gsub("%c", " ") end
  texio.write_nl(table.concat(values, " "))
end
