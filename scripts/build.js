// Writes `build/` (one module per source file, for tests) and `dist/` (the bundles that the commands load).
import { createHash } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";
import { exposeCaptures } from "./expose-captures.js";
import { Annotations, compileKernel } from "./kernel/index.js";

// Syntax trees of whole bundles outlive many collections of a small young heap.
setFlagsFromString("--semi-space-growth-factor=16");

const root = fileURLToPath(new URL("..", import.meta.url));
const sources = readdirSync(join(root, "src"), { recursive: true })
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"))
  .map((path) => join("src", path));

// `NAME.entry.ts` becomes `dist/NAME.cjs`. Bundles are CommonJS because V8's code cache needs a script.
const entries = sources
  .filter((path) => path.endsWith(".entry.ts"))
  .map((path) => ({ in: path, out: basename(path, ".entry.ts") }));

// Cached formats are rebuilt when any source that decides their layout changes.
const layout = createHash("sha1");
for (const path of sources.toSorted()) {
  const text = readFileSync(join(root, path), "utf8");
  if (/defineFormatSection\(|export const enum (Cmd|Slot|NodeType) |function dumpFonts/.test(text)) layout.update(text);
}
const define = { FORMAT_LAYOUT: JSON.stringify(layout.digest("hex").slice(0, 12)) };

// A bundle has a `require` of its own, and loading `node:module` would start Node's ES module loader.
const ownRequire = {
  name: "own-require",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:module$/ }, ({ path }) => ({ path, namespace: "own-require" }));
    bundler.onLoad({ filter: /./, namespace: "own-require" }, () => ({
      contents: "export const createRequire = () => require;",
    }));
  },
};

const inDist = (name) => join(root, "dist", name);

/** Writes `NAME.wasm` and `NAME.kernel.cjs` beside each bundle that typesets. */
function addKernels() {
  const paths = sources.map((path) => path.replaceAll("\\", "/"));
  const annotations = new Annotations(paths, (path) => readFileSync(join(root, path), "utf8"));
  const flags = {
    isChecked: process.argv.includes("--checked"),
    countsHostCalls: process.argv.includes("--count-host-calls"),
  };
  const add = (name, engine) => {
    const assumed = { NODE_ROOM: 1 << 24, ownsSharedMemory: engine === undefined };
    const kernel = compileKernel(readFileSync(inDist(`${name}.cjs`), "utf8"), annotations, {
      ...flags,
      assumed,
      engine,
    });
    writeFileSync(inDist(`${name}.wasm`), kernel.wasm);
    writeFileSync(inDist(`${name}.kernel.cjs`), kernel.javaScript);
    return kernel;
  };
  const { layout, refusals } = add("engine");
  if (!add("engine-process").layout.sharesWith(layout))
    throw new Error("the engines lay out shared arrays differently");
  add("stage-worker", layout);
  if (process.argv.includes("--refusals")) console.log(refusals.join("\n"));
}

const common = { absWorkingDir: root, platform: "node", target: "node20", logLevel: "warning", define };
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
      plugins: [ownRequire],
      define: { ...define, "import.meta.url": "bundleUrl" },
      banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    }),
  ]);
  addKernels();
  const engine = inDist("engine-process.kernel.cjs");
  writeFileSync(engine, exposeCaptures(readFileSync(engine, "utf8")));
  copyFileSync(join(root, "src/build/api.ts"), join(root, "dist/library.d.cts"));
  copyFileSync(join(root, "src/build/linebreak/api.ts"), join(root, "dist/linebreak.d.cts"));
} catch (error) {
  // esbuild has already printed its own diagnostics.
  if (!error.errors) throw error;
  process.exitCode = 1;
}
