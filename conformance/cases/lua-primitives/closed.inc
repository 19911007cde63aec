\directlua{texio.write_nl(status.filename .. ":" .. status.linenumber)}\def\stop{\directlua{texio.closeinput()}}\stop
\message{not reached}
