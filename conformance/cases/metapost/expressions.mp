% Known values: numbers, strings, booleans, pairs, colours and transforms.
tracingonline := 1;
show 1/3, 2/3*3, 1/3(4,5), .5[2,8], 7/8[(0,1),(4,9)], -1/7, 100.00002, 3*.33333, 2(3), 1/2 1/3;
show sqrt 2, sqrt 1000, 3++4, 13+-+5, mexp 256, mlog 10, mexp -700, 2**10, 2**.5, 17 mod 5, -17 div 5;
show floor -2.5, ceiling 2.1, round 2.5, round (1.5,-1.5), abs -3, abs (3,4), odd 3, odd -3.4, odd 2;
for a = -400 step 115 until 400: show sind a, cosd a, angle dir a; endfor
show angle (1,1), angle (-1,0), angle (0,-5), unitvector (3,-4), (1,2) dotprod (3,4);
show "ab" & "cd", substring (1,3) of "abcdef", substring (4,1) of "abcdef", substring (-2,40) of "abc";
show length "four", ASCII "A", ASCII "", char 66, char -190, oct "17", hex "fF", decimal -2.5, "a" < "b", "b" <= "ab";
show true and false, true or false, not true, false < true, (1,2) < (1,3), (1,2,3) = (1,2,3), (2,0) > (1,9), 1 <> 1;
show red + green, .5white, (1,0,0,.5)/2, -blue, greenpart (1,.2,0), blackpart (0,0,0,.7), greypart .3;
show (1,2) rotated 30, (1,2) slanted .5, (1,2) zscaled (3,4), (1,2) xscaled 2 yscaled 3 shifted (1,1);
transform t; t = identity rotated 20 scaled 3 shifted (4,5);
show t, inverse t, (1,1) transformed t, xypart t, t transformed t, identity reflectedabout((0,1),(2,5));
show numeric 1, string 1, pair (1,2), color red, rgbcolor red, cmykcolor red, transform t, boolean true, pen pencircle;
show known 1, unknown x, known (x,1), path (0,0), picture nullpicture, cycle fullcircle, cycle 3, void, void a;
show str a1.b[2][-3]c, str x[1.5], str ', mpversion, numbersystem, numberprecision, jobname, min(3,1,2), max("a","b");
randomseed := 42; for i = 1 upto 4: show uniformdeviate 100, uniformdeviate -1, normaldeviate; endfor
show char 10 & char 127 & char 200;
