local function show(t)
  local looped, stepped = {}, {}
  for key, value in pairs(t) do looped[#looped + 1] = key assert(t[key] == value) end
  local key = next(t)
  while key do stepped[#stepped + 1] = key key = next(t, key) end
  assert(table.concat(looped, " ") == table.concat(stepped, " "))
  print(table.concat(looped, " "))
end

show { [10] = 1, [20] = 2, [30] = 3 }
show { "a", "b", [0] = 1, [-1] = 2, [100] = 3 }
show { [2019] = 1, [2020] = 2, [2021] = 3, [2022] = 4, [2023] = 5 }

local seed = 1
local function random(limit) seed = (seed * 1103515245 + 12345) % 2147483648 return (seed >> 8) % limit end
for round = 1, 60 do
  local built, fields = {}, {}
  for i = 1, round % 4 == 0 and random(9) or 0 do built[i] = i end
  local start = #built > 0 and 20 or 2
  for _ = 1, 2 + round // 3 do
    local key = round % 5 == 0 and -random(50) or start + random(round % 2 == 0 and 30 or 3000)
    if not built[key] then fields[#fields + 1] = ("[%d] = true"):format(key) end
    built[key] = true
  end
  show(built)
  show(load("return {" .. table.concat(fields, ", ") .. "}")())
end

local emptied = { [3] = 1, [4] = 2, [9] = 3, [17] = 4 }
for key in pairs(emptied) do emptied[key] = nil show(emptied) end
