-- An OpenType-like math font with made-up metrics: variants, parts, accent anchors, kerns and all constants.
-- Letters and ordinary symbols are at their ASCII places. ( ) | / P Q V grow taller and ^ ~ - grow wider.
local constants = [[DelimitedSubFormulaMinHeight MathLeading AxisHeight AccentBaseHeight SubscriptShiftDown
  SubscriptTopMax SubscriptBaselineDropMin SuperscriptShiftUp SuperscriptShiftUpCramped SuperscriptBottomMin
  SuperscriptBaselineDropMax SubSuperscriptGapMin SuperscriptBottomMaxWithSubscript SpaceAfterScript UpperLimitGapMin
  UpperLimitBaselineRiseMin LowerLimitGapMin LowerLimitBaselineDropMin StackTopShiftUp StackTopDisplayStyleShiftUp
  StackBottomShiftDown StackBottomDisplayStyleShiftDown StackGapMin StackDisplayStyleGapMin StretchStackTopShiftUp
  StretchStackBottomShiftDown StretchStackGapAboveMin StretchStackGapBelowMin FractionNumeratorShiftUp
  FractionNumeratorDisplayStyleShiftUp FractionDenominatorShiftDown FractionDenominatorDisplayStyleShiftDown
  FractionNumeratorGapMin FractionNumeratorDisplayStyleGapMin FractionRuleThickness FractionDenominatorGapMin
  FractionDenominatorDisplayStyleGapMin SkewedFractionHorizontalGap SkewedFractionVerticalGap OverbarVerticalGap
  OverbarRuleThickness OverbarExtraAscender UnderbarVerticalGap UnderbarRuleThickness UnderbarExtraDescender
  RadicalVerticalGap RadicalDisplayStyleVerticalGap RadicalRuleThickness RadicalExtraAscender RadicalKernBeforeDegree
  MinConnectorOverlap SubscriptShiftDownWithSuperscript FractionDelimiterSize FractionDelimiterDisplayStyleSize]]

-- Replaces a font that TeX has loaded and not used yet.
function define_math_font(csname, points, seed)
  local size = points * 65536
  local function random(low, high)
    seed = (seed * 1103515245 + 12345) & 0x7fffffff
    return low + (seed >> 8) - (seed >> 8) // (high - low + 1) * (high - low + 1)
  end
  local function length(low, high) return random(size * low // 100, size * high // 100) end
  local function steps()
    return random(0, 2) > 0 and {
      { height = length(-10, 20), kern = length(-9, 9) }, { height = length(30, 60), kern = length(-9, 9) },
    } or nil
  end
  local characters = {}
  local function glyph(code, width, height, depth)
    characters[code] = {
      width = width, height = height, depth = depth, vert_italic = length(0, 9),
      italic = random(0, 2) > 0 and length(1, 20) or nil, top_accent = random(0, 3) > 0 and length(5, 40) or nil,
      mathkern = { top_right = steps(), bottom_right = steps(), top_left = steps(), bottom_left = steps() },
    }
    return characters[code]
  end
  for code = 33, 126 do glyph(code, length(30, 70), length(40, 75), length(0, 25)) end
  characters[102].ligatures = { [105] = { type = 0, char = 70 }, [108] = { type = 3, char = 76 } }
  characters[97].kerns = { [98] = length(-9, -1) }
  local private = 0xF000
  local function grow(code, is_wide, has_parts)
    local function variant(scale)
      private = private + 1
      if is_wide then return glyph(private, length(scale, scale + 30), length(50, 70), length(0, 9)) end
      return glyph(private, length(40, 70), length(scale // 2, scale // 2 + 20), length(scale // 2, scale // 2 + 9))
    end
    local last = characters[code]
    for scale = 100, 220, 60 do
      local larger = variant(scale)
      last.next, last = private, larger
    end
    if not has_parts then return end
    local parts = {}
    for i = 1, random(1, 2) * 2 + 1 do
      variant(90)
      parts[i] = {
        glyph = private, extender = (i + 1) & 1, start = length(0, 30), ["end"] = length(0, 30),
        advance = random(0, 1) * length(90, 120),
      }
    end
    last[is_wide and "horiz_variants" or "vert_variants"] = parts
  end
  for i, code in ipairs { 40, 41, 124, 86, 80, 47, 81 } do grow(code, false, i <= 5) end
  -- LuaTeX finds the italic corrections of fences again in freed memory, so ours have none.
  for _, code in ipairs { 40, 41, 124, 47 } do
    local fence = characters[code]
    while fence do
      fence.italic, fence.vert_italic, fence = nil, nil, characters[fence.next]
    end
  end
  for i, code in ipairs { 94, 45, 126 } do grow(code, true, i <= 2) end
  local values = {
    DisplayOperatorMinHeight = length(120, 330), RadicalDegreeBottomRaisePercent = random(40, 70),
    RadicalKernAfterDegree = length(-60, -20), NoLimitSubFactor = random(100, 900), NoLimitSupFactor = random(100, 900),
  }
  for name in constants:gmatch("[A-Za-z]+") do values[name] = length(2, name:find("Thickness") and 8 or 45) end
  font.setfont(font.id(csname), {
    name = csname, size = size, designsize = size, type = "real", characters = characters, MathConstants = values,
    parameters = { slant = 0, space = size // 3, x_height = size // 2, quad = size },
  })
end
