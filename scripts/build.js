// Writes `build/` (one module per source file, for tests) and `dist/` (the bundles that the commands load).
import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const sources = readdirSync(join(root, "src"), { recursive: true })
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"))
  .map((path) => join("src", path));

// `NAME.entry.ts` becomes `dist/NAME.cjs`. Bundles are CommonJS because V8's code cache needs a script.
const entries = sources
  .filter((path) => path.endsWith(".entry.ts"))
  .map((path) => ({ in: path, out: basename(path, ".entry.ts") }));

const common = { absWorkingDir: root, platform: "node", target: "node20", logLevel: "warning" };
for (const folder of ["build", "dist"]) rmSync(join(root, folder), { recursive: true, force: true });
try {
  await Promise.all([
    build({ ...common, entryPoints: sources, outdir: "build", outbase: "src", format: "esm" }),
    build({
      ...common,
      entryPoints: entries,
      outdir: "dist",
      outExtension: { ".js": ".cjs" },
      format: "cjs",
      bundle: true,
      packages: "external",
      minifySyntax: true,
      define: { "import.meta.url": "bundleUrl" },
      banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    }),
  ]);
} catch (error) {
  // esbuild has already printed its own diagnostics.
  if (!error.errors) throw error;
  process.exitCode = 1;
}
