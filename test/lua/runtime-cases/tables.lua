local function sortedKeys(t)
  local keys = {}
  for key in pairs(t) do keys[#keys + 1] = tostring(key) end
  table.sort(keys)
  return table.concat(keys, " ")
end

-- JavaScript's own names are only data
local names = { "__proto__", "constructor", "toString", "hasOwnProperty", "valueOf", "$hash", "metatable", "length", "0" }
for _, name in ipairs(names) do
  local t = { other = true }
  local before = t[name]
  t[name] = { leaked = true }
  print(name, before, t.leaked, sortedKeys(t), ("text")[name], _G[name])
end
local function byField(t)
  local before = t.constructor or t.__proto__ or t.toString
  t.__proto__, t.constructor = "p", "c"
  return before, t.__proto__, t.constructor, pcall(function() return t:valueOf() end)
end
print(byField({ x = 1 }))
print(sortedKeys({ __proto__ = { inherited = 1 }, ['"]});process.exit(7)//'] = 1, ["*/"] = 2 }))
print(pcall(function() local t = {} return t["*/ throw 1 /*"].x end))
local this, arguments, rest, v0, K = "`${1}`", "\\u0041", "*/", "\u{2028}", "</script>"
print(this, arguments, rest, v0, K)

-- Keys of all kinds
local keyed = { [1.0] = "one", [2 ^ 53] = "large", [0.5] = "half", [true] = "yes", [-1] = "below", [2 ^ 70] = "huge" }
print(keyed[1], keyed[1 << 53], keyed[0.5], keyed["1"], sortedKeys(keyed))

-- Clearing during a traversal, by loop and by hand
for _, step in ipairs({ next, function(t, key) return next(t, key) end }) do
  local t, visited = {}, 0
  for i = 1, 300 do t[i], t[i * 1000], t["key" .. i], t[{}] = i, i, i, i end
  for key in step, t do
    t[key] = nil
    visited = visited + (next(t) == nil and 1000 or 1)
  end
  print(visited, next(t))
end

-- Borders
local reversed = {}
for i = 100, 1, -1 do reversed[i] = i end
local stack = { 1, 2, 3 }
stack[#stack] = nil
table.insert(stack, 1, 0)
print(#reversed, #stack, table.remove(stack, 1), #stack, #{ [1] = 1, [3] = 3 })

-- Large constructors are data, and their large parts are read when first used
local parts = {}
for i = 1, 400 do parts[i] = ("[%d]={ %d, 2.0, -0.5, name=%q, [-%d]=false }"):format(i * (i > 200 and 50 or 2), i, "\0\200" .. i, i) end
local chunk = assert(load("return { 'first', glyphs = {" .. table.concat(parts, ",") .. "}, __proto__ = 1, [1] = 'lost' }"))
local font, again = chunk(), chunk()
again.glyphs.added = true
print(font[1], font.__proto__, font.glyphs.added, #again.glyphs[20000].name, font.glyphs[4][-2], table.unpack(font.glyphs[4]))
print(select("#", next(chunk().glyphs)), getmetatable(chunk().glyphs), #chunk().glyphs, rawget(chunk().glyphs, 2)[1])

-- Equal items end up in PUC Lua's order
local items = {}
for i = 1, 150 do items[i] = { rank = i * 7 % 5, id = i } end
table.sort(items, function(a, b) return a.rank < b.rank end)
for i = 1, #items, 6 do io.write(items[i].id, " ") end
print()
