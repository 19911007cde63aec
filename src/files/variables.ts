/** Kpathsea's variables for one program name: the environment first, then texmf.cnf. */
import { type ByteString, toText } from "../core/bytes.js";
import { ownTexmfCache, ownTexmfVar } from "./cache.js";
import { Configuration } from "./configuration.js";
import { environmentValue, folderOf, isReadableFile, warn } from "./disk.js";
import { expandBraces, expandTilde, insertDefault, splitPath } from "./expansion.js";
import { findInstallation } from "./installation.js";

const REFERENCE = /\$(?:(\w+)|\{([^}]*)\})/g;

/** Quoin's bytecode and caches are not LuaTeX's, so whoever asks where to write gets Quoin's own folders. */
function ownFolder(name: ByteString): ByteString | undefined {
  if (name === "TEXMFCACHE") return ownTexmfCache();
  return name === "TEXMFVAR" ? ownTexmfVar() : undefined;
}

export function isTrue(value: ByteString | undefined): boolean {
  return value !== undefined && value !== "" && value[0] !== "f" && value[0] !== "0";
}

export class Variables {
  readonly configurationPath: ByteString;
  private loaded: Configuration | undefined;
  private readonly beingExpanded: ByteString[] = [];

  constructor(readonly program: ByteString) {
    const installation = findInstallation();
    this.configurationPath = installation.configurationPath;
    let folder = installation.programFolder;
    for (const level of ["LOC", "DIR", "PARENT", "GRANDPARENT"]) {
      process.env[`SELFAUTO${level}`] = toText(folder);
      folder = folderOf(folder);
    }
    process.env.progname = toText(program);
  }

  get configuration(): Configuration {
    if (this.loaded) return this.loaded;
    // The path to texmf.cnf cannot depend on texmf.cnf.
    this.loaded = new Configuration([]);
    const path = insertDefault(this.fromEnvironment("TEXMFCNF")?.replaceAll(";", ":"), this.configurationPath);
    const files = this.pathElements(path).map((folder) => `${folder.replace(/^!!|\/+$/g, "")}/texmf.cnf`);
    this.loaded = new Configuration([...new Set(files)].filter(isReadableFile));
    return this.loaded;
  }

  fromEnvironment(name: ByteString): ByteString | undefined {
    return (
      environmentValue(`${name}.${this.program}`) ??
      environmentValue(`${name}_${this.program}`) ??
      environmentValue(name)
    );
  }

  fromConfiguration(name: ByteString): ByteString | undefined {
    return this.configuration.get(name, this.program);
  }

  value(name: ByteString): ByteString | undefined {
    return ownFolder(name) ?? this.installedValue(name);
  }

  private installedValue(name: ByteString): ByteString | undefined {
    const raw = this.fromEnvironment(name) ?? this.fromConfiguration(name);
    if (raw === undefined) return undefined;
    if (this.beingExpanded.includes(name)) {
      warn(`variable \`${name}' references itself (eventually)`);
      return undefined;
    }
    this.beingExpanded.push(name);
    const value = this.expand(raw);
    this.beingExpanded.pop();
    return value;
  }

  /** Replaces `$NAME` and `${NAME}`. Inside another variable, such as TEXMF, TEXMFVAR is still the installed one. */
  expandVariables(text: ByteString): ByteString {
    if (!text.includes("$")) return text;
    return text.replace(REFERENCE, (whole: string, bare: string | undefined, braced: string) => {
      const name = bare ?? braced;
      return (this.beingExpanded.length > 0 ? this.installedValue(name) : this.value(name)) ?? (bare ? whole : "");
    });
  }

  expand(text: ByteString): ByteString {
    return expandTilde(this.expandVariables(text));
  }

  /** A path with its variables, braces and tildes expanded. */
  pathElements(path: ByteString): ByteString[] {
    const elements = splitPath(this.expandVariables(path)).flatMap(expandBraces).map(expandTilde);
    const dot = environmentValue("KPSE_DOT");
    if (dot === undefined) return elements;
    return elements
      .filter((element) => element !== "")
      .map((element) => (/^(\/|!!)/.test(element) ? element : `${dot}/${element}`.replace(/\/\.(?=\/|$)/, "")));
  }
}
