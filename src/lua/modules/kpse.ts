/** Lua's `kpse`. Its functions use the engine's search; those of `kpse.new` take their own as a first argument. */
import { toText } from "../../core/bytes.js";
import {
  currentSearch,
  examined,
  type FileFormat,
  fileObservers,
  findInstallation,
  guessFormat,
  isFileFormat,
  isReadableFile,
  PathSearch,
  recordInput,
  recordOutput,
  setProgramName,
} from "../../files/index.js";
import {
  argumentError,
  asString,
  checkInteger,
  checkString,
  checkUserdata,
  type Hash,
  index,
  integerOrZero,
  isNumber,
  type LuaResult,
  LuaTable,
  type LuaValue,
  lua,
  NONE,
  optionalString,
  registerMetatable,
  runtimeError,
  Userdata,
} from "../runtime/api.js";
import { host } from "./host.js";
import { checkPermission } from "./os/commands.js";

/** `position` is that of the first of `args`. */
type Operation = (search: PathSearch, args: readonly LuaValue[], position: number) => LuaResult;

const FORMATS_BY_NAME: Record<string, FileFormat> = {
  "config.ps": "dvips config",
  "dvipdfmx.cfg": "other text files",
  XDvi: "other text files",
  "fmtutil.cnf": "web2c files",
  "mktex.cnf": "web2c files",
  "updmap.cfg": "web2c files",
  "glyphlist.txt": "map",
  "pdfglyphlist.txt": "map",
  "pdftex.cfg": "pdftex config",
};

function checkFormat(value: LuaValue, position: number): FileFormat {
  const name = checkString(value, position);
  if (!isFileFormat(name)) throw argumentError(position, `invalid option '${name}'`);
  return name;
}

function isBitmapFormat(format: FileFormat): boolean {
  return format === "pk" || format === "gf" || format === "bitmap font";
}

function findBitmap(search: PathSearch, name: string, dpi: number, format: FileFormat): string | undefined {
  const packed = format === "gf" ? undefined : search.findGlyphFile(name, dpi, "pk");
  return (packed ?? (format === "pk" ? undefined : search.findGlyphFile(name, dpi, "gf")))?.path;
}

const findFile: Operation = (search, args, position) => {
  if (position === 1 && typeof args[0] !== "string") throw runtimeError("not a file name");
  const name = checkString(args[0], position);
  let format: FileFormat = "tex";
  // It says whether the file must exist, or gives the resolution of a bitmap font.
  let number = 0;
  for (let i = args.length - 1; i > 0; i--) {
    const option = args[i];
    if (typeof option === "string") format = checkFormat(option, position + i);
    else if (typeof option === "boolean") number = Number(option);
    else if (isNumber(option)) number = integerOrZero(option);
  }
  if (isBitmapFormat(format)) return findBitmap(search, name, number, format);
  const found = search.findFile(name, format, number > 0);
  fileObservers.searched?.(name, found);
  return found;
};

function existingFolders(search: PathSearch, path: string): string[] {
  const folders = search.variables.pathElements(path).flatMap((element) => search.foldersOf(element));
  return folders.map((folder) => folder.slice(0, -1) || "/");
}

function lookUpFiles(search: PathSearch, name: string, options: LuaTable, all: boolean): string[] {
  const [path, givenFormat, dpi] = ["path", "format", "dpi"].map((key) => index(options, key));
  const mustExist = index(options, "mustexist") === true;
  if (typeof path === "string") return search.findInPath(existingFolders(search, path), name, mustExist || all, all);
  const usualFormat = Object.hasOwn(FORMATS_BY_NAME, name) ? FORMATS_BY_NAME[name] : guessFormat(name);
  const format = typeof givenFormat === "string" ? checkFormat(givenFormat, -1) : (usualFormat ?? "tex");
  if (!isBitmapFormat(format)) return search.findFiles(name, format, mustExist, all);
  const [, font, ownDpi] = /^(.*?)(?:\.(\d*)[^./]*)?$/s.exec(name) ?? [];
  const file = findBitmap(search, font, Number(ownDpi) || integerOrZero(dpi) || 600, format);
  return file === undefined ? [] : [file];
}

