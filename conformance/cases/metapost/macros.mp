% Macros, groups, loops and conditions.
tracingonline := 1;
def twice(text t) = t t enddef; twice(show 1;)
def mixed(expr a, b)(suffix s)(text t) = show a + b, str s; for v = t: show v; endfor enddef; mixed(1, 2, p.q3, 4, "five");
def halve primary x = x/2 enddef; def tail text t = show t enddef; show halve 8 + 1; tail 1, begingroup 2 endgroup;
def nth expr n of s = substring (n,n+1) of s enddef; show nth 1 of "abc";
def named suffix s = str s enddef; show named a.b1, named(c[2]);
vardef p[]q@#(expr e) = str #@ & "|" & str @ & "|" & str @# & "|" & decimal e enddef; show p3q.r.s(7);
vardef fact(expr n) = if n = 0: 1 else: n * fact(n-1) fi enddef; show fact(6);
primarydef a cross b = xpart a * ypart b - ypart a * xpart b enddef; show (1,2) cross (3,4) + 1;
secondarydef a plus b = a + b enddef; tertiarydef a then b = (a, b) enddef; show 1 plus 2 * 3 then 4;
for i = 1 step -.5 until -1: if i > 0: show "positive"; elseif i = 0: show "zero"; else: show i; fi endfor
forsuffixes s = a, b.c, [3], : show str s; endfor
n := 0; forever: n := n + 1; exitif n > 3; endfor show n;
for i = 1,, 2: for j = i upto 5: exitunless j < 3; show (i,j); endfor endfor
x = 1; begingroup save x; x = 2; interim linecap := 0; show x, linecap; endgroup; show x, linecap;
newinternal level; newinternal string title; level := 3; title := "T"; show level, title;
let same = twice; same(show "again";) delimiters << >>; show <<1 + 2>> * 3;
scantokens "show 6 * 7"; expandafter show scantokens "1 + 1"; def q = quote enddef enddef; showtoken q;
showtoken twice, cross, +, x, "s", 3, <<, end, level, pencircle; showvariable p, fact;
vardef below(expr v) = v * v < 2 enddef; show solve below(0, 2);
tracingmacros := 1; tracingcommands := 3; tracingrestores := 1; tracingtitles := 1;
"A title"; for i = 1: n := if true: fact(0) fi + 1/2 i; endfor mixed(1, 2, s, ); begingroup save n; interim level := -level; endgroup;
tracingcommands := 0;
