// Records what texlua prints for each program in runtime-cases: node test/lua/runtime-record.js
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("runtime-cases", import.meta.url));
for (const name of readdirSync(cwd).filter((file) => file.endsWith(".lua"))) {
  writeFileSync(join(cwd, name.replace(/lua$/, "expected")), execFileSync("texlua", [name], { cwd }));
}
