// An engine of `quoin build`, which starts it with the flags of the commands.
require("./launch.cjs").runCommand("engine-process");