const lookup: Operation = (search, [name, givenOptions], position) => {
  const options = givenOptions instanceof LuaTable ? givenOptions : new LuaTable();
  const subdir = index(options, "subdir");
  const endings: string[] = [];
  (subdir instanceof LuaTable ? subdir : new LuaTable([subdir])).forEach((ending) => {
    if (typeof ending === "string") endings.push(ending.replace(/\/+$/, ""));
  });
  const found = lookUpFiles(
    search,
    checkString(name, position),
    options,
    endings.length > 0 || index(options, "all") === true,
  );
  const wanted = found.filter(
    (file) => endings.length === 0 || endings.some((ending) => file.replace(/\/*[^/]*$/, "").endsWith(ending)),
  );
  return wanted.length > 0 ? wanted : undefined;
};

const initProgram: Operation = (_, [prefix, dpi, mode], position) => {
  checkString(prefix, position);
  process.env.MAKETEX_BASE_DPI = String(checkInteger(dpi, position + 1));
  process.env.MAKETEX_MODE = toText(checkString(mode, position + 2));
  return NONE;
};

function onString(operation: (search: PathSearch, text: string) => LuaResult): Operation {
  return (search, args, position) => operation(search, checkString(args[0], position));
}

function operations(): Record<string, Operation> {
  return {
    find_file: findFile,
    lookup,
    init_prog: initProgram,
    show_path: (search, args) => search.pathOf(checkFormat(args.at(-1) ?? "tex", -1)).join(":"),
    readable_file: onString((_, name) => (isReadableFile(examined(name)) ? name : undefined)),
    expand_path: onString((search, path) => existingFolders(search, path).join(":")),
    expand_braces: onString((search, path) => search.variables.pathElements(path).join(":")),
    expand_var: onString((search, text) => search.variables.expandVariables(text)),
    var_value: onString((search, name) => search.variables.value(name)),
  };
}

class SearchHandle extends Userdata {
  constructor(
    readonly metatable: LuaTable,
    readonly search: PathSearch,
  ) {
    super();
  }
}

function engineSearch(): PathSearch {
  if (!host.isSearchReady) throw runtimeError("Please call kpse.set_program_name() before using the library");
  return currentSearch();
}

function programNameFrom(executable: LuaValue, program: LuaValue): string {
  return optionalString(program, 2, checkString(executable, 1));
}

function recorder(record: (path: string) => void): LuaValue {
  return (given) => {
    const name = asString(given);
    if (name !== undefined) record(name);
    return NONE;
  };
}

export function fillKpse(library: LuaTable): void {
  const shared: Hash = {
    version: () => "kpathsea version 6.3.4",
    default_texmfcnf: () => findInstallation().configurationPath,
    record_input_file: recorder(recordInput),
    record_output_file: recorder(recordOutput),
  };
  const methods = registerMetatable("luatex.kpathsea", { ...shared, __gc: () => NONE });
  methods.setString("__index", methods);
  for (const [name, operation] of Object.entries(operations())) {
    library.setString(name, (...args) => operation(engineSearch(), args, 1));
    methods.setString(name, (handle, ...args) =>
      operation(checkUserdata(handle, 1, SearchHandle, "luatex.kpathsea").search, args, 2),
    );
  }
  library.assign({
    ...shared,
    check_permission: checkPermission,
    new: (executable, program) => new SearchHandle(methods, new PathSearch(programNameFrom(executable, program))),
    set_program_name(executable, program) {
      const name = programNameFrom(executable, program);
      if (!host.isSearchReady || name !== currentSearch().program) setProgramName(name);
      host.isSearchReady = true;
      const settings = lua.globals.getString("texconfig");
      if (settings instanceof LuaTable) settings.setString("kpse_init", false);
      return NONE;
    },
  });
}
