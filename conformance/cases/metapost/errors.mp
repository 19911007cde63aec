% Mistakes, and how MetaPost goes on after each.
show 1/0, x/0, sqrt -1, mlog 0, 3+-+4, angle (0,0), 1 + "a", -"a", not 1, xpart 3, point 1 of 2, oct "9";
show 4000 * 4000 * 4000 * 4000, 5000, 40000;
a = 1; a = 1; a = 2; "s" = "s"; "s" = "t"; a = "s"; origin..right = origin..up; 3 := b; a + 1;
) stray; show 1 2; show (1,"a"), (1,2,"c"), (1,2,3,true), (1; show ; show x["s"];
if 1: fi if x > 0: fi if true fi fi else: endfor exitif true; endgroup;
for i 1 step x until "z" show i; exitif true; endfor for i within 3: endfor
def f(expr a, b) = a enddef; show f(1), f(1,2,3); show f(1;2); def 3 = enddef; def g(z) 1 enddef;
show (x,y)..(1,1), 3..4, origin..tension .5..up, origin{curl -1}..up, origin{1 2}..up, origin & up, origin{up..left;
show origin scaled "a", fullcircle scaled u, substring 1 of "a", point 1 fullcircle;
picture q; addto q also nullpicture; q = nullpicture; addto q also 1; addto q contour origin--up; addto 3 also q;
clip q to 1; addto q doublepath origin withpen 1 withcolor "a" dashed 2; shipout 1; special 2; message 3;
draw origin--up dashed image(fill unitsquare); show redpart image(fill unitsquare withcolor .5), "a" infont "nofont";
numeric n1, m; vardef v = 1 enddef; numeric v.w; linecap := "a"; numbersystem := "x"; interim z := 1;
errmessage "Mine"; errmessage "Again"; errhelp "?"; errmessage "Helped"; randomseed 1; let h 3; scantokens 1;
string s, t; show s = t; write 1 to "f"; write "a"; etex show "open
; def out = enddef; outer out; def w = out enddef; if false: out fi
