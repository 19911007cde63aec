% Stands in for the file of this name, whose digits come from TeX.
init_numbers("-" infont "cmr10", "1" infont "cmr10", "x10" infont "cmr10", "-" infont "cmr7", "2" infont "cmr7");
Fe_base := "10" infont "cmr10";
