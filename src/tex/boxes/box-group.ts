/** The group in which an `\hbox`, `\vbox` or `\vtop` is built (§1083-§1087). */
import {
  attributes,
  Box,
  type Direction,
  ListKind,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { Dim, Int, Toks, values } from "../../core/parameters.js";
import { formatScaled, IGNORE_DEPTH, type Scaled } from "../../core/scaled.js";
import { filteredHpack, filteredVpack } from "../../stages/packing/filtered.js";
import { beginMigration, endMigration, hpack, migration, vpack } from "../../stages/packing/index.js";
import { assignWord } from "../assign/slots.js";
import { Cmd } from "../commands.js";
import { closeGroup, GROUP_CALLBACK_NAMES, Group, type GroupHandler } from "../groups.js";
import { ListOrigin } from "../input/stack.js";
import { pushTokenParameter } from "../input/traced-lists.js";
import { describeCommand } from "../meaning.js";
import { inHorizontalMode, inVerticalMode, Mode, nest, popNest, pushNest } from "../nest.js";
import {
  closeBoxDirections,
  endParagraph,
  enterTextDirection,
  insertParBeforeBrace,
  leaveTextDirection,
  resetParagraphShape,
} from "../paragraphs/index.js";
import { type BoxDestination, BoxUse, contributeBox, deliverBox } from "./destination.js";
import { type BoxSpec, describeBoxSpec, openGroupAfterSpec, scanFullBoxSpec } from "./spec.js";

function surroundingDirection(): Direction {
  return values[inVerticalMode() ? Int.BodyDirection : inHorizontalMode() ? Int.TextDirection : Int.MathDirection];
}

/** Moves the reference point up to the first item's baseline (§1087). */
function alignAtTop(box: NodeId): void {
  const first = Box.list[box];
  const height = first !== NULL && nodeType[first] <= NodeType.Rule ? Box.height[first] : 0;
  Box.depth[box] += Box.height[box] - height;
  Box.height[box] = height;
}

class BoxGroup implements GroupHandler {
  private readonly outerDirections: ReturnType<typeof enterTextDirection>;
  private readonly isInVerticalList = inVerticalMode();

  constructor(
    private readonly kind: Group,
    private readonly spec: BoxSpec,
    private readonly destination: BoxDestination,
    /** `\hpack` and its kin skip the text stages and Lua's filters. */
    private readonly isFiltered: boolean,
  ) {
    this.outerDirections = enterTextDirection(spec.direction);
  }

  onRightBrace(): void {
    const { kind, destination } = this;
    if (kind === Group.VBox || kind === Group.VTop) {
      if (insertParBeforeBrace(1)) return;
      endParagraph(kind);
    } else if (kind === Group.HBox && values[Int.FixupBoxesMode] !== 0) closeBoxDirections();
    const maxDepth = values[Dim.BoxMaxDepth];
    closeGroup();
    if (kind === Group.AdjustedHBox) beginMigration();
    const box = nest.list.mode === Mode.RestrictedHorizontal ? this.packHorizontally() : this.packVertically(maxDepth);
    leaveTextDirection(this.outerDirections);
    attributes[box] = this.spec.attributes;
    popNest();
    if (kind === Group.AdjustedHBox) {
      endMigration();
      contributeBox(box, destination.value, migration.preHead, migration.head);
    } else deliverBox(box, destination);
  }

  describe(): string {
    const command = this.kind === Group.VBox ? "vbox" : this.kind === Group.VTop ? "vtop" : "hbox";
    // Where it means to show how the box is moved or stored, LuaTeX shows its size as a move.
    const { size } = this.spec;
    const move = describeCommand(this.isInVerticalList ? Cmd.HMove : Cmd.VMove, size > 0 ? 0 : 1);
    return (size === 0 ? "" : `${move}${formatScaled(Math.abs(size))}pt`) + describeBoxSpec(command, this.spec);
  }

  private packHorizontally(): NodeId {
    const { head, tail } = nest.list;
    const { size, mode, direction } = this.spec;
    prev[next[head]] = NULL;
    const box = this.isFiltered
      ? filteredHpack(head, tail, size, mode, GROUP_CALLBACK_NAMES[this.kind], direction, this.spec.attributes)
      : hpack(next[head], size, mode, direction);
    subtype[box] = ListKind.Box;
    return box;
  }

  private packVertically(maxDepth: Scaled): NodeId {
    const list = next[nest.list.head];
    const { size, mode, direction } = this.spec;
    prev[list] = NULL;
    const box = this.isFiltered
      ? filteredVpack(list, size, mode, maxDepth, GROUP_CALLBACK_NAMES[this.kind], direction, this.spec.attributes)
      : vpack(list, size, mode, maxDepth, direction);
    if (this.kind === Group.VTop) alignAtTop(box);
    return box;
  }
}

/** Reads the specification and the left brace of a box of this kind, and starts its list. */
export function beginBoxGroup(kind: Group, destination: BoxDestination, isFiltered: boolean): void {
  const isHorizontal = kind === Group.HBox;
  const group = isHorizontal && destination.use === BoxUse.Append && inVerticalMode() ? Group.AdjustedHBox : kind;
  const spec = scanFullBoxSpec(surroundingDirection());
  openGroupAfterSpec(group, new BoxGroup(group, spec, destination, isFiltered), spec);
  assignWord(Int.BodyDirection, spec.direction);
  assignWord(Int.ParDirection, spec.direction);
  assignWord(Int.TextDirection, spec.direction);
  if (!isHorizontal) resetParagraphShape();
  const list = pushNest(isHorizontal ? Mode.RestrictedHorizontal : Mode.InternalVertical);
  assignWord(Int.NoLocalDirs, 0);
  if (isHorizontal) {
    list.spaceFactor = 1000;
    pushTokenParameter(Toks.EveryHBox, ListOrigin.EveryHBox);
  } else {
    list.prevDepth = IGNORE_DEPTH;
    pushTokenParameter(Toks.EveryVBox, ListOrigin.EveryVBox);
  }
}
