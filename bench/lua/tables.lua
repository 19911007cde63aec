-- Tables as arrays, records, sets and sparse maps: fill, look up, traverse, copy and sort.
local seed = 7
local function random(limit)
  seed = (seed * 16807) % 2147483647
  return seed % limit + 1
end

local function sieve(limit)
  local composite, count = {}, 0
  for i = 1, limit do composite[i] = false end
  for i = 2, limit do
    if not composite[i] then
      count = count + 1
      for multiple = i + i, limit, i do composite[multiple] = true end
    end
  end
  return count
end

local function copy(value)
  if type(value) ~= "table" then return value end
  local result = {}
  for key, item in pairs(value) do result[key] = copy(item) end
  return result
end

local function glyphs(count)
  local characters = {}
  for i = 1, count do
    local code = i <= 400 and i + 31 or 0x1E00 + 3 * i
    characters[code] = { index = i, width = random(900), height = random(700), box = { 0, -10, 500, 700 } }
  end
  return characters
end

local function measure(characters, text)
  local width, tallest = 0, 0
  for i = 1, #text do
    local character = characters[text[i]]
    if character then
      width = width + character.width + (character.italic or 0)
      if character.height > tallest then tallest = character.height end
    end
  end
  return width + tallest
end

local function frequencies(words)
  local counts, distinct = {}, {}
  for _, word in ipairs(words) do counts[word] = (counts[word] or 0) + 1 end
  for word in pairs(counts) do table.insert(distinct, word) end
  table.sort(distinct, function(a, b)
    if counts[a] ~= counts[b] then return counts[a] > counts[b] end
    return a < b
  end)
  return counts[distinct[1]] + #distinct
end

local function churnStack(size)
  local stack, total = {}, 0
  for i = 1, size do
    stack[#stack + 1] = { value = i, previous = stack[#stack] }
    if i % 3 == 0 then total = total + table.remove(stack).value + table.remove(stack).value end
  end
  return total
end

local text, words = {}, {}
for i = 1, 50000 do text[i] = random(10) == 1 and 0x1E00 + 3 * (400 + random(600)) or 31 + random(95) end
for i = 1, 30000 do words[i] = "word" .. random(random(2000)) end

local checksum = 0
for _ = 1, 60 do
  local characters = copy(glyphs(1000))
  checksum = checksum + sieve(50000) + frequencies(words) + churnStack(20000)
  for _ = 1, 4 do checksum = checksum + measure(characters, text) end
end
print(checksum)
