// Which cases are worth probing for a name. Every probe is a run of LuaTeX.
const countOf = (text, pattern) => text.match(new RegExp(pattern, "g"))?.length ?? 0;
const patternOf = (name) => `\\${name.replace(/(?<=\w) /, "\\s*")}${/\w$/.test(name) ? "(?![A-Za-z])" : ""}`;

function mentionsOfPrimitive(name, source) {
  // A case may put the names of a family together.
  const member = /^\\Umath(\w+)/.exec(name)?.[1];
  const isBuilt = member && source.includes("csname Umath") && (member.endsWith("spacing") || source.includes(member));
  return countOf(source, patternOf(name)) + 100 * countOf(source, `\\\\effect${patternOf(name)}`) + Number(!!isBuilt);
}

/** The cases that seem to be most about the name come first. A new case may also reach it without naming it. */
export function candidatesFor({ name }, cases, isNew) {
  const promiseOf = (each) => {
    const mentions = name.startsWith("\\")
      ? mentionsOfPrimitive(name, each.source)
      : countOf(each.source, `\\b${name.split(/[.:]/).at(-1)}\\b`) +
        10 * countOf(each.source, name) +
        Number(isNew(each)) / 2;
    if (each.name.startsWith("primitives/") && name.startsWith("\\")) return 2 * mentions;
    return /error|missing|damaged|wrong|pipeline/.test(each.name) ? mentions / 100 : mentions;
  };
  return cases
    .map((each) => ({ each, promise: promiseOf(each) }))
    .filter(({ promise }) => promise > 0)
    .sort((first, second) => second.promise - first.promise)
    .map(({ each }) => each);
}

/** Whether the case uses the name, and not so that reading it back would pass for an effect. */
export function isReached({ kind, name }, source, hints) {
  // \meaning shows the register that a variable stands for.
  if (name.startsWith("\\pdfvariable ") && source.includes(`{${name}}`)) return false;
  const uses = hints.get(name)?.split(" ") ?? [];
  if (name.startsWith("\\")) return !uses.includes("rough") || countOf(source, `(the|number)${patternOf(name)}`) === 0;
  if (name.startsWith("pdf.set") && hints.has(name.replace(".set", ".get"))) return false;
  if (kind === "field" && /^node\.\w+\./.test(name))
    return uses.includes("read") || (uses.includes("set") && !uses.includes("reread"));
  if (name.startsWith("status.") && !source.includes(name.slice("status.".length))) return false;
  return hints.has(name) || (kind === "field" && /^(tex|lua|font|node)\./.test(name) && source.includes(name));
}
