local yield = coroutine.yield
local function drain(body)
  local thread, steps = coroutine.create(body), {}
  while coroutine.status(thread) == "suspended" do
    local results = table.pack(coroutine.resume(thread, #steps))
    for i = 1, results.n do results[i] = tostring(results[i]) end
    steps[#steps + 1] = table.concat(results, ",")
  end
  print(table.concat(steps, " | "))
end

drain(function(first) return first, yield("a", "b"), yield() end)
drain(function() return pcall(function() yield("inside") error("after", 0) end) end)
drain(function() return xpcall(function() error({ yield("inside") }) end, function(value) return value[1] end) end)
drain(function() local t = yield() return t.field end)
drain(function() table.sort({ 1, 2, 3 }, function() yield() end) end)
drain(function() for i in function(_, last) return last < 2 and yield(last) or nil end, nil, 0 do yield("body", i) end end)

local yielding = {}
for _, event in ipairs({ "index", "newindex", "add", "concat", "lt", "eq", "len", "call" }) do
  yielding["__" .. event] = function() return yield(event) end
end
drain(function()
  local a, b = setmetatable({}, yielding), setmetatable({}, yielding)
  a.field = 1
  return a.field, a + 1, a .. "x", a <= b, a ~= b, #a, a()
end)

-- A closure is the same inside and outside
local shared = 0
local function bump() shared = shared + 1 return coroutine.isyieldable() end
drain(function() yield(bump()) return shared end)
print(bump(), shared)

local function countdown(n) if n == 0 then return yield("bottom") end return countdown(n - 1) end
drain(function() return countdown(200000) end)
print(pcall(yield))
local finished = coroutine.wrap(function() end)
finished()
print(pcall(finished))
