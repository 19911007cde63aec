/** What goes next to a character: accents, italic corrections, boundaries and ghosts. */
import {
  Boundary,
  BoundaryKind,
  Box,
  Glyph,
  GlyphFlag,
  KernKind,
  type NodeId,
  NodeType,
  NULL,
  newGlyph,
  newKern,
  newNode,
  nodeType,
} from "../../core/nodes/index.js";
import { Slot, values } from "../../core/parameters.js";
import { round, UNITY } from "../../core/scaled.js";
import { characterExists, characterItalic, FontParameter, fontParameter, NULL_FONT } from "../../fonts/store.js";
import { heightOfGlyph, hpack, widthOfGlyph } from "../../stages/packing/index.js";
import { performAssignments } from "../assign/prefixed.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { appendNode, nest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { backInput, getXToken, scanCharacterCode, scanInt } from "../scanning/index.js";

definePrimitives("tex", Cmd.ItalCorr, { "/": 0 });
definePrimitives("tex", Cmd.Accent, { accent: 0 });
definePrimitives("tex", Cmd.Boundary, {
  noboundary: BoundaryKind.Cancel,
  boundary: BoundaryKind.User,
  protrusionboundary: BoundaryKind.Protrusion,
  wordboundary: BoundaryKind.Word,
});
definePrimitives("luatex", Cmd.CharGhost, { leftghost: 0, rightghost: 1 });

/** A glyph of the current font that takes no part in hyphenation, or null if the font lacks it. */
function existingGlyph(code: number, flags = 0): NodeId {
  const font = values[Slot.CurrentFont];
  return font === NULL_FONT || characterExists(font, code) ? newGlyph(font, code, flags) : NULL;
}

function isCharacter(cmd: Cmd): boolean {
  return cmd === Cmd.Letter || cmd === Cmd.Other || cmd === Cmd.CharGiven;
}

function slantOf(glyph: NodeId): number {
  return Math.fround(fontParameter(Glyph.font[glyph], FontParameter.Slant)) / UNITY;
}

function scanAccentedGlyph(): NodeId {
  performAssignments();
  if (isCharacter(current.cmd)) return existingGlyph(current.chr);
  if (current.cmd === Cmd.CharNum) return existingGlyph(scanCharacterCode());
  backInput();
  return NULL;
}

/** The accent is designed for a letter of x-height, so it is raised or lowered along the slant (§1123). */
function appendAccent(): void {
  const accent = existingGlyph(scanCharacterCode());
  if (accent === NULL) return;
  const xHeight = fontParameter(Glyph.font[accent], FontParameter.XHeight);
  const accentSlant = slantOf(accent);
  const base = scanAccentedGlyph();
  nest.list.spaceFactor = 1000;
  if (base === NULL) {
    appendNode(accent);
    return;
  }
  const height = heightOfGlyph(base);
  const centring = Math.fround(widthOfGlyph(base) - widthOfGlyph(accent)) / 2;
  const offset = round(centring + height * slantOf(base) - xHeight * accentSlant);
  const placed = height === xHeight ? accent : hpack(accent);
  if (placed !== accent) Box.shift[placed] = xHeight - height;
  appendNode(newKern(offset, KernKind.Accent));
  appendNode(placed);
  appendNode(newKern(-widthOfGlyph(accent) - offset, KernKind.Accent));
  appendNode(base);
}

onExecute(Cmd.Accent, Modes.Horizontal, appendAccent);

onExecute(Cmd.ItalCorr, Modes.Math, () => appendNode(newKern(0, KernKind.Font)));
onExecute(Cmd.ItalCorr, Modes.Horizontal, () => {
  const { tail } = nest.list;
  if (nodeType[tail] !== NodeType.Glyph) return;
  appendNode(newKern(characterItalic(Glyph.font[tail], Glyph.char[tail]), KernKind.Italic));
});

onExecute(Cmd.Boundary, Modes.Math, () => {});
onExecute(Cmd.Boundary, Modes.Horizontal, (kind) => {
  const boundary = newNode(NodeType.Boundary, kind);
  if (kind === BoundaryKind.User || kind === BoundaryKind.Protrusion) Boundary.value[boundary] = scanInt();
  appendNode(boundary);
});

onExecute(Cmd.CharGhost, Modes.Horizontal | Modes.Math, (isRight) => {
  const cmd = getXToken();
  if (!isCharacter(cmd) && cmd !== Cmd.CharNum) return;
  const ghost = existingGlyph(current.chr, GlyphFlag.Ghost | (isRight ? GlyphFlag.Right : GlyphFlag.Left));
  if (ghost !== NULL) appendNode(ghost);
});
