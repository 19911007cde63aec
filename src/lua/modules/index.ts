/** The modules that LuaTeX bundles with Lua. See docs/lua-modules.md. */
import { setShellEscape } from "../../files/index.js";
import { type LuaTable, lua, registerLazyLibrary } from "../runtime/api.js";
import { fillGzip } from "./archives/gzip.js";
import { fillZip } from "./archives/zip.js";
import { fillZlib } from "./archives/zlib.js";
import { fillBit32 } from "./bit32.js";
import { fillMd5, fillSha2 } from "./digests.js";
import { fillHarfBuzz } from "./harfbuzz/index.js";
import { host } from "./host.js";
import { fillFio, fillSio } from "./io/binary.js";
import { files, flushEverything } from "./io/files.js";
import { openIo } from "./io/index.js";
import { fillKpse } from "./kpse.js";
import { fillLfs } from "./lfs.js";
import { fillLpeg } from "./lpeg/index.js";
import { fillOs } from "./os/index.js";
import { installSearchers } from "./searchers.js";
import { stringAdditions } from "./string-additions.js";
import { fillUnicode } from "./unicode/index.js";

export { flushFiles } from "./io/files.js";
export { restrictModules } from "./restrictions.js";

export interface ModuleOptions {
  /** As under `texlua`: any command may run. */
  readonly isScript?: boolean;
  /** As LuaHBTeX: with `luaharfbuzz`. */
  readonly hasHarfBuzz?: boolean;
  /** Ends the run for `os.exit`, once all files are written. `closesState` is its second argument. */
  readonly exit?: (status: number, closesState: boolean) => never;
}

/** Writes out all that Lua has left open. It also runs when the process ends. */
export function closeModules(): void {
  for (const stream of files.unfinished) stream.close();
  flushEverything();
}

function addCompatibilityNames(): void {
  const library = (name: string): LuaTable => lua.loaded.getString(name) as LuaTable;
  lua.globals.assign({
    LUATEXCOREVERSION: 1.12,
    unpack: library("table").getString("unpack"),
    loadstring: lua.globals.getString("load"),
  });
  library("package").setString("loaders", library("package").getString("searchers"));
}

/**
 * Adds the modules to a freshly opened state, unrestricted. An engine calls `restrictModules` afterwards:
 * once its `--lua` script has run, and the program name and shell escape are set.
 */
export function openModules({
  isScript = false,
  hasHarfBuzz = false,
  exit = (status) => process.exit(status),
}: ModuleOptions = {}): void {
  host.isSearchReady = false;
  host.checksNames = false;
  host.temporaryPaths = [];
  host.exit = (status, closesState) => {
    closeModules();
    return exit(status, closesState);
  };
  process.off("exit", closeModules).on("exit", closeModules);
  Object.assign(process.env, { LC_CTYPE: "C", LC_COLLATE: "C", LC_NUMERIC: "C" });
  if (isScript) {
    setShellEscape("enabled");
    process.env.engine = hasHarfBuzz ? "luahbtex" : "luatex";
  }

  const strings = (lua.loaded.getString("string") as LuaTable).assign(stringAdditions());
  const standardStrings = { format: strings.getString("format"), dump: strings.getString("dump") };
  const libraries = {
    os: fillOs,
    kpse: fillKpse,
    lpeg: fillLpeg,
    unicode: (library: LuaTable) => fillUnicode(library, standardStrings),
    lfs: fillLfs,
    md5: fillMd5,
    sha2: fillSha2,
    zlib: fillZlib,
    gzip: fillGzip,
    zip: fillZip,
    fio: fillFio,
    sio: fillSio,
    bit32: fillBit32,
  };
  for (const [name, fill] of Object.entries(libraries)) registerLazyLibrary(name, fill);
  if (hasHarfBuzz) registerLazyLibrary("luaharfbuzz", fillHarfBuzz);
  openIo();
  installSearchers();
  addCompatibilityNames();
}
