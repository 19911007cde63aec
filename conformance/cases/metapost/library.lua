-- Every function of mplib, of an instance and of a figure.
local support = require("support")
local say = support.say

say(mplib.version())
local mp = support.new()
say(mp, mp:execute(), mp:execute({}))
say(mp:execute("n = 2.5; boolean b; b = true; string s; s = \"text\";\n\npath p; p = origin..(3,4)..cycle; show n;"))
for _, caller in ipairs({ mp, mplib }) do
  say(caller.get_numeric(mp, "n"), caller.get_number(mp, "linejoin"), caller.get_numeric(mp, "nothing"))
  say(caller.get_boolean(mp, "b"), caller.get_string(mp, "s"), caller.get_string(mp, "n"))
  say(caller.get_path(mp, "p"), select("#", caller.get_path(mp, "n")))
  say(caller.char_width(mp, "cmr10", 65), caller.char_height(mp, "cmr10", 65), caller.char_depth(mp, "cmr10", 103))
  local statistics = caller.statistics(mp)
  say(math.type(statistics.memory), statistics.hash > 400, math.type(statistics.params), math.type(statistics.open))
  for _, cyclic in ipairs({ false, true }) do
    local knots = {
      { x_coord = 0, y_coord = 0, right_curl = not cyclic and 2 or nil },
      { x_coord = 10, y_coord = 20, left_tension = 2, right_tension = 1.5 },
      { x_coord = 30, y_coord = 5, direction_x = 1, direction_y = -1 },
      { x_coord = 40, y_coord = -9, left_curl = not cyclic and 1 or nil },
    }
    say(caller.solve_path(mp, knots, cyclic), knots)
  end
  say(caller.execute(mp, "show fontsize \"cmr10\";").log)
end
say(mp:solve_path({}, false))
say(mp:solve_path({ { x_coord = 1 } }, false))
say(mp:solve_path({ { x_coord = 1, y_coord = 1, left_tension = 0.1 } }, false))
say(mp:solve_path({}))

local figures = mp:execute("input pictures;").fig
for _, figure in ipairs(figures) do
  say(figure, figure:filename(), figure:charcode(), figure:width(), figure:height(), figure:depth(), figure:italcorr())
  say((figure:postscript():gsub("CreationDate[^\n]*", "")))
  say(#figure:copy_objects(), figure:boundingbox())
end
say((figures[1]:postscript(2):gsub("CreationDate[^\n]*", "")))
mp:execute("mpprocset := 1;")
say((figures[1]:postscript(0, 1):gsub("CreationDate[^\n]*", "")))
say(figures[1]:objects()[1], #figures[1]:objects())
say(support.new():execute("shipout nullpicture;").fig[1]:png())
say(mp:finish())
say(mp:finish(), mp:execute("show 1;"), mp:statistics())
say(mplib.finish(support.new()))

-- The ends of a job.
for _, chunk in ipairs({ "if true: end", "input nowhere;", "show readstring;", "show origin--up; end", "show 1 for i = 1 upto 200: + 1/0 endfor;" }) do
  local instance = support.new()
  local result = instance:execute(chunk)
  say(chunk, result.status, result.log:sub(-500), result.term:sub(-200), instance:execute("show 1;"))
end
say(mplib.new({ interaction = "batch", job_name = "quiet" }):execute("show 1;").status)
say(support.new({ error_line = 120, print_line = 130 }):execute(("x;"):rep(2) .. ("  "):rep(90) .. "1;").log)
say(support.new({ utf8_mode = true }):execute("größe = 2; show größe;").log)
say(pcall(mplib.fields, mp))

-- Files.
support.report(support.new():execute([[
write "one" to "note.txt"; write "two" to "note.txt"; write EOF to "note.txt";
for i = 1 upto 4: show readfrom "note.txt"; endfor closefrom "note.txt"; show readfrom "note.txt", readfrom "none";
ligtable "f": "i" =: 12, "a" kern 1; fontdimen 1: 2, 3; charlist 1: 2; everyjob relax; show charexists 1;]]))

-- The hooks.
local scripted
scripted = support.new({
  extensions = 1,
  run_script = function(code) return load("local mp = ... return " .. code)(scripted) end,
  make_text = function(text, verbatim)
    say("text", "[" .. text .. "]", verbatim)
    if text == "fail" then error("no such text", 0) end
    return verbatim == 0 and #text or ""
  end,
  script_error = function(message) say("script error", message) end,
})
support.report(scripted:execute([[
show runscript "6 * 7", maketext "abc"; for i = 3, 4: show runscript "mp:get_numeric('i') ^ 2"; endfor
verbatimtex \preamble
  goes on etex; show btex  two
  lines  etex; maketext "fail"; texscriptmode := 4; show btex  kept  etex;]]))
