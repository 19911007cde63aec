local conversions = ("aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%"):gsub(".", "%%%0|")
for _ = 1, 40 do
  local moment = 400000000 + random(1500) * 1000003
  show(os.date(conversions, moment), os.date("!%c %Z %Ey", moment), os.date("*t", moment), os.time(os.date("*t", moment)))
end
local overflowing = { year = 2020, month = 14, day = -3, min = 200 }
show(os.time(overflowing), overflowing, os.difftime(5, 2))
try(os.date, "%Q")
try(os.time, { year = 2020 })

show(os.execute(), os.execute("exit 3"), os.spawn{ "sh", "-c", "exit 2" }, os.spawn("quoin-absent-program"))
show(os.spawn([[test "a b" = 'a b']]), os.setenv("QUOIN_PROBE", "é"), os.getenv("QUOIN_PROBE"), os.env.QUOIN_PROBE, os.getenv("toString"))
local pipe = io.popen("echo $QUOIN_PROBE; exit 1")
show(pipe:read("a"), pipe:close())
show(io.popen("cat > piped", "w"):write("through"):close())
show(io.open("piped"):read("a"), os.type, os.name, os.uname(), os.tmpdir("x"))

try(kpse.find_file, "plain")
kpse.set_program_name("luatex")
show(kpse.find_file("plain"), kpse.find_file("cmr10", "tfm", true), kpse.find_file("absent"), kpse.show_path("tex"))
show(kpse.expand_braces("{a,b}{c,d:e}/$progname"), kpse.expand_var("$TEXMFDIST/$ABSENT/${ABSENT}"), kpse.var_value("ABSENT"))
show(kpse.expand_path("$TEXMFDIST/tex/plain//:/absent"), kpse.readable_file("piped"), kpse.check_permission("ls"))
show(kpse.lookup("texmf.cnf", { all = true }))
show(kpse.lookup("plain.tex", { path = "$TEXMFDIST/tex//" }), kpse.lookup("cmr10.tfm"), kpse.lookup("absent"))
try(kpse.find_file, "x", "no such format")
local other = kpse.new("luatex", "lualatex")
show(other:show_path("lua"), other:find_file("article.cls"), other:var_value("max_in_open"))
require("lualibs")
show(table.serialize({ 1, a = { true } }), file.collapsepath("a/b/../c"), utilities.json.tolua('{"a":[1,2.5,"é"]}'))
