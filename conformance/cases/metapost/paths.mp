% Hobby's splines, and the questions that can be asked of a path.
tracingonline := 1;
path p[];
p1 = (0,0)..(30,40)..(60,10)..(90,50);
p2 = (0,0)..(40,-10)..(50,40)..(-10,30)..cycle;
p3 = (0,0){up}..tension 2 and 1.5..(40,30){curl 3}..{dir -70}(80,0)...(100,20)---(120,20);
p4 = (0,0)..controls (10,30) and (30,30)..(40,0)..controls (60,-9)..(70,5) & (70,5)..(70,5)..(20,-30)--cycle;
p5 = (0,0){curl 0}..tension .8..(20,20)..tension atleast 1 and 3..{curl 4}(50,0);
p6 = p1 & reverse p1 & cycle; p7 = p2..(100,100){1,2}; p8 = (3,4); p9 = (3,4)..cycle;
for i = 1 upto 9:
  show p[i], length p[i], arclength p[i], turningnumber p[i], llcorner p[i], urcorner p[i];
  for t = -.5, 0, .3, 1, 2.75, 9: show point t of p[i], precontrol t of p[i], postcontrol t of p[i]; endfor
  show directiontime (1,0) of p[i], directiontime (-1,-3) of p[i], p[i] intersectiontimes p1 shifted (3,-4);
endfor
show subpath (.5,2.25) of p1, subpath (3.5,-1) of p2, subpath (1.2,1.7) of p3, subpath (9,8) of p1, reverse p2;
show arctime 50 of p1, arctime 1000 of p1, arctime -30 of p2, arctime 0 of p2;
show p1 intersectiontimes ((200,200)--(300,300)), fullcircle scaled 20 intersectionpoint (origin--(20,7));
show buildcycle(fullcircle scaled 30, fullcircle scaled 30 shifted (14,0)), p1 cutbefore ((20,-9)--(20,99));
show superellipse(right, up, left, down, .8), unitsquare slanted 1, turningnumber reverse p2;
pen q[]; q1 = pencircle xscaled 8 yscaled 3 rotated 25; q2 = makepen ((0,0)--(4,1)--(2,2)--(3,5)--(-1,3)--cycle); q3 = penrazor scaled 4;
for i = 1 upto 3: show q[i], makepath q[i], penoffset (1,2) of q[i], penoffset left of q[i], ulcorner q[i], q[i] xscaled -1; endfor
show envelope q2 of p1, envelope q2 of p2, boundingpath q2 of p1;
