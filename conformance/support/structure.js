// The output file as comparable text: a PDF's objects and content streams, without fonts and images, or a DVI's bytes.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const IGNORED_KEYS = new Set(["/Length", "/Filter", "/ID", "/PTEX.FullBanner"]);

function readObjects(pdf) {
  const flags = ["--json=2", "--json-key=qpdf", "--json-stream-data=inline", "--warning-exit-0"];
  const options = { encoding: "utf8", maxBuffer: 1 << 30, stdio: ["ignore", "pipe", "ignore"] };
  return JSON.parse(execFileSync("qpdf", [...flags, pdf], options)).qpdf[1];
}

function describePdf(pdf) {
  const objects = readObjects(pdf);
  const { "/Root": root, "/Info": info } = objects.trailer.value;
  // Objects are named by the order in which the walk meets them.
  const met = new Map([root, info].map((reference, i) => [reference, i]));
  const describe = (value) => {
    if (Array.isArray(value)) return `[${value.map(describe).join(" ")}]`;
    if (value instanceof Object) {
      const entries = Object.entries(value).filter(([key]) => !IGNORED_KEYS.has(key));
      return `<<${entries.map(([key, entry]) => `${key} ${describe(entry)}`).join(" ")}>>`;
    }
    if (!/^\d+ 0 R$/.test(value)) return `${value}`;
    if (!met.has(value)) met.set(value, met.size);
    return `#${met.get(value)}`;
  };
  const lines = [];
  for (const [reference, name] of met) {
    const { value = null, stream } = objects[`obj:${reference}`] ?? {};
    const dictionary = stream?.dict ?? value;
    const isOpaque = dictionary?.["/Type"] === "/Font" || dictionary?.["/Subtype"] === "/Image";
    lines.push(`#${name} ${isOpaque ? dictionary["/Subtype"] : describe(dictionary)}`);
    if (stream && !isOpaque) lines.push(Buffer.from(stream.data, "base64").toString("latin1"));
  }
  return lines.join("\n");
}

export function structureOf({ pdf }) {
  const dvi = pdf.replace(/pdf$/, "dvi");
  if (existsSync(dvi)) return readFileSync(dvi, "hex").replace(/.{32}/g, "$&\n");
  return existsSync(pdf) ? describePdf(pdf) : "(no output)";
}
