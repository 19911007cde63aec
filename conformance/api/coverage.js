// What covers each name.
import { readdirSync, readFileSync } from "node:fs";
import { findCases } from "../support/cases.js";
import { digestOf, recordedEvidence } from "./evidence.js";
import { allNames, pathOf, remarks } from "./names.js";

/** A case that has changed since it was probed covers nothing. */
function casesByName() {
  const evidence = recordedEvidence();
  const current = findCases().filter(({ name, path }) => evidence.get(name)?.digest === digestOf(path));
  return new Map(
    current.flatMap(({ name }) => evidence.get(name).names.map((shown) => [shown, `conformance/cases/${name}.tex`])),
  );
}

/** LuaTeX cannot judge the names that it has dropped, so tests stand in for cases. */
function testOf(name) {
  const library = name.split(".")[0];
  const file = { epdf: "epdf.lua", mplib: "mplib-svg.test.js" }[library];
  const own = name.split(/[.:]/).at(-1);
  // An accessor's name is often put together from that of its type.
  const mention = new RegExp(
    `\\b(${own}|${name.startsWith("epdf.Object:") ? own.replace(/^(get|init|is)/, "") : own})\\b`,
  );
  const files = file ? [file] : readdirSync(pathOf("../../test/lua")).filter((each) => /library|engine/.test(each));
  const found = files.sort().find((each) => mention.test(readFileSync(pathOf(`../../test/lua/${each}`), "latin1")));
  return found && `test/lua/${found}`;
}

/** Every name with its `kind`, and the `link` of what covers it or a `remark` on why nothing can. */
export function coverage() {
  const cases = casesByName();
  const reasons = remarks();
  return allNames().map(({ kind, name }) => ({
    kind,
    name,
    link: kind === "old" ? testOf(name) : cases.get(name),
    remark: reasons.get(name),
  }));
}
