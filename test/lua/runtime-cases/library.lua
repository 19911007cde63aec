print(("%5d|%-5d|%+d|%05d|%x|%#X|%o|%c"):format(42, 42, 42, -42, -1, 255, 8, 65))
print(("%.2f|%.0f|%.0f|%8.3e|%g|%g|%g|%a|%5.1s|%s"):format(0.125, 0.5, 1.5, 12345.678, 1e20, 1e-5, 0.1, 0.3, "xyz", nil))
print(("%q %q %q"):format("a\n\"\0001\200", 1 / 3, math.mininteger))
print(1e15, 1e100, -1e-7, 2 ^ 63, 1 / 3, 100 / 2, 1 / 0, 123456789012345.6, 10 ^ 23)
print(tonumber("0x1p4"), tonumber(" 1e2 "), tonumber("-7"), tonumber("-"), tonumber("1e"), tonumber("zz", 36), tonumber("9223372036854775808"))

print(("key = value"):match("^(%w+)%s*=%s*(.-)$"))
print(("f(a(b)c) d"):find("()(%b())"))
print(("THE (quick) fox"):gsub("%f[%a]%a+", "<%0>"))
print(("abc"):gsub("%w*", "-"))
print(("hello"):gsub("l", { l = false }), ("x\ny"):match("x.y$"), ("a^b"):gmatch("^b")())
print(("say 'hi' now"):match("(['\"])(.-)%1"))
print(pcall(string.match, "a", "(a"))
print(pcall(string.find, "a", "b["))
print(pcall(string.gsub, "a", "a", "%2"))
print(("\200Ab"):upper():byte(1, -1))
print(("abc"):sub(-2), ("abc"):sub(2, 2), ("abc"):sub(4, 4), ("ab"):rep(3, ","), ("abc"):byte(10))

print(string.pack(">i2 <I3 z s1 !4 d", -2, 70000, "z", "len", 0.5):byte(1, -1))
print(string.unpack("<j B f", string.pack("<j B f", math.mininteger, 255, 2)))
print(utf8.char(72, 228, 8364, 0x10FFFF):byte(1, -1))
print(utf8.len("h\u{e4}\u{20ac}"), utf8.offset("h\u{e4}\u{20ac}", 3), utf8.len("a\xff"))

print(math.floor(-0.5), math.ceil(-0.5), math.floor(2 ^ 62), math.fmod(-7, 2), math.abs(-2.0), math.max(1, 2.0), math.modf(3.7))
print(math.tointeger(3.0), math.ult(1, -1), math.pow(2, 3), math.log(8, 2), math.ldexp(1, 4), math.frexp(10))
math.randomseed(42)
print(math.random(1000), math.random(-5, 5), math.random())

print(table.concat({ 1, 2.5, "x" }, ", "), table.unpack(table.move({ 1, 2, 3 }, 1, 3, 2)))
print(select(-1, "a", "b"), select("#"), table.pack(nil, nil).n)
package.preload.made = function(name) return { name = name } end
print(require("made").name, require("made") == package.loaded.made, package.searchpath("a.b", "?.none"))

local function named(one, other, ...) local inner = one end
print(debug.getlocal(named, 1), debug.getlocal(named, 2), debug.getlocal(named, 3), debug.getlocal(print, 1))
print((pcall(debug.getlocal, 2, 1)), pcall(debug.getlocal, 40, 1))
print((pcall(debug.getlocal, 3, 1)), (pcall(debug.getlocal, 4, 1)))
package.preload.probe = load("print((pcall(debug.getlocal, 4, 1)))")
require("probe")

load([[
  local function log(text) return "logged " .. text end
  local function inner() return log("inner") end
  patched = { add = function() return log("add") end, remove = function() return log("remove"), inner() end }
]])()
debug.setupvalue(patched.add, 1, function(text) return "silent " .. text end)
print(patched.add(), patched.remove())
