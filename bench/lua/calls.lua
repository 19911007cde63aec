-- Closures, methods, varargs, several results, tail calls and pcall.
local Box = {}
Box.__index = Box

function Box.new(width, height)
  return setmetatable({ width = width, height = height }, Box)
end

function Box:size() return self.width, self.height end

function Box:beside(other)
  local width, height = other:size()
  return Box.new(self.width + width, math.max(self.height, height))
end

local Glue = setmetatable({}, Box)
Glue.__index = Glue

function Glue.new(width) return setmetatable({ width = width, height = 0, stretched = 0 }, Glue) end

function Glue:stretch(amount)
  self.stretched = self.stretched + amount
  return self
end

local function counter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end

local function compose(outer, inner)
  return function(...) return outer(inner(...)) end
end

local function sum(...)
  local total = 0
  for i = 1, select("#", ...) do total = total + select(i, ...) end
  return total
end

local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end

local function gcd(a, b)
  if b == 0 then return a end
  return gcd(b, a % b)
end

local function range(limit)
  local position = 0
  return function()
    position = position + 1
    if position <= limit then return position, limit - position end
  end
end

local function round()
  local line, space = Box.new(0, 0), Glue.new(3)
  for i = 1, 20000 do line = line:beside(Box.new(i % 7, i % 11)):beside(space:stretch(1)) end
  local total = line.width + line.height + space.stretched + fibonacci(24)
  local doubledSum = compose(function(value) return 2 * value end, sum)
  for i, left in range(10000) do
    local tick = counter(i)
    local _, divisor = pcall(gcd, i, left)
    total = total + tick() + tick() + doubledSum(i, left, divisor)
  end
  return total
end

local checksum = 0
for _ = 1, 50 do checksum = checksum + round() end
print(checksum)
