local function try(code) print(pcall(assert(load(code, "=case")))) end

-- Each runs both as the main chunk and inside a function, which are compiled differently.
for _, code in ipairs({
  "local t = {}\nreturn t.a.b",
  "missing()",
  "local t = {} t:method()",
  "local s = 'x' return #s.size",
  "local up = {} return (function() return up + 1 end)()",
  "local n return 'a' .. n",
  "return 1 < 'a'",
  "local x = 1.5 return x | 1",
  "return 1 // 0",
  "return 1 % 0",
  "local t = {} t[nil] = 1",
  "for i = 1, {} do end",
  "for _ in 5 do end",
  "string.rep()",
  "('x'):rep({})",
  "math.floor(nil)",
  "string.format('%d', 1.5)",
  "return setmetatable({}, { __name = 'Point' }) + 1",
  "local function blame() error('caller', 2) end\n\nblame()",
  "error('bare', 0)",
  "error()",
  "assert(nil, 'message')",
}) do
  try(code)
  try("local function inner() " .. code .. " end inner()")
end
print(pcall(string.rep))
print(pcall(error, "from pcall"))

for _, code in ipairs({
  "x = = 1", "x = 'open", "x = '\\q'", "x = 1e+", "x = [[\n", "goto nowhere", "break", "if x then\n\nelse", "return ...,",
  "do goto l local a ::l:: print(a) end", "::a:: ::a::", "function f() return ... end", "f(", "x = " .. ("("):rep(300),
}) do
  print(load(code, "=case"))
end

local function endless(depth) return endless(depth + 1) + 1 end
local ok, message = pcall(endless, 1)
print(ok, message:match("errors.lua:%d+: stack overflow"))
print(coroutine.wrap(function() return (pcall(endless, 1)) end)())

local library = {}
function library.fail() local _ = library.absent.field end
local function middle() library.fail() end
print(select(2, xpcall(function() middle() end, debug.traceback)))
print(xpcall(error, function(value) return value.code end, { code = 7 }))

local function where() return debug.getinfo(2, "Sln") end
local function named()
  local info = where()
  print(info.short_src, info.currentline, info.linedefined, info.lastlinedefined, info.what, info.name, info.namewhat)
end
named()
