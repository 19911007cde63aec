#!/usr/bin/env -S node --stack-size=7000
require("./launch.cjs").runCommand("quoinlua");
