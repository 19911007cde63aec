local function count(t) local n = 0 for _ in pairs(t) do n = n + 1 end return n end

local kept = {}
local values = setmetatable({}, { __mode = "v" })
values[1] = {}
values[2] = kept
values.text = "a string stays"
values.number = 1.0
values.closure = function() return kept end
values[100] = {}
collectgarbage()
print(values[1], values[2] == kept, values.text, values.number, values.closure, values[100], count(values))

local keys = setmetatable({}, { __mode = "k" })
local key = {}
keys[key] = 1
key = {}
keys[key] = 2
collectgarbage("collect")
print(count(keys), keys[key])

-- A value that refers to its own key keeps nothing alive, and one of a live key does.
local function chain(start, length)
  for _ = 1, length do local link = {} keys[start] = link start = link end
end
chain(kept, 5)
chain({}, 7)
do local own = {} keys[own] = { own } end
collectgarbage()
print(count(keys))

local both = setmetatable({}, { __mode = "kv" })
both[kept], both[key], both[{}] = {}, kept, kept
collectgarbage()
print(count(both), both[key] == kept)

local visited = 0
for _ in pairs(keys) do collectgarbage() visited = visited + 1 end
print(visited)

local revived
local watched = { __gc = function(object) print("finalizing", object.name) revived = object end }
local first = setmetatable({ name = "first" }, watched)
local last = setmetatable({ name = "last" }, watched)
setmetatable({ name = "second" }, watched)
first = nil
collectgarbage()
print(revived.name)
do local scoped = setmetatable({ name = "scoped" }, watched) end
collectgarbage()
setmetatable({}, { __gc = function() error("refused", 0) end })
print(pcall(collectgarbage))
print(last.name)
