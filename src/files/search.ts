/** Kpathsea's search for one program name. Like Kpathsea, it reads a format's path once, at its first use. */

import type { ByteString } from "../core/bytes.js";
import { addAliases, Database } from "./database.js";
import { isExplicitPath, isReadableFile, readBytes } from "./disk.js";
import { insertDefault } from "./expansion.js";
import { findIgnoringCase, foldersOfPattern, namesWorthTrying } from "./folders.js";
import { type FileFormat, type FormatRules, rulesOf } from "./formats.js";
import { examined } from "./observers.js";
import { isTrue, Variables } from "./variables.js";

interface Request {
  readonly names: readonly ByteString[];
  /** Also look on the disk where an `ls-R` lists nothing. */
  readonly mustExist: boolean;
  readonly all: boolean;
}

/** A path element, with what every search would otherwise work out again. */
interface Place {
  readonly pattern: ByteString;
  readonly isOnlyListed: boolean;
  readonly isCovered: boolean;
  folders: readonly ByteString[] | undefined;
}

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
  private readonly placesByPath = new WeakMap<readonly ByteString[], Place[]>();
  private isCaseFolded: boolean | undefined;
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
    const names = request.names.filter((name) => !isExplicitPath(name));
    const listedNames = names.filter((name) => this.database.lists(name));
    const places = names.length > 0 ? this.placesOf(path) : [];
    for (let i = 0; i < places.length && (found.length === 0 || request.all); i++) {
      const place = places[i];
      const before = found.length;
      for (let j = 0; place.isCovered && j < listedNames.length; j++) {
        const files = this.database.find(listedNames[j], place.pattern);
        if (files.length > 0) found.push(...files);
      }
      if (found.length > before || place.isOnlyListed || (place.isCovered && !request.mustExist)) continue;
      place.folders ??= this.foldersOf(place.pattern);
      if (place.folders.length > 0) found.push(...this.searchFolders(place.folders, names, listings));
    }
    return request.all ? [...new Set(found)] : found.slice(0, 1);
  }

  private foldsCase(): boolean {
    this.isCaseFolded ??= isTrue(this.variables.value("texmf_casefold_search"));
    return this.isCaseFolded;
  }

  private placesOf(path: readonly ByteString[]): Place[] {
    let places = this.placesByPath.get(path);
    if (!places) {
      places = path.map((element) => {
        const isOnlyListed = element.startsWith("!!");
        const pattern = isOnlyListed ? element.slice(2) : element;
        return { pattern, isOnlyListed, isCovered: this.database.covers(pattern), folders: undefined };
      });
      this.placesByPath.set(path, places);
    }
    return places;
  }

  private searchFolders(
    folders: readonly ByteString[],
    names: readonly ByteString[],
    listings: Map<ByteString, ByteString[]>,
  ): readonly ByteString[] {
    const candidates: ByteString[] = [];
    for (const folder of folders) {
      if (folder[0] !== "/") for (const name of names) examined(folder + name);
      for (const name of this.foldsCase() ? namesWorthTrying(folder, names) : names) candidates.push(folder + name);
    }
    if (candidates.length === 0) return candidates;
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
