-- Strings and patterns: search, split, substitute, format and build text.
local syllables = { "ty", "pe", "set", "ting", "gal", "ley", "proof", "quoin", "ker", "ning", "li", "ga" }
local seed = 11
local function random(limit)
  seed = (seed * 16807) % 2147483647
  return seed % limit + 1
end

local lines = {}
for i = 1, 2000 do
  local words = {}
  for j = 1, 10 do
    words[j] = syllables[random(#syllables)] .. syllables[random(#syllables)] .. syllables[random(#syllables)]
  end
  lines[i] = ("  entry%d = %s \\emph{%s} %d.%02dpt %% note  "):format(i, table.concat(words, " "), words[1], random(99), random(99))
end
local document = table.concat(lines, "\n")

local function parse()
  local total = 0
  for line in document:gmatch("[^\n]+") do
    local key, value = line:match("^%s*([%w_]+)%s*=%s*(.-)%s*$")
    local size = value:match("(%d+%.%d+)pt")
    total = total + #key + math.floor(tonumber(size)) + #value:match("%b{}") + value:find("%", 1, true)
  end
  return total
end

local function substitute()
  local escaped, count = document:gsub("[\\{}%%]", { ["\\"] = "\\\\", ["{"] = "\\{", ["}"] = "\\}", ["%"] = "\\%" })
  local titled = document:gsub("\\emph{(%a)(%a*)}", function(initial, rest) return initial:upper() .. rest end)
  local squeezed = document:gsub("%s%s+", " ")
  return #escaped + count + #titled + #squeezed
end

local function scan()
  local hash, vowels = 0, 0
  for i = 1, #document do
    hash = (hash * 31 + document:byte(i)) % 1000003
    local character = document:sub(i, i)
    if character == "e" or character == "o" then vowels = vowels + 1 end
  end
  return hash + vowels
end

local function write()
  local parts = {}
  for i = 1, 5000 do
    parts[#parts + 1] = string.format("%d %.3f Td <%04X> Tj %s", i, i / 7, i, "/F" .. i % 9)
  end
  return #table.concat(parts, "\n")
end

local checksum = 0
for _ = 1, 25 do checksum = checksum + parse() + substitute() + scan() + write() end
print(checksum)
