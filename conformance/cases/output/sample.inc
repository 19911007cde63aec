% One of everything that a setting of the back end bears on.
\directlua{dofile("inspect.lua")
  wide = font.define { name = "wide", psname = "LMRoman10-Regular", size = 655360, format = "opentype", encodingbytes = 2,
    filename = kpse.find_file("lmroman10-regular.otf", "opentype fonts"), embedding = "subset",
    characters = { [97] = { index = 28, width = 400000 } } }
  kept = font.define { name = "kept", psname = "LMRoman10-Italic", size = 655360, format = "type1", encodingbytes = 2,
    filename = kpse.find_file("lmri10.pfb", "type1 fonts"), embedding = "subset",
    characters = { [97] = { index = 28, width = 400000 } } }}
\pdfextension glyphtounicode{a}{0061}\pdfextension mapline{-cmr8 CMR8}\font\bitmap=cmr8 at 16pt
\saveimageresource{deep.png}\edef\deep{\the\lastsavedimageresourceindex\space}
\saveimageresource page 2 {sample.pdf}\edef\page{\the\lastsavedimageresourceindex\space}
\setbox0\hbox{\vrule width 5pt height 5pt}\saveboxresource0
\shipout\hbox{a{\bitmap a\setfontid\directlua{tex.write(wide)} a\setfontid\directlua{tex.write(kept)} a}%
  \useimageresource\deep \useimageresource\page \useboxresource\lastsavedboxresourceindex
  \pdfextension dest name{here} fitr\pdfextension thread name{all}%
  \pdfextension startlink goto name{here}a\pdfextension endlink}
