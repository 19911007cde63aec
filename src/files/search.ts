/** Kpathsea's search for one program name. Like Kpathsea, it reads a format's path once, at its first use. */
import type { ByteString } from "../core/bytes.js";
import { addAliases, Database } from "./database.js";
import { isExplicitPath, isReadableFile, readBytes } from "./disk.js";
import { insertDefault } from "./expansion.js";
import { findIgnoringCase, foldersOfPattern } from "./folders.js";
import { type FileFormat, type FormatRules, rulesOf } from "./formats.js";
import { isTrue, Variables } from "./variables.js";

interface Request {
  readonly names: readonly ByteString[];
  /** Also look on the disk where an `ls-R` lists nothing. */
  readonly mustExist: boolean;
  readonly all: boolean;
}

const NOTHING: readonly ByteString[] = [];

function firstDefined<Item, Result>(
  items: readonly Item[],
  resultOf: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = resultOf(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

export class PathSearch {
  readonly variables: Variables;
  private readonly formats = new Map<FileFormat, FormatRules & { path: ByteString[] }>();
  private readonly foldersByPattern = new Map<ByteString, ByteString[]>();
  private loadedDatabase: Database | undefined;
  private fontAliases: Map<ByteString, ByteString[]> | undefined;

  constructor(readonly program: ByteString) {
    this.variables = new Variables(program);
  }

  private get database(): Database {
    this.loadedDatabase ??= new Database(this.pathOf("ls-R"));
    return this.loadedDatabase;
  }

  private formatOf(format: FileFormat): FormatRules & { path: ByteString[] } {
    let known = this.formats.get(format);
    if (!known) {
      const rules = rulesOf(format);
      const path = this.variables.pathElements(this.unexpandedPath(format, rules.variables));
      known = { ...rules, path: format === "ls-R" ? path.map((tree) => tree.replace(/^!!/, "")) : path };
      this.formats.set(format, known);
    }
    return known;
  }

  private unexpandedPath(format: FileFormat, ownNames: readonly ByteString[]): ByteString {
    const { variables, program } = this;
    const names = ownNames.length > 0 ? ownNames : [`${program.toUpperCase()}INPUTS`];
    const builtIn = ownNames.length === 0 ? `.:$TEXMF/${program}//` : format === "ls-R" ? "/nonesuch" : ".";
    const configured =
      format === "cnf"
        ? variables.configurationPath
        : insertDefault(
            firstDefined(names, (name) => variables.fromConfiguration(name)),
            builtIn,
          );
    return insertDefault(
      firstDefined(names, (name) => variables.fromEnvironment(name))?.replaceAll(";", ":"),
      configured,
    );
  }

  pathOf(format: FileFormat): readonly ByteString[] {
    return this.formatOf(format).path;
  }

  /** The existing folders of a path element. Kpathsea too looks only once. */
  foldersOf(element: ByteString): ByteString[] {
    let folders = this.foldersByPattern.get(element);
    if (!folders) {
      folders = foldersOfPattern(element.replace(/^(?:!!)?(\/?)\/*/, "$1"));
      this.foldersByPattern.set(element, folders);
    }
    return folders;
  }

  findFile(name: ByteString, format: FileFormat, mustExist: boolean): ByteString | undefined {
    return this.findFiles(name, format, mustExist, false)[0];
  }

  findFiles(givenName: ByteString, format: FileFormat, mustExist: boolean, all: boolean): ByteString[] {
    const { path, suffixes, knownSuffixes, needsSuffix } = this.formatOf(format);
    const name = this.variables.expand(givenName);
    const hasKnownSuffix = knownSuffixes.some((suffix) => name.endsWith(suffix));
    const suffixed = hasKnownSuffix ? [] : suffixes.map((suffix) => name + suffix);
    const bare = hasKnownSuffix || !needsSuffix ? [name] : [];
    const bareFirst =
      !hasKnownSuffix && /\.[^/]*$/.test(name) && !isTrue(this.variables.value("try_std_extension_first"));
    let names = bareFirst ? [...bare, ...suffixed] : [...suffixed, ...bare];
    if (/^(tfm|ofm|gf|pk)$/.test(format)) names = names.flatMap((each) => [each, ...this.realFontNames(each)]);
    const found = this.search(path, { names, mustExist: false, all });
    if (found.length > 0 || !mustExist) return found;
    return this.search(path, { names: bare.length > 0 ? bare : suffixed, mustExist, all });
  }

  /** Searches a path of the caller's own, without any suffix rules. */
  findInPath(path: readonly ByteString[], name: ByteString, mustExist: boolean, all: boolean): ByteString[] {
    return this.search(path, { names: [this.variables.expand(name)], mustExist, all });
  }

  private search(path: readonly ByteString[], request: Request): ByteString[] {
    const listings = new Map<ByteString, ByteString[]>();
    const found = request.names
      .filter(isExplicitPath)
      .flatMap((name) =>
        isReadableFile(name) ? name : this.foldsCase() ? (findIgnoringCase(name, listings) ?? []) : [],
      );
    const relative = { ...request, names: request.names.filter((name) => !isExplicitPath(name)) };
    const listedNames = relative.names.filter((name) => this.database.lists(name));
    for (const element of relative.names.length > 0 ? path : []) {
      if (found.length > 0 && !request.all) break;
      const files = element.startsWith("!!")
        ? this.searchListings(element.slice(2), listedNames)
        : this.searchElement(element, relative, listings);
      if (files.length > 0) found.push(...files);
    }
    return request.all ? [...new Set(found)] : found.slice(0, 1);
  }

  private foldsCase(): boolean {
    return isTrue(this.variables.value("texmf_casefold_search"));
  }

  private searchListings(pattern: ByteString, names: readonly ByteString[]): readonly ByteString[] {
    if (names.length === 0 || !this.database.covers(pattern)) return NOTHING;
    return names.flatMap((name) => this.database.find(name, pattern));
  }

  private searchElement(
    pattern: ByteString,
    request: Request,
    listings: Map<ByteString, ByteString[]>,
  ): readonly ByteString[] {
    const listed = this.searchListings(pattern, request.names);
    if (listed.length > 0) return listed;
    if (!request.mustExist && this.database.covers(pattern)) return NOTHING;
    const folders = this.foldersOf(pattern);
    if (folders.length === 0) return [];
    const candidates = folders.flatMap((folder) => request.names.map((name) => folder + name));
    const found = candidates.filter(isReadableFile);
    if (found.length > 0 || !this.foldsCase()) return found;
    return candidates.flatMap((candidate) => findIgnoringCase(candidate, listings) ?? []);
  }

  /** What `texfonts.map` has for a font, with or without its suffix. */
  realFontNames(name: ByteString): ByteString[] {
    if (!this.fontAliases) {
      this.fontAliases = new Map();
      for (const file of this.findInPath(this.pathOf("map"), "texfonts.map", true, true))
        this.readFontMap(file, this.fontAliases, []);
    }
    const suffix = /\.[^./]*$/.exec(name)?.[0] ?? "";
    const realNames =
      this.fontAliases.get(name) ?? this.fontAliases.get(name.slice(0, name.length - suffix.length)) ?? [];
    return realNames.map((real) => (/\.[^./]*$/.test(real) ? real : real + suffix));
  }

  private readFontMap(
    file: ByteString,
    aliases: Map<ByteString, ByteString[]>,
    including: readonly ByteString[],
  ): void {
    const text =
      readBytes(file)
        ?.toString("latin1")
        .replace(/(?:%|@c).*/g, "") ?? "";
    for (const [i, part] of text.split(/^[ \t]*include[ \t]+(\S+).*/m).entries()) {
      if (i % 2 === 0) addAliases(aliases, part);
      const [included] = i % 2 === 0 ? [] : this.findInPath(this.pathOf("map"), part, false, false);
      if (included && !including.includes(included)) this.readFontMap(included, aliases, [...including, file]);
    }
  }

  /** A bitmap font at `dpi` or within rounding of it, as `NAME.DPIpk` or `dpiDPI/NAME.pk`. */
  findGlyphFile(font: ByteString, dpi: number, format: "pk" | "gf"): { path: ByteString; dpi: number } | undefined {
    const tolerance = dpi / 500 + 1;
    const resolutions = [dpi];
    for (let near = Math.max(0, Math.trunc(dpi - tolerance)); near <= dpi + tolerance; near++) resolutions.push(near);
    return firstDefined([font, ...this.realFontNames(font)], (name) =>
      firstDefined(resolutions, (resolution) => {
        const files = [`${name}.${resolution}${format}`, `dpi${resolution}/${name}.${format}`];
        const path = firstDefined(files, (file) => this.findFile(file, format, false));
        return path === undefined ? undefined : { path, dpi: resolution };
      }),
    );
  }
}
