% Every kind of object, with pens, colours, dashes, scripts, clipping and text.
tracingonline := 1;
path p; p = (0,0)..(30,40)..(60,10)--(90,50);
beginfig(1);
  special "% first";
  draw p withcolor red dashed evenly scaled 2 withprescript "% a" withprescript "% b" withpostscript "% c";
  fill fullcircle scaled 20 withcolor (0,1,0,0);
  filldraw unitsquare scaled 15 withpen pencircle xscaled 3 rotated 30 shifted (1,0) withgreyscale .4;
  draw (5,5) withoutcolor; draw (0,9)--(50,9) dashed withdots withpen pencircle xscaled 2 yscaled 1;
  draw p dashed dashpattern(on 2 off 1 on 5 off 3) shifted (1,0) withrgbcolor (2,-1,.5);
  clip currentpicture to fullcircle scaled 150;
  label("A(b) & c", (40,40)); draw "Tilt" infont "cmr7" rotated 20 scaled 1.5;
  setbounds currentpicture to unitsquare scaled 80;
  show currentpicture, length currentpicture, urcorner currentpicture;
  interim truecorners := 1; show urcorner currentpicture, fontsize "cmr7";
  for item within currentpicture:
    show clipped item, textual item, stroked item, length item, textpart item, fontpart item, xxpart item, colormodel item;
    for part within item: show filled part, prescriptpart part, penpart part, length dashpart part; endfor
  endfor
endfig;
beginfig(2);
  for style = 0, 1, 2:
    linejoin := style; linecap := style;
    draw (origin--(20,0)..(10,20)) shifted (30style,0) withpen pensquare scaled 4 rotated 10;
  endfor
  draw origin--(10,25) withpen pencircle scaled 6;
  filldraw (0,30)--(20,35)..(5,50)--cycle withpen penrazor scaled 3;
  currentpicture := currentpicture yscaled -1.1;
endfig;
outputtemplate := "%j-%3c.%{outputformat}"; charwd := 3; charht := 4; chardp := 5; charic := 6;
beginfig(3); endfig;
