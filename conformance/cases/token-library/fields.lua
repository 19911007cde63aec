local function log(...)
  local items = table.pack(...)
  for i = 1, items.n do items[i] = tostring(items[i]) end
  texio.write_nl("log", table.concat(items, " "))
end
local function describe(it)
  local isMacro = it.command >= token.command_id("call")
  log(it.csname, it.command, it.cmdname, isMacro or it.mode, isMacro or it.index, it.active, it.expandable, it.protected, it.csname or it.tok)
  for _, field in ipairs { "command", "cmdname", "mode", "index", "csname", "id", "tok", "active", "expandable", "protected" } do
    assert(token["get_" .. field](it) == it[field], field)
  end
end

local names = tex.primitives()
table.sort(names)
for _, name in ipairs(names) do
  local it = token.create(name)
  log(name, it.cmdname, it.mode, it.index)
end
for name in ("a b c d e f g h i j k l m n o tenrm neverseen"):gmatch("%S+") do describe(token.create(name)) end
for _, code in ipairs { 65, 49, 32, 123, 35, 126, 0x3b1, 92, 37 } do describe(token.create(code)) end
describe(token.create(65, 3))
describe(token.new(66, 12))
describe(token.new(token.create("a").mode + 1, token.command_id("assign_int")))
describe(token.new(token.create("c").mode + 1, token.command_id("assign_glue")))
log(token.create(""), token.create({}), token.create("m").mode == token.create("p").mode, token.create("a").other)
log(token.create("a") == token.create("a"), token.create("m") == token.create("p"), token.create(65) == token.new(65, 11))
log(token.type(token.create(65)), token.type("a"), token.is_token(token.create(65)), token.is_token(io.stdout), type(token.create(65)))
log(tostring(token.create(65)):match("^<lua token %d+: (%d+)>$"), token.biggest_char(), token.command_id("none"), token.command_id(1))
log(token.commands()[0], table.concat(token.commands(), " "))
log(token.is_defined("a"), token.is_defined("neverseen"), token.is_defined("neverseen", true), token.is_defined("undefined", true), token.is_defined(""))
token.get_mode("a")
