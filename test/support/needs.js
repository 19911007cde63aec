// Lets a test say what it needs from the machine: `test(name, needs("qpdf"), …)`.
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

function isOnPath(program) {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** Test options that skip, with the remedy, where a program is missing. CI forbids skipping. */
export function needs(...programs) {
  const missing = programs.filter((program) => !isOnPath(program));
  return missing.length === 0 ? {} : skipFor(missing.join(", "));
}

/** The same for tests that read TeX Live's files. */
export function needsTexLive(...programs) {
  if (process.env.QUOIN_TEXLIVE === "none" || !isOnPath("kpsewhich")) return skipFor("TeX Live");
  return needs(...programs);
}

function skipFor(what) {
  const message = `needs ${what}: install the packages listed in .ci/debian-packages`;
  if (process.env.QUOIN_TEST_NO_SKIP) throw new Error(message);
  return { skip: message };
}
