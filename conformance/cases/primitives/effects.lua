-- Logs how box 0 departs from a baseline: the first node that differs, and a checksum of all the others.
local FIELDS = { "char", "font", "width", "height", "depth", "shift", "kern", "penalty", "stretch", "shrink", "surround",
  "glue_set", "expansion_factor", "dir" }

local function outline(head, lines)
  for item in node.traverse(head) do
    local line = node.type(item.id)
    for _, field in ipairs(FIELDS) do
      local value = node.has_field(item, field) and item[field]
      if value and value ~= 0 then line = line .. " " .. field .. "=" .. value end
    end
    lines[#lines + 1] = line
    if item.id == node.id("hlist") or item.id == node.id("vlist") then outline(item.list, lines) end
  end
  return lines
end

local baseline
function keep_baseline() baseline = outline(tex.box[0], {}) end

function log_effect(name)
  local lines, at = outline(tex.box[0], {}), 2
  while lines[at] and lines[at] == baseline[at] do at = at + 1 end
  local checksum = md5.sumhexa(table.concat(lines, ";")):sub(1, 8)
  local departure = (lines[at] or baseline[at]) and ("node %d is %s"):format(at, lines[at]) or "the box is " .. lines[1]
  texio.write_nl("log", ("%s: %s, %s"):format(name, checksum, departure))
end
