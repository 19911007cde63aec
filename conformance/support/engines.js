// Runs a document with LuaTeX or with Quoin in a folder of its own, and reduces the result to comparable text.
import { spawn } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const quoinCommand = (name) => [fileURLToPath(new URL(`../../bin/${name}.cjs`, import.meta.url))];

export const LUATEX = { plain: ["luatex"], latex: ["lualatex"] };
export const QUOIN = { plain: quoinCommand("quointex"), latex: quoinCommand("quoinlatex") };

const BINARY_OR_PRIVATE = /\.(pdf|dvi|fmt|log|fls|gz|synctex|png|jpg|expected)$/;

/** What luaotfload says of its caches depends on the runs that came before. */
const FONT_CACHE_REPORT = /\nluaotfload \| (?:db|cache) : .*?(?:\.luc(?:\.gz|\.)|generating new one\.|be patient\.)/g;

/** The options on a document's `%!` line. */
export function optionsOf(path) {
  const words = /^%! (.*)/.exec(readFileSync(path, "utf8"))?.[1].trim().split(/ +/) ?? [];
  const settings = words.filter((word) => !word.startsWith("-")).map((word) => /^([^=]*)=?(.*)$/.exec(word));
  return {
    flags: words.filter((word) => word.startsWith("-")),
    ...Object.fromEntries(settings.map(([, name, value]) => [name, value || true])),
  };
}

export function execute([command, ...args], { input = "", ...options }) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { timeout: 300_000, killSignal: "SIGKILL", ...options });
    const chunks = [];
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => chunks.push(chunk));
    child.stdin.on("error", () => {}).end(input);
    child
      .on("error", reject)
      .on("close", (status, signal) =>
        resolve({ status: status ?? signal, terminal: Buffer.concat(chunks).toString("latin1") }),
      );
  });
}

export function normalise(text) {
  return text
    .replace(/^This is Lua(HB)?TeX, Version .*\n( (restricted )?system commands enabled\.\n)?/, "")
    .replace(/^Building the \S+ format.*\n/m, "")
    .replace(/(?<![\w.])\/(?:usr|var|opt|etc|root|home|tmp)\/(?:[\w.+-]+\/)+/g, "")
    .replace(/, \d+ bytes\)/, ")")
    .replace(FONT_CACHE_REPORT, "")
    .replace(/\n*Here is how much of LuaTeX's memory you used:\n(?:[ \t].*\n)*/, "\n")
    .replace(/\nPDF statistics: .*\n(?: .*\n)*/, "");
}

/** Returns the run's `folder`, its `pdf` and a `summary`. The caller calls `remove`. */
export async function typeset(engine, path, options, extraFlags = []) {
  const folder = mkdtempSync(join(tmpdir(), "quoin-case-"));
  cpSync(dirname(path), folder, { recursive: true });
  if (options.prelude)
    writeFileSync(join(folder, basename(path)), options.prelude + readFileSync(path, "latin1"), "latin1");
  const inputs = new Set(readdirSync(folder));
  const env = {
    ...process.env,
    SOURCE_DATE_EPOCH: "1700000000",
    FORCE_SOURCE_DATE: "1",
    TZ: "UTC",
    LC_ALL: "C.UTF-8",
    max_print_line: options.wrap ? "79" : "100000",
    ...options.env,
  };
  // Without this, a short document would be finished before any worker had started.
  if (extraFlags.some((flag) => flag.startsWith("--threads"))) env.QUOIN_INSIST_ON_WORKERS = "1";
  delete env.NODE_EXTRA_CA_CERTS;
  const flags = [
    ...(options.ini ? ["--ini"] : []),
    ...(options.input ? [] : ["--interaction=nonstopmode"]),
    ...options.flags,
    ...extraFlags,
  ];
  const command = [...(options.latex ? engine.latex : engine.plain), ...flags, basename(path)];
  const input = options.input ? `${options.input.replaceAll(",", "\n")}\n` : "";
  let run;
  for (let pass = 0; pass < Number(options.passes ?? 1); pass++)
    run = await execute(command, { cwd: folder, env, input });

  const job = join(folder, basename(path, ".tex"));
  const read = (file) => (existsSync(file) ? readFileSync(file, "latin1") : "(missing)\n");
  const written = readdirSync(folder)
    .filter((name) => !inputs.has(name) && statSync(join(folder, name)).isFile())
    .sort();
  const sections = [
    ["status", `${run.status}\n`],
    ...(options.terminal ? [["terminal", normalise(run.terminal)]] : []),
    ...(options.nolog ? [] : [["log", normalise(read(`${job}.log`))]]),
    ...written.filter((name) => !BINARY_OR_PRIVATE.test(name)).map((name) => [name, read(join(folder, name))]),
  ];
  return {
    folder,
    terminal: run.terminal,
    pdf: `${job}.pdf`,
    files: () => Object.fromEntries(written.map((name) => [name, read(join(folder, name))])),
    summary: sections.map(([name, text]) => `=== ${name}\n${text}`).join(""),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
