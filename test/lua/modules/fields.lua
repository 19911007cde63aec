for name in ("io os kpse lpeg unicode lfs md5 sha2 zlib gzip zip fio sio bit32 string"):gmatch("%S+") do
  local types = {}
  for key, value in pairs(require(name)) do types[key] = type(value) end
  show(name, types)
end
show(unpack == table.unpack, loadstring == load, package.loaders == package.searchers, LUATEXCOREVERSION)
