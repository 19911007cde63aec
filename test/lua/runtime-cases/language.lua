local function show(...) print(select("#", ...), ...) end

-- Integers and floats
show(1 // 2, 1 / 2, 2 ^ 2, 7 % -3, -7 // 2, 7.5 // 2, 0.5 + 0.5, 1 + 1e-20, 3 * 0, -3 * 0, -0.0, 5 % math.huge)
show(math.maxinteger + 1, 2 ^ 53, (1 << 53) + 1, 9007199254740991 + 2, -1 >> 1, 3000000000 * 3000000000, ~0)
show("10" + 1, 1 == 1.0, 2 ^ 63 == math.mininteger, math.maxinteger < 2 ^ 63, 10 .. 2.0, math.type(2 ^ 31 // 1))
for i = 1, 2, 0.5 do io.write(i, " ") end
for i = 3, 1, -1 do io.write(i * -2 % 4, " ") end
print()

-- Several values
local function three() return 1, 2, 3 end
local function none() end
local function relay(...) return select("#", ...), ... end
show(three(), three())
show((three()), none())
show(relay(none()))
show(#{ three(), three() }, #{ nil, nil, 3 }, #{ 1, nil, 3, nil }, table.unpack({ n = 1, three() }))
local list, position = { 10, 20 }, 1
position, list[position] = 2, 99
show(position, list[1], list[2])

-- Fields are evaluated in the order of the source
local count = 0
local function tick() count = count + 1 return count end
local mixed = { a = tick(), tick(), [tick() + 10] = tick(), b = tick(), tick() }
show(mixed.a, mixed[1], mixed[13], mixed.b, mixed[2])

-- Closures and jumps
local makers = {}
for i = 1, 3 do
  local doubled = i * 2
  if i == 2 then goto continue end
  makers[#makers + 1] = function() doubled = doubled + 1 return i, doubled end
  ::continue::
end
makers[1]()
show(makers[1]())
show(makers[2]())
do
  local rounds = 0
  ::again::
  rounds = rounds + 1
  if rounds < 3 then goto again end
  show(rounds)
end

-- Tail calls take no stack, also through __call
local even, odd
function even(n) if n == 0 then return "even" end return odd(n - 1) end
odd = setmetatable({}, { __call = function(_, n) if n == 0 then return "odd" end return even(n - 1) end })
show(even(1000001))

-- Metamethods
local Vector = {}
for _, event in ipairs({ "add", "sub", "mul", "div", "mod", "pow", "unm", "idiv", "band", "shl", "bnot", "concat", "len" }) do
  Vector["__" .. event] = function() return event end
end
Vector.__eq = function() return 1 end
Vector.__lt = function() return nil end
local v, w = setmetatable({}, Vector), setmetatable({}, Vector)
show(v + 1, 1 - v, v * v, v / 2, v % 2, v ^ 2, -v, v // 2, v & 1, 1 << v, ~v, "a" .. v, #v, v == w, v < w, v <= w)
local late = setmetatable({}, {})
local function assign(key) late.first = key late.second = key end
assign(1)
late.second = nil
getmetatable(late).__newindex = function(t, key, value) rawset(t, key, value * 100) end
assign(2)
show(late.first, late.second)

-- Environments and dumps
local sandbox = { value = 5 }
show(load("value = value + 1 return value", "sandboxed", "t", sandbox)(), sandbox.value, value)
show(load(string.dump(function(a, b) return math.max(a, b) end, true), "dump", "b")(3, 4))
show(load("return 1", "text", "b"))
local secret = 1
local function reveal() return secret end
show(debug.getupvalue(reveal, 1))
show(debug.setupvalue(reveal, 1, 2), reveal(), secret)
local words = string.gmatch("a b", "%a")
show(debug.getupvalue(words, 2))
show(debug.setupvalue(words, 2, "b"), words(), debug.upvalueid(words, 1) ~= debug.upvalueid(words, 2))
load([[module("old.style", package.seeall) function greet() return _NAME, _PACKAGE end]])()
show(old.style.greet())
