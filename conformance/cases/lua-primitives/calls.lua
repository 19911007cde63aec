local function log(...) for _, value in ipairs { ... } do texio.write_nl("log", tostring(value)) end end
local functions = lua.get_functions_table()
functions[1] = function(slot) tex.sprint("f", slot) end
functions[4] = function() error("in a function", 0) end
lua.bytecode[2] = function(slot) tex.sprint("b", slot) end
lua.setbytecode(3, load("tex.sprint('c')"), true)
lua.bytecode[8] = load("return 8")
log(lua.bytecode[8](), lua.getbytecode(8) == lua.bytecode[8], lua.bytecode[7] == nil, lua.getbytecode(-1) == nil)
lua.bytecode[8] = nil
log(lua.bytecode[8] == nil, pcall(lua.setbytecode, -1, log))
log(pcall(lua.setbytecode, 1, "text"))
lua.name[5] = "=five"
lua.setluaname(nil, 7, "seven")
log(lua.name[5], lua.getluaname(nil, 7), lua.name[6] == nil)
log(lua.version, lua.startupfile == nil, lua.getstacktop(1, 2), lua.getcalllevel(), next(lua.newtable(2, 3)) == nil, lua.getcodepage())
