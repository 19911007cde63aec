local function kinds(head)
  local names = {}
  for item in node.traverse(head) do names[#names + 1] = node.type(item.id) end
  return table.concat(names, " ")
end

function page(label)
  say(label, tex.getpagestate(), kinds(tex.lists.contrib_head), kinds(tex.getlist("page_head")), kinds(tex.lists.page_discards_head))
  say("others", tex.lists.page_ins_head, tex.lists.hold_head, tex.lists.split_discards_head, tex.lists.adjust_head, tex.lists.unknown)
  if tex.getpagestate() == 2 then say("best", tex.lists.least_page_cost, tex.lists.best_size, tex.lists.best_page_break, status.best_page_break) end
end

function levels()
  say("nest", tex.nest.ptr, tex.getnest("ptr"), tex.getnest().mode, tex.nest[99], tex.nest.other)
  for depth = 0, tex.nest.ptr do
    local level = tex.nest[depth]
    say("level", level.mode, level.modeline, level.prevgraf, level.prevdepth, level.spacefactor, level.mathstyle, level.mathdir, level.other)
    say("nodes", level.head, level.tail, level.delimptr, level.noad, level.dirs)
  end
  try("setnest", 1, 2)
end

function change_level()
  local level, kern = tex.nest.top, node.new("kern")
  level.tail.next, kern.prev = kern, level.tail
  level.tail, level.spacefactor, level.modeline = kern, 1234, 99
  tex.nest[0].prevdepth, tex.nest[0].prevgraf = 65536, 7
end

function replace_lists()
  local kern, penalty = tex.lists.contrib_head, node.new("penalty")
  node.insert_after(kern, kern, penalty)
  node.flush_list(kern)
  say("freed", penalty.prev == kern)
  tex.lists.contrib_head = nil
  local head = tex.lists.page_head
  tex.setlist("page_head", (node.insert_after(head, node.tail(head), node.new("penalty"))))
  tex.lists.least_page_cost = 12345
  tex.setlist("best_size", 54321)
  page("replaced")
end

function resources()
  local first = tex.saveboxresource(0, "/A (b)", nil, true, 0, 65536)
  local second = tex.saveboxresource(node.copy(tex.box[2]))
  say("saved", first, second, tex.lastsavedboxresourceindex, tex.box[0], tex.getboxresourcebox(second), tex.getboxresourcedimensions(first))
  say("missing", tex.useboxresource("x"))
  for _, size in ipairs { {}, { 100 * 65536 }, { nil, 20 * 65536, 0 } } do
    local rule, width, height, depth = tex.useboxresource(second, size[1], size[2], size[3])
    say("used", rule.subtype, width, height, depth)
    node.write(rule)
  end
  node.write((tex.useboxresource(first)))
end
