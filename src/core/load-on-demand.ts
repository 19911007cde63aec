import { createRequire } from "node:module";

let requireModule: NodeJS.Require | undefined;

/** Loads an npm package or a Node module at the moment a run needs it, so that other runs do not pay for it. */
export function loadPackage<Exports>(name: string): Exports {
  requireModule ??= createRequire(import.meta.url);
  return requireModule(name) as Exports;
}

/** The path of a file in an npm package, if it is installed. */
export function packageFile(name: string): string | undefined {
  requireModule ??= createRequire(import.meta.url);
  try {
    return requireModule.resolve(name);
  } catch {
    return undefined;
  }
}

/** Loads `dist/NAME.cjs`, the bundle of `NAME.entry.ts`. It has its own copy of every module that it imports. */
export function loadBundle<Exports>(name: string): Exports {
  return loadPackage(bundlePath(name));
}

/** The same through the commands' code cache, for a bundle that is large. Each call loads another copy. */
export function loadCachedBundle<Exports>(name: string): Exports {
  type Launcher = { load(name: string): { exports: Exports; saveCache(): void } };
  const { exports, saveCache } = loadBundle<Launcher>("../bin/launch").load(name);
  process.once("exit", saveCache);
  return exports;
}

export function bundlePath(name: string): string {
  const { fileURLToPath } = loadPackage<typeof import("node:url")>("node:url");
  const folder = import.meta.url.endsWith(".cjs") ? "./" : "../../dist/";
  return fileURLToPath(new URL(`${folder}${name}.cjs`, import.meta.url));
}
