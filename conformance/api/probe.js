// Shows that a case depends on a name: LuaTeX must give another result when probe/start.lua takes the name's effect away.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { firstPageDifference } from "../same-pages.js";
import { firstTextDifference } from "../support/cases.js";
import { LUATEX, typeset } from "../support/engines.js";
import { structureOf } from "../support/structure.js";
import { pathOf } from "./names.js";

const PRELUDE = String.raw`\begingroup\catcode123=1 \catcode125=2 \directlua{probe_primitives()}\endgroup `;
/** Without a primitive, a case may never end. */
const BRIEF_LUATEX = { plain: ["prlimit", "--cpu=2", ...LUATEX.plain] };
const SPARE_REGISTER = /\\(?:count|dimen|skip|muskip|toks)6[45]\d\d\d\b/;
const ERROR_CONTEXT = /^(?:<.*|\\\S+ .*->.*|l\.\d+ .*|\.\.\.)\n(?: .*\n)?/gm;

// Without its callback, the answer E would open an editor.
function run({ path, options }, name = "", hint = "") {
  const probed = { ...options, prelude: PRELUDE, env: { TEXEDIT: "true", PROBED_NAME: name, PROBED_HINT: hint } };
  return typeset(BRIEF_LUATEX, path, probed, [`--lua=${pathOf("probe/start.lua")}`]);
}

/** What the run noted with each name that it reached. */
function hintsOf({ folder }) {
  const hints = new Map();
  for (const [, name, hint] of readFileSync(join(folder, "reached.log"), "latin1").matchAll(/^(.*)\t(.*)$/gm))
    hints.set(name, `${hints.get(name) ?? ""} ${hint}`);
  return hints;
}

/** That TeX traces or shows a primitive by another name is no effect. */
function withoutMentions(summary, name) {
  if (!name.startsWith("\\") || name === "\\errorcontextlines") return summary;
  const isMention = (line) => /^[{>]/.test(line) && (SPARE_REGISTER.test(line) || line.includes(name));
  return summary
    .replace(ERROR_CONTEXT, "")
    .replace(/^.*\n/gm, (line) => (isMention(line) ? "" : line))
    .replace(new RegExp(SPARE_REGISTER, "g"), () => name);
}

/** That a bad value is refused does not show what a good one does. */
const errorsIn = ({ summary }) => summary.match(/^! (?!OK)/gm)?.length;
const ABOUT_ERRORS = /^\\(suppress|maxdeadcycles)/;

const bytesOf = ({ pdf }) => (existsSync(pdf) ? readFileSync(pdf, "latin1").replace(/\/ID \[.*?\]/, "") : "");

function outputDifference({ pages, structure }, control, probed) {
  if (!pages && !structure) return undefined;
  if (bytesOf(control) !== "" && bytesOf(control) === bytesOf(probed)) return undefined;
  if (structure) return firstTextDifference(structureOf(control), structureOf(probed));
  return bytesOf(probed) === "" ? undefined : firstPageDifference(control.pdf, probed.pdf);
}

/** Runs a case as it is. `differenceWithout` then describes what a name contributes to it. The caller calls `remove`. */
export async function startProbing(each) {
  const control = await run(each);
  const hints = hintsOf(control);
  const again = await run(each);
  const noise = firstTextDifference(control.summary, again.summary) ?? outputDifference(each.options, control, again);
  again.remove();
  if (noise !== undefined) console.log(`${each.name} shows nothing, as it differs from run to run: ${noise}`);
  return {
    hints,
    remove: control.remove,
    async differenceWithout(name, hint = hints.get(name)) {
      if (noise !== undefined) return undefined;
      const probed = await run(each, name, hint);
      try {
        if (probed.summary.startsWith("=== status\nSIG")) return undefined;
        const summaries = [control, probed].map(({ summary }) => withoutMentions(summary, name));
        const isSetting = hints.get(name)?.includes("setting") && !ABOUT_ERRORS.test(name);
        if (isSetting && errorsIn(control) !== errorsIn(probed)) return undefined;
        return firstTextDifference(...summaries) ?? outputDifference(each.options, control, probed);
      } finally {
        probed.remove();
      }
    },
  };
}
