/**
 * Stamps nodes with the file and the line that they were made at. Until a run asks for SyncTeX there are no columns
 * and no observers. From then on all typesetting stays on the front end's thread.
 */
import { handleLimit } from "../../core/nodes/allocator.js";
import { NODE_CAPACITY } from "../../core/nodes/columns.js";
import { type NodeId, NodeType, NULL, nodeType } from "../../core/nodes/index.js";
import { nodeObservers } from "../../core/nodes/observers.js";
import { Int, values } from "../../core/parameters.js";
import { reserveInt32 } from "../../core/reserve.js";
import { noteTypesettingChange } from "../../core/revision.js";
import type { Stamps } from "../../stages/shipout/synctex-records.js";
import { innermostSource } from "../input/sources.js";
import { line } from "../input/stack.js";

/** `tex.set_synctex_mode`: which nodes are stamped, whatever `\synctex` says. */
const enum Mode {
  Off,
  AllButGlyphs,
  All,
  GlyphsAndGlue,
  Glyphs,
}

/** What Lua can set. A zero tag or line leaves the choice to the input. */
export const stamping = {
  mode: Mode.Off,
  line: 0,
  forcedTag: 0,
  forcedLine: 0,
  columns: undefined as Stamps | undefined,
};

const STAMPED_TYPES =
  (1 << NodeType.HList) |
  (1 << NodeType.VList) |
  (1 << NodeType.Unset) |
  (1 << NodeType.Rule) |
  (1 << NodeType.Math) |
  (1 << NodeType.Glue) |
  (1 << NodeType.Kern) |
  (1 << NodeType.Glyph);

const canBeStamped = (type: NodeType): boolean => type <= NodeType.Glyph && ((STAMPED_TYPES >> type) & 1) === 1;

function setStamp(node: NodeId, tag: number, lineNumber: number): void {
  const { tags, lines } = stamping.columns as Stamps;
  tags[node] = tag;
  lines[node] = lineNumber;
}

function modeCovers(type: NodeType): boolean {
  if (type === NodeType.Glyph) return stamping.mode >= Mode.All;
  return stamping.mode < (type === NodeType.Glue ? Mode.Glyphs : Mode.GlyphsAndGlue);
}

/** LuaTeX stamps a kern only if it has its subtype from the start, as only one from `node.new` does. */
function isStampedByDefault(type: NodeType, initialSubtype: number): boolean {
  return type === NodeType.Kern ? initialSubtype !== 0 : type !== NodeType.Glyph;
}

function stampNewNode(node: NodeId, initialSubtype = 0): void {
  const type = nodeType[node];
  if (!canBeStamped(type)) return;
  const { mode, forcedTag, forcedLine } = stamping;
  if (mode === Mode.Off ? values[Int.Synctex] === 0 || !isStampedByDefault(type, initialSubtype) : !modeCovers(type))
    setStamp(node, 0, 0);
  else if (mode === Mode.Off) setStamp(node, innermostSource().synctexTag, line.number);
  else setStamp(node, forcedTag || innermostSource().synctexTag, forcedLine || stamping.line || line.number);
}

function stampCopy(copy: NodeId, original: NodeId): void {
  const { tags, lines } = stamping.columns as Stamps;
  const type = nodeType[copy];
  const isStampedAnew = type === NodeType.Math || type === NodeType.Kern;
  if (isStampedAnew && stamping.mode === Mode.Off && values[Int.Synctex] !== 0)
    setStamp(copy, innermostSource().synctexTag, line.number);
  else setStamp(copy, tags[original], lines[original]);
}

export function startStamping(): Stamps {
  if (stamping.columns === undefined) noteTypesettingChange();
  stamping.columns ??= { tags: reserveInt32(NODE_CAPACITY), lines: reserveInt32(NODE_CAPACITY) };
  nodeObservers.created = stampNewNode;
  nodeObservers.stampCopy = stampCopy;
  return stamping.columns;
}

/** Only Lua can see a glyph's stamp, so until it asks, a glyph keeps whatever its handle had before. */
function startStampingGlyphs(): Stamps {
  const columns = startStamping();
  if (nodeObservers.glyphCreated !== undefined) return columns;
  nodeObservers.glyphCreated = stampNewNode;
  for (let node = handleLimit() - 1; node > 0; node--) {
    if (nodeType[node] === NodeType.Glyph) setStamp(node as NodeId, 0, 0);
  }
  return columns;
}

export function setSynctexMode(mode: number): void {
  if (mode !== Mode.Off) startStampingGlyphs();
  stamping.mode = mode;
}

/** A node's tag and line, if its type has them. */
export function synctexFieldsOf(node: NodeId): [tag: number, line: number] | undefined {
  if (node === NULL || !canBeStamped(nodeType[node])) return undefined;
  if (stamping.columns === undefined) return [0, 0];
  const { tags, lines } = startStampingGlyphs();
  return [tags[node], lines[node]];
}

/** A zero leaves that field as it is. */
export function setSynctexFields(node: NodeId, tag: number, lineNumber: number): void {
  if (node === NULL || !canBeStamped(nodeType[node])) return;
  const { tags, lines } = startStampingGlyphs();
  setStamp(node, tag || tags[node], lineNumber || lines[node]);
}
