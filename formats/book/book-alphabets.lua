-- Unicode has each math alphabet at codes of its own, so a change of style in a formula changes math codes.
local alphabets = {}

-- Where A, a, 0, Alpha and alpha are.
local STARTS = {
  rm = { 0x41, 0x61, 0x30, 0x391, 0x1d6fc },
  math = { 0x1d434, 0x1d44e, 0x30, 0x391, 0x1d6fc },
  it = { 0x1d434, 0x1d44e, 0x30, 0x1d6e2, 0x1d6fc },
  bf = { 0x1d400, 0x1d41a, 0x1d7ce, 0x1d6a8, 0x1d6c2 },
  bi = { 0x1d468, 0x1d482, 0x1d7ce, 0x1d71c, 0x1d736 },
  cal = { 0x1d49c, 0x1d4b6 },
  frak = { 0x1d504, 0x1d51e },
  bb = { 0x1d538, 0x1d552, 0x1d7d8 },
  tt = { 0x1d670, 0x1d68a, 0x1d7f6 },
}
local RANGES = { { 0x41, 26 }, { 0x61, 26 }, { 0x30, 10 }, { 0x391, 25 }, { 0x3b1, 25 } }

-- Letters that Unicode had before it had the alphabets.
local ELSEWHERE = {
  math = "hℎ", it = "hℎ", cal = "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ", frak = "CℭHℌIℑRℜZℨ", bb = "CℂHℍNℕPℙQℚRℝZℤ",
}

function alphabets.use(style)
  for i, start in ipairs(STARTS[style] or STARTS.rm) do
    local first, count = RANGES[i][1], RANGES[i][2]
    for offset = 0, count - 1 do tex.setmathcode(first + offset, { 0, 0, start + offset }) end
  end
  for letter, form in (ELSEWHERE[style] or ""):gmatch("(%a)([\128-\255]+)") do
    tex.setmathcode(letter:byte(), { 0, 0, utf8.codepoint(form) })
  end
end

return alphabets
