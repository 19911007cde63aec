// Times the breaker beside npm's tex-linebreak on the same items, and writes docs/linebreak.svg. Build first.
// Further arguments go to `quoin bench linebreak`.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const args = [
  `--breaker=${here("tex-linebreak.js")}`,
  `--svg=${here("../docs/linebreak.svg")}`,
  // tex-linebreak has no pass without hyphens, so ours is switched off.
  "--set=pretolerance=-1",
  "--measures=250,350,450",
  "--tolerances=800,5000",
  "--threads=1",
  "--time=1",
  ...process.argv.slice(2),
];
process.exitCode = spawnSync(here("../bin/quoin.cjs"), ["bench", "linebreak", ...args], { stdio: "inherit" }).status;
