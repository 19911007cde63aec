% TeX Live's macro packages, unchanged.
input rboxes; input graph;
beginfig(1);
  boxjoin(a.e + (20,0) = b.w); boxit.first("In"); circleit.second("Out");
  drawboxed(first, second); drawarrow first.e -- second.w;
endfig;
beginfig(2);
  draw begingraph(3cm, 2cm);
    gdraw (1,20) -- (2,90) -- (3,40); otick.bot("2", 2); frame.llft;
  endgraph;
endfig;
