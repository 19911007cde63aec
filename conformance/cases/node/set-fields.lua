local direct = node.direct

local function new(kind, subtype, fields)
  local item = node.new(kind, subtype)
  for _, field in ipairs(fields) do item[field[1]] = field[2] end
  return item
end

function made_with_fields()
  local letter = new("math_text_char", 0, { { "fam", 1 }, { "char", 102 } })
  local bar = new("delim", 0, { { "small_fam", 2 }, { "small_char", 106 }, { "large_fam", 3 }, { "large_char", 12 } })
  local fence = new("fence", 1, { { "delim", bar } })
  node.write(node.mlist_to_hlist(new("noad", 0, { { "nucleus", letter }, { "next", fence } }), "text", false))
  node.write(new("whatsit", "user_defined", { { "user_id", 7 }, { "type", 100 }, { "value", 42 } }))
  node.write(new("whatsit", "pdf_link_state", { { "value", 1 } }))
  node.write(new("whatsit", "pdf_colorstack", { { "stack", 1 }, { "command", 2 } }))
end

function narrowed_rule()
  node.write(new("rule", 0, { { "width", 900000 }, { "height", 900000 }, { "depth", 0 }, { "left", 100000 }, { "right", 200000 } }))
end

local function add(kind, ...)
  local item = direct.new(kind)
  for _, call in ipairs { ... } do direct["set" .. call[1]](item, table.unpack(call, 2)) end
  return item
end

function made_with_setters()
  local function kern(amount) return add("kern", { "kern", amount }) end
  local function letter(code) return add("math_char", { "fam", 1 }, { "char", code }) end
  local noad = add("noad", { "nucleus", letter(97) }, { "sub", letter(98) }, { "sup", letter(99) })
  for _, item in ipairs {
    add("hlist", { "whd", 1, 2, 3 }, { "shift", 4 }, { "list", kern(5) }, { "dir", "TRT" }),
    add("vlist", { "width", 6 }, { "height", 7 }, { "depth", 8 }, { "direction", 3 }),
    add("glue", { "glue", 1, 2, 3, 2, 1 }, { "subtype", 100 }, { "leader", add("rule", { "offsets", 1, 2 }) }),
    add("glyph", { "font", font.current(), 65 }, { "subtype", 2 }, { "components", add("glyph", { "font", font.current(), 66 }) }),
    add("disc", { "disc", kern(1), kern(2), kern(3) }, { "penalty", 9 }),
    add("kern", { "field", "kern", 11 }, { "expansion", 20 }),
    add("boundary", { "data", 3 }),
    direct.todirect(node.mlist_to_hlist(direct.tonode(noad), "text", false)),
  } do
    direct.write(item)
  end
end
