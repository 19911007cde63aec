-- LPeg: a grammar with captures, a splitter and a substitution, over generated text.
local P, R, S, V = lpeg.P, lpeg.R, lpeg.S, lpeg.V
local C, Cc, Cf, Cg, Cs, Ct = lpeg.C, lpeg.Cc, lpeg.Cf, lpeg.Cg, lpeg.Cs, lpeg.Ct

local space = S(" \t\n") ^ 0
local name = C(R("az", "AZ") * R("az", "AZ", "09") ^ 0)
local number = P("-") ^ -1 * R("09") ^ 1 * (P(".") * R("09") ^ 1) ^ -1 / tonumber
local text = P('"') * C((1 - P('"')) ^ 0) * P('"')
local function list(item) return space * (item * space * (P(",") * space * item * space) ^ 0) ^ -1 end

local settings = P({
  "record",
  record = P("{") * Cf(Ct("") * list(Cg(name * space * "=" * space * V("value"))), rawset) * P("}"),
  array = P("[") * Ct(list(V("value"))) * P("]"),
  value = number + text + P("true") * Cc(true) + V("record") + V("array"),
})
local words = Ct((C(R("az", "AZ") ^ 1) + 1) ^ 0)
local escape = Cs((S("{}") / "\\%0" + P("--") / "\xe2\x80\x93" + 1) ^ 0)
local continuation = R("\128\191")
local wellFormed = (R("\0\127") + R("\194\223") * continuation + R("\224\239") * continuation * continuation) ^ 0 * -1

local entries = {}
for i = 1, 1500 do
  entries[i] = ('{ name = "Latin Modern Roman %d -- r\xc3\xa9gulier", size = %d.5, kern = true,\n  box = [%d, -250, 1000, 750] }'):format(i, i, i)
end
local source = "{ fonts = [" .. table.concat(entries, ",\n") .. "] }"

local checksum = 0
for _ = 1, 50 do
  local fonts = settings:match(source).fonts
  checksum = checksum + #fonts + fonts[#fonts].box[1] + #words:match(source) + #escape:match(source) + wellFormed:match(source)
end
print(checksum)
