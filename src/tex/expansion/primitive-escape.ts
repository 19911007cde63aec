/** `\primitive`: the original meaning of a name. */
import { Int, values } from "../../core/parameters.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { getTokenEvenIfOuter } from "../input/next-token.js";
import { backError, backUpAs, ListOrigin, prependToken } from "../input/stack.js";
import { allPrimitives, definePrimitives, type Primitive } from "../primitives.js";
import { Frozen, nameOf } from "../tokens/control-sequences.js";
import { characterToken, csToken } from "../tokens/token.js";
import { expand } from "./expand.js";

definePrimitives("luatex", Cmd.NoExpand, { primitive: 1 });

/** Reads a token, and returns the primitive that has its name. */
export function scanPrimitiveName(): Primitive | undefined {
  getTokenEvenIfOuter();
  return current.cs === 0 ? undefined : allPrimitives().get(nameOf(current.cs));
}

function becomeCurrent({ cmd, modifier }: Pick<Primitive, "cmd" | "modifier">): void {
  current.cmd = cmd;
  current.chr = modifier;
  current.cs = 0;
  current.token = characterToken(cmd, modifier);
}

/** Reads the name after the marker that `\primitive` left, and makes its original meaning current. */
export function takePrimitiveMeaning(): void {
  becomeCurrent(scanPrimitiveName() ?? { cmd: Cmd.Relax, modifier: 0 });
}

export function expandToPrimitive(): void {
  const primitive = scanPrimitiveName();
  if (primitive === undefined) {
    if (values[Int.SuppressPrimitiveError] !== 0) return;
    backError(
      "Missing primitive name",
      "The control sequence marked <to be read again> does not",
      "represent any known primitive.",
    );
  } else if (primitive.cmd > Cmd.LastUnexpandable) {
    becomeCurrent(primitive);
    expand(primitive.cmd);
  } else {
    backUpAs(current.token, ListOrigin.BackedUp);
    prependToken(csToken(Frozen.Primitive));
  }
}
