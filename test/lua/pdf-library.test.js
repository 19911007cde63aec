// What LuaTeX 1.15 no longer has, so that no conformance case can record it.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { QUOIN, typeset } from "../../conformance/support/engines.js";

const DOCUMENT = String.raw`\catcode123=1 \catcode125=2
\directlua{tex.enableprimitives("", tex.extraprimitives())}
\outputmode=1 \pdfvariable majorversion=1 \pagewidth=100sp \pageheight=100sp
\directlua{
  pdf.info = "/Own (info)" pdf.names = "/Own (names)" pdf.trailer = "/Own (trailer)"
  for _, name in ipairs { "find_sfd_file", "read_sfd_file" } do
    callback.register(name, error) assert(callback.find(name) == error)
  end
  pdf.catalog = "/Lang (en)" pdf.own = 5 pdf.obj("1") pdf.reserveobj("annot")
  texio.write_nl(table.concat({"fields", pdf.getcatalog(), pdf.catalog, pdf.own, pdf.lastobj, pdf.lastannot, pdf.lastlink, pdf.retval}, ";"))
}
\pdfextension names{}\shipout\hbox{\kern7sp\latelua{texio.write_nl("at " .. pdf.h .. "," .. pdf.v)}}
\end
`;

test("the pdf library has the variables of earlier versions", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "quoin-pdf-"));
  context.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "old.tex"), DOCUMENT);
  const run = await typeset(QUOIN, join(folder, "old.tex"), { ini: true, flags: [] });
  context.after(run.remove);
  assert.match(run.summary, /^fields;\/Lang \(en\);\/Lang \(en\);5;1;2;0;0\b/m);
  assert.match(run.summary, /^at 7,100\b/m);
  const file = readFileSync(run.pdf, "latin1");
  assert.match(file, /\/Type \/Catalog .*\/Lang \(en\)/);
  for (const part of ["info", "names", "trailer"]) assert.ok(file.includes(`/Own (${part})`), part);
});
