/** `quoin doctor`: what Quoin finds on this machine. */
import { accessSync, constants, existsSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, delimiter, join } from "node:path";
import { toText } from "../../core/bytes.js";
import { QUOIN_VERSION } from "../../core/version.js";
import { cacheFolder, findFile, setProgramName, variableValue } from "../../files/index.js";

function onPath(program: string): string | undefined {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, program));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

function cachedFormats(cache: string): string[] {
  const folder = join(cache, "formats");
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  return [...new Set(names.filter((name) => name.endsWith(".fmt")).map((name) => basename(name, ".fmt")))].sort();
}

export function examine(): Record<string, string> {
  setProgramName("lualatex", "luahbtex");
  const cache = toText(cacheFolder());
  const file = (name: string, format: Parameters<typeof findFile>[1], remedy: string): string =>
    toText(findFile(name, format) ?? `not found: install ${remedy}`);
  const tool = (name: string, use: string): string => onPath(name) ?? `not found: needed only for ${use}`;
  const hasTexLive = findFile("plain.tex", "tex") !== undefined;
  return {
    Quoin: `${QUOIN_VERSION}, on Node ${process.versions.node} with ${availableParallelism()} cores`,
    "TeX Live": hasTexLive
      ? toText(variableValue("TEXMFDIST") ?? "found")
      : "not found: install one, or name its folder in QUOIN_TEXLIVE",
    "Plain TeX": file("luatex.ini", "tex", "TeX Live's tex-ini-files (Debian: texlive-base)"),
    LaTeX: file("latex.ltx", "tex", "TeX Live's latex (Debian: texlive-latex-base)"),
    "Font loader": file("luaotfload.sty", "tex", "TeX Live's luaotfload (Debian: texlive-luatex)"),
    "Default font": file("lmroman10-regular.otf", "opentype fonts", "TeX Live's lm (Debian: lmodern)"),
    "Font map": file("pdftex.map", "map", "a map with TeX Live's updmap"),
    "System fonts": toText(variableValue("OSFONTDIR") || "those of fontconfig; OSFONTDIR adds folders"),
    Cache: cache,
    "Cached formats": cachedFormats(cache).join(", ") || "none yet: each is built on first use",
    bibtex: tool("bibtex", "\\bibliography"),
    biber: tool("biber", "biblatex"),
    makeindex: tool("makeindex", "\\printindex"),
  };
}
