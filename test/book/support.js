// Runs Quoin as on a machine without TeX Live.
import assert from "node:assert/strict";
import { commandPath, workspace } from "../support/command.js";

export function withoutTexLive(context, files) {
  const space = workspace(context, files);
  const run = (command, args, env) => space.runProgram(commandPath(command), args, { QUOIN_TEXLIVE: "none", ...env });
  return {
    ...space,
    build: (...args) => run("quoin", ["build", ...args]),
    /** Returns the terminal's output of a run that must succeed. */
    typeset(args, env) {
      const { status, output } = run("quointex", ["--fmt=book", "--interaction=nonstopmode", ...args], env);
      assert.equal(status, 0, output);
      return output;
    },
    textOf: (pdf) => space.runProgram("pdftotext", [pdf, "-"]).output.replace(/\s+/g, " "),
  };
}
