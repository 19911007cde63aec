% \baseline{MATERIAL} sets the sample. \effect\PARAMETER VALUE; logs what that assignment does to it.
\directlua{tex.enableprimitives("", tex.extraprimitives()) dofile("effects.lua")}
\hbadness=10000 \vbadness=10000 \hfuzz=\maxdimen
\long\def\baseline#1{\def\sample{\setbox0\vbox{#1}}\sample\directlua{keep_baseline()}}
\def\effect#1#2;{{#1#2\relax\sample\directlua{log_effect("\luaescapestring{\string#1}")}}}
