local tracer = dofile("tracer.lua")
local watch = tracer.watch
local function keep() return true end
local function same(value) return value end

for _, name in ipairs {
  "contribute_filter", "buildpage_filter", "linebreak_filter", "hpack_quality", "vpack_quality", "process_rule",
  "insert_local_par", "make_extensible", "glyph_not_found", "start_page_number", "stop_page_number", "finish_pdfpage",
  "finish_pdffile", "stop_run", "wrapup_run", "start_file", "stop_file",
} do watch(name) end
for _, name in ipairs { "pre_linebreak_filter", "post_linebreak_filter", "hpack_filter", "vpack_filter", "pre_output_filter" } do
  watch(name, keep)
end
watch("process_input_buffer", same)
watch("process_output_buffer", same)
watch("build_page_insert", same)
watch("page_order_index", function() return 0 end)
watch("font_descriptor_objnum_provider", function() return 0 end)
watch("new_graf", function(_, isIndented) return isIndented end)
watch("hyphenate", lang.hyphenate)
watch("ligaturing", node.ligaturing)
watch("kerning", node.kerning)
watch("mlist_to_hlist", node.mlist_to_hlist)
watch("append_to_vlist_filter", function(box, _, prevDepth) return node.prepend_prevdepth(box, prevDepth) end)
