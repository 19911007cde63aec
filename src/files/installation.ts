/** Finds the installed TeX Live by looking at the disk. No program of it is run. */
import { realpathSync } from "node:fs";
import { type ByteString, toPath } from "../core/bytes.js";
import { environmentValue, folderOf, isFolder, isReadableFile, listFolder, warn } from "./disk.js";

export interface Installation {
  /** Where TeX Live's programs are: `$SELFAUTOLOC`. */
  readonly programFolder: ByteString;
  /** The search path for texmf.cnf, which TeX Live compiles into its programs. */
  readonly configurationPath: ByteString;
}

const DEBIAN_ROOT = "/usr/share/texlive";
const DEBIAN: Installation = {
  programFolder: "/usr/bin",
  configurationPath:
    "{/etc/texmf/web2c,/usr/local/share/texmf/web2c,/usr/share/texmf/web2c," +
    "/usr/share/texlive/texmf-dist/web2c,$SELFAUTOPARENT/share/texmf/web2c}",
};
const NO_INSTALLATION: Installation = { programFolder: "/nonesuch", configurationPath: "/nonesuch" };

const TREES =
  "{,/share/texmf-local/web2c,/share/texmf-dist/web2c,/share/texmf/web2c,/texmf-local/web2c,/texmf-dist/web2c,/texmf/web2c}";
const UPSTREAM_PATH = `$SELFAUTOLOC${TREES}:$SELFAUTODIR${TREES}:$SELFAUTOGRANDPARENT/texmf-local/web2c:$SELFAUTOPARENT${TREES}`;

function besidePrograms(programFolder: ByteString): Installation {
  if (programFolder !== "/usr/bin") return { programFolder, configurationPath: UPSTREAM_PATH };
  if (isFolder("/etc/texmf/texmf.d")) return DEBIAN;
  // Other distributions that install into /usr keep their settings in one of these.
  return {
    programFolder,
    configurationPath: `/etc/texmf/web2c:/etc/texlive/web2c:${UPSTREAM_PATH}:${DEBIAN_ROOT}${TREES}`,
  };
}

function atRoot(root: ByteString): Installation | undefined {
  if (root === DEBIAN_ROOT && isFolder(root)) return besidePrograms("/usr/bin");
  if (isReadableFile(`${root}/kpsewhich`)) return besidePrograms(root);
  if (!["texmf-dist/web2c/", "texmf/web2c/", "web2c/", ""].some((at) => isReadableFile(`${root}/${at}texmf.cnf`)))
    return undefined;
  const platform = listFolder(`${root}/bin`)[0] ?? "none";
  return { programFolder: `${root}/bin/${platform}`, configurationPath: `${UPSTREAM_PATH}:$SELFAUTOPARENT/web2c` };
}

function resolveLinks(path: ByteString): ByteString {
  try {
    return realpathSync.native(toPath(path), "latin1");
  } catch {
    return path;
  }
}

function onProgramPath(): Installation | undefined {
  for (const folder of (environmentValue("PATH") ?? "").split(":")) {
    const program = `${folder || "."}/kpsewhich`;
    if (isReadableFile(program)) return besidePrograms(folderOf(resolveLinks(program)));
  }
  return undefined;
}

function inUsualPlaces(): Installation | undefined {
  const home = environmentValue("HOME") ?? "";
  const byYear = ["/usr/local/texlive", "/opt/texlive", `${home}/texlive`].flatMap((parent) =>
    listFolder(parent)
      .filter((name) => /^\d{4}/.test(name))
      .sort()
      .reverse()
      .map((year) => `${parent}/${year}`),
  );
  for (const root of [...byYear, DEBIAN_ROOT, `${home}/.TinyTeX`, `${home}/Library/TinyTeX`]) {
    const installation = atRoot(root);
    if (installation) return installation;
  }
  return undefined;
}

export const hasTexLive = (): boolean => findInstallation() !== NO_INSTALLATION;

export function findInstallation(): Installation {
  const named = environmentValue("QUOIN_TEXLIVE");
  if (named === undefined) return onProgramPath() ?? inUsualPlaces() ?? NO_INSTALLATION;
  if (named === "none") return NO_INSTALLATION;
  const installation = atRoot(resolveLinks(named));
  if (!installation) warn(`QUOIN_TEXLIVE names ${named}, which holds no TeX Live (no texmf.cnf was found)`);
  return installation ?? NO_INSTALLATION;
}
