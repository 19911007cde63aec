% What only the double number system can do.
tracingonline := 1;
show 1e3, 1.5E-7, 123456789012 * 1000, 1e300 * 10, 0 * -1, 1e400, 2 ** 60, 1/3;
beginfig(1); draw (0,0)..(30000,40000)..(60000,1e4)..cycle dashed evenly; endfig;
