// Installs and builds what the tests need, then runs them: all of `test/`, or the files whose path holds an argument.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function run(command, args) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(join(root, "node_modules/esbuild"))) run("npm", ["ci", "--ignore-scripts"]);
run(process.execPath, ["scripts/build.js"]);

const filters = process.argv.slice(2);
const files = readdirSync(join(root, "test"), { recursive: true })
  .filter((path) => path.endsWith(".test.js"))
  .filter((path) => filters.length === 0 || filters.some((filter) => path.includes(filter)))
  .map((path) => join("test", path))
  .sort();
run(process.execPath, ["--test", "--test-reporter=spec", ...files]);
