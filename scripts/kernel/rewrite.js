// Makes the JavaScript that goes with a kernel: the bundle, with its compiled functions, arrays and fields redirected.
import { reportFunctionText } from "./checks.js";
import { Presence } from "./conditions.js";
import { hostFunctionText } from "./host.js";
import { areaOf, CELL_BYTES } from "./layout.js";
import { Cell } from "./program.js";
import { fieldOf, isReference, targetOf, walk } from "./syntax.js";

/** Replacements of ranges of a text. One may lie inside another, which then renders what it wants of its range. */
class Edits {
  #edits = [];
  #isSorted = false;

  constructor(source) {
    this.source = source;
  }

  replace({ start, end }, makeText) {
    this.#edits.push({ start, end, makeText });
    this.#isSorted = false;
  }

  render({ start, end }) {
    if (!this.#isSorted) this.#edits.sort((a, b) => a.start - b.start || b.end - a.end);
    this.#isSorted = true;
    let text = "";
    let done = start;
    for (const edit of this.#edits) {
      if (edit.start >= end) break;
      if (edit.start < done || edit.end > end || edit.isRendering) continue;
      edit.isRendering = true;
      text += this.source.slice(done, edit.start) + edit.makeText();
      edit.isRendering = false;
      done = edit.end;
    }
    return text + this.source.slice(done, end);
  }
}

function storageOf(cell, layout) {
  const address = layout.addresses.get(cell);
  return cell.type === "real" ? `$reals[${address / 8}]` : `$cells[${address / 4}]`;
}

/** Where the value of a field that is no number is kept. */
const keptValueOf = (cell, layout) => `$values.at${layout.addresses.get(cell)}`;

function readingOf(cell, layout) {
  if (cell.type === undefined) return keptValueOf(cell, layout);
  return cell.type === "bool" ? `(${storageOf(cell, layout)}!==0)` : storageOf(cell, layout);
}

function accessorsOf(cell, layout) {
  const presence = `value?${Presence.Truthy}:value===undefined?${Presence.Undefined}:${Presence.Falsy}`;
  const stored = cell.type === undefined ? `(${keptValueOf(cell, layout)}=value)===undefined?0:${presence}` : "value";
  return `get ${cell.field}(){return ${readingOf(cell, layout)}},set ${cell.field}(value){${storageOf(cell, layout)}=${stored}}`;
}

/** Redirects `object.field`. Returns the names that are used in some other way, whose objects need accessors. */
function redirectFields(program, layout, edits) {
  const escaping = new Set();
  const targets = new Set();
  walk(program.tree, (node, parent) => {
    if (targetOf(node)) targets.add(targetOf(node));
    if (isReference(node, parent) && fieldOf(parent) === undefined && parent.id !== node) escaping.add(node.name);
    const cell = fieldOf(node) && program.valueOfName(node.object.name)?.fields?.get(fieldOf(node));
    if (!(cell instanceof Cell) || !layout.addresses.has(cell)) return;
    if (!targets.has(node)) edits.replace(node, () => readingOf(cell, layout));
    else if (cell.type !== undefined) edits.replace(node, () => storageOf(cell, layout));
    else escaping.add(node.object.name);
  });
  return escaping;
}

function moveFields(object, layout, edits, isEscaping) {
  const cells = [...object.fields.values()].filter((cell) => cell instanceof Cell && layout.addresses.has(cell));
  edits.replace(object.literal, () => {
    const numbers = cells.filter(({ type }) => type !== undefined);
    const first = numbers.map((cell) => `${storageOf(cell, layout)}=${edits.render(cell.property.value)},`);
    const others = object.literal.properties.filter((property) => !cells.some((cell) => cell.property === property));
    const accessors = isEscaping ? cells.map((cell) => accessorsOf(cell, layout)) : [];
    return `(${first.join("")}{${[...others.map((property) => edits.render(property)), ...accessors]}})`;
  });
}

function moveArray(array, layout, edits) {
  const address = `${layout.isRelative(array) ? "$area+" : ""}${layout.addresses.get(array)}`;
  const maker = array.isBuffer ? "Buffer.from" : `new ${array.kind.name}`;
  edits.replace(array.call, () => `${maker}($buffer,${address},${array.length})`);
}

/** Returns the declaration of a function that is WebAssembly's own. One that needs adapting keeps its place. */
function redirectFunction(binding, index, edits, declarations) {
  const { name, value, signature } = binding;
  const hasDefaults = value.params.some(({ type }) => type !== "Identifier");
  if (!hasDefaults && signature.result !== "bool") {
    edits.replace(value, () => (value.id ? "" : `$export${index}`));
    declarations.push(value.id ? `${name}=$exports[${index}]` : `$export${index}=$exports[${index}]`);
    return;
  }
  const call = `$export${index}(${value.params.map((node) => (node.left ?? node).name)})`;
  const result = signature.result === "bool" ? `${call}!==0` : call;
  edits.replace(value.body, () => (value.expression ? result : `{return ${result}}`));
  declarations.push(`$export${index}=$exports[${index}]`);
}

/** `unused` are the functions that JavaScript no longer calls. The bundle gets `$kernel` from `bin/kernel.cjs`. */
export function rewriteBundle(program, layout, { entries, unused, hostCalls, messages, countsHostCalls }) {
  const edits = new Edits(program.source);
  const escaping = redirectFields(program, layout, edits);
  const placed = [...layout.addresses.keys()];
  const cells = placed.filter((item) => item instanceof Cell);
  for (const object of new Set(cells.map((cell) => cell.object)))
    moveFields(object, layout, edits, escaping.has(object.binding.name));
  for (const array of placed) if (!(array instanceof Cell)) moveArray(array, layout, edits);
  const hostFunctions = hostCalls.map((call) => {
    if (call.isReport) return reportFunctionText(messages);
    const text = edits.render(call.node);
    const label = JSON.stringify(`${call.owner.name}: ${text.replace(/\s+/g, " ").slice(0, 70)}`);
    return hostFunctionText(call, text, countsHostCalls ? `$counts[${label}]=($counts[${label}]??0)+1;` : "");
  });
  const declarations = [];
  for (const [index, binding] of entries.entries()) redirectFunction(binding, index, edits, declarations);
  for (const { value } of unused) edits.replace(value, () => (value.id ? "" : "undefined"));
  const values = cells
    .filter(({ type }) => type === undefined)
    .map((cell) => `at${layout.addresses.get(cell)}:undefined`);
  const heading = [
    `$buffer=$kernel.memory.buffer,$area=${areaOf("$kernel.thread")}`,
    `$cells=new Int32Array($buffer,$area,${CELL_BYTES / 4}),$reals=new Float64Array($buffer,$area,${CELL_BYTES / 8})`,
    `$values={${values}}`,
    ...(countsHostCalls ? ["$counts=$kernel.countHostCalls()"] : []),
    `$exports=$kernel.instantiate([\n${hostFunctions.join(",\n")}],$area)`,
    ...declarations,
  ];
  return `"use strict";const ${heading.join(",\n")};\n${edits.render(program.tree)}`;
}
