#!/usr/bin/env node
require("./launch.cjs").runCommand("quoinlatex");
