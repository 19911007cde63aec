local P, S, R, V, B = lpeg.P, lpeg.S, lpeg.R, lpeg.V, lpeg.B
local function count(...) return select("#", ...), ... end

local leaves = {
  P"a", P"b", P"ab", P"c", S"ab", R"bc", P(1), P(2), P(-1), P(true), P(false), B"a", B(2), V(1), V(2), V(3),
  lpeg.Cp(), lpeg.Cc("k"), lpeg.Cc(1, nil), lpeg.Cb("n"), lpeg.Carg(1),
}
local unary = {
  function(p) return (P(1) * p)^0 end, function(p) return (S"ab" * p)^1 end, function(p) return p^-1 end, function(p) return p^-2 end,
  function(p) return -p end, function(p) return #p end, lpeg.C, lpeg.Cs, lpeg.Ct, lpeg.Cg,
  function(p) return lpeg.Cg(p, "n") end, function(p) return p / count end, function(p) return p / "<%0>" end,
  function(p) return p / "%1" end, function(p) return p / { a = "A" } end, function(p) return p / 1 end, function(p) return p / 0 end,
  function(p) return lpeg.Cf(p, function(sum, next) return { sum, next } end) end,
  function(p) return lpeg.Cmt(p, function(_, at, value) return at % 3 > 0 and at, value end) end,
}

local function pattern(depth)
  local kind = depth > 0 and random(8) or 0
  if kind == 0 then return pick(leaves) end
  if kind <= 3 then return pick(unary)(pattern(depth - 1)) end
  local left, right = pattern(depth - 1), pattern(random(depth) - 1)
  if kind <= 5 then return left * right end
  if kind == 8 then
    -- Without calls: LPeg takes factorial time to compile a grammar that has many.
    for _ = 1, pick{ 1, 3, 7, 45 } do left = left + randomText({ "a", "b", "c" }, 3) * P"a" * leaves[random(13)] end
  end
  return left + right
end

for round = 1, tonumber(arg[2] or 60) do
  -- Every rule is called, since LPeg hangs on an unused one that is left recursive.
  local built, grammar = pcall(P, { "z" * V(2) * V(3) + pattern(3), "a" * pattern(3) + "b" * pattern(2), pattern(2) })
  show(round, built)
  if built then
    grammar = lpeg.Cg(P(true), "n") * grammar
    -- The repetitions make the pattern hot, so that the later subjects meet its compiled form.
    for subject = 1, 12 do
      local text = randomText({ "a", "b", "c" }, 7)
      try(lpeg.match, grammar, text, 1, "extra")
      for _ = 1, subject == 4 and 650 or 0 do
        if not pcall(lpeg.match, grammar, text, 1, "extra") then break end
      end
    end
  end
end

local long = ("ab"):rep(50000)
show(P{ "c" + 1 * V(1) }:match(long .. "c"))
show(P{ "a" * V(2) + -1, "b" * V(1) }:match(long))
show(#lpeg.Cs((P"a" / "xx" + 1)^0):match(long))
try(lpeg.match, P{ "a" * V(1) * "b" + "" }, ("a"):rep(500))
try(P, { V(1) * "a" })
try(P, { V"missing" })
try(P, { V(2)^0, P"" })
try(B, P"a"^1)
try(lpeg.match, V"x", "")
try(function() return P""^0 end)
show(lpeg.type(P(1)), lpeg.type(1), lpeg.locale().punct:match("!"), P(1):match("abc", -1))

-- Loops over a long subject run as WebAssembly, unless they have a match-time capture, which is the last operator.
unary[#unary] = nil
local text = (randomText({ "a", "b", "c" }, 400) .. "b"):rep(2000):sub(1, 17000) .. "cab"
leaves = { table.unpack(leaves, 1, 13) }
for _, extra in ipairs{ lpeg.Cp(), lpeg.Cc("k"), P{ "a" * V(2), lpeg.C"b"^1 } } do leaves[#leaves + 1] = extra end
for _ = 1, 40 do
  local matched, values = pcall(lpeg.match, lpeg.Ct((pattern(3) * 1 + 1)^0), text)
  local kinds = {}
  for i = 1, matched and 20000 or 0 do kinds[i] = type(values[i]) == "table" and "t" or tostring(values[i]) end
  show(#text, matched, md5.sumhexa(table.concat(kinds, ",")))
end

-- Long loops that skip to one byte, with the end of the subject at every place in a vector.
for _, stop in ipairs{ ";", "\0", "\255" } do
  local fields = lpeg.Ct((lpeg.C((1 - P(stop))^0) * (stop + lpeg.Cp() * -1 * P(false)) + lpeg.C((1 - P(stop))^1))^0) * lpeg.Cp()
  local pieces = {}
  for i = 1, 900 do pieces[i] = ("x"):rep(i % 41) end
  for extra = 0, 33, 3 do
    local values, finish = fields:match(table.concat(pieces, stop) .. stop .. ("y"):rep(extra))
    show(#values, finish, md5.sumhexa(table.concat(values, ",")))
  end
end

local function constants(count)
  return count == 1 and lpeg.Cc(1) or constants(count // 2) * constants(count - count // 2)
end
local fullest = constants(65535)
show(pcall(function() return fullest * fullest and true end))
show((pcall(function() return fullest / print end)), (pcall(constants, 65536)))
