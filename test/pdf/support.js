import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PdfWriter } from "#src/pdf/writer.js";

const folder = mkdtempSync(join(tmpdir(), "quoin-pdf-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export function saved(name, data = "") {
  const path = join(folder, name);
  writeFileSync(path, data);
  return path;
}

/** The bytes of a file without pages, whose objects `fill` writes. */
export function writePdf(settings, fill) {
  const path = saved("written.pdf");
  const writer = Object.assign(new PdfWriter({ open: () => openSync(path, "w") }), settings);
  fill(writer);
  const pages = writer.addObject("<< /Type /Pages /Count 0 /Kids [ ] >>");
  writer.finish({ root: writer.addObject(`<< /Type /Catalog /Pages ${pages} 0 R >>`) });
  return readFileSync(path);
}
