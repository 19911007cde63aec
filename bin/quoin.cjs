#!/usr/bin/env node
require("../dist/quoin.cjs")
  .main()
  // Output to a pipe may still be on its way.
  .then((status) => process.stdout.write("", () => process.exit(status)));
