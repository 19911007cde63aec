#!/usr/bin/env -S node --stack-size=7000 --min-semi-space-size=16 --initial-heap-size=256 --no-rehash-snapshot --v8-pool-size=0
require("./launch.cjs").runCommand("engine", "quoinlatex");
