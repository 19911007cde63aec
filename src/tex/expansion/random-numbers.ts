import { RandomStream } from "../../core/random.js";
import { Action, Cmd, Conversion, Query } from "../commands.js";
import { definePrimitives, Modes, onExecute, onExpand, onRead } from "../primitives.js";
import { insertText, intValue, scanInt } from "../scanning/index.js";

definePrimitives("luatex", Cmd.Convert, {
  uniformdeviate: Conversion.UniformDeviate,
  normaldeviate: Conversion.NormalDeviate,
});
definePrimitives("luatex", Cmd.LastItem, { randomseed: Query.RandomSeed });
definePrimitives("luatex", Cmd.Normal, { setrandomseed: Action.SetRandomSeed });

const random = { stream: undefined as RandomStream | undefined };

export function setRandomSeed(seed: number): void {
  random.stream = new RandomStream(Math.abs(seed));
}

/** Seeded from the clock unless a seed has been set. */
export function randomStream(): RandomStream {
  const now = Date.now();
  return (random.stream ??= new RandomStream((now % 1000) * 1e6 + (Math.floor(now / 1000) % 1e6)));
}

onExecute(Cmd.Normal, Modes.Any, () => setRandomSeed(scanInt()), Action.SetRandomSeed);
onRead(Cmd.LastItem, () => intValue(randomStream().seed), Query.RandomSeed);
onExpand(Cmd.Convert, () => insertText(String(randomStream().normal())), Conversion.NormalDeviate);
onExpand(
  Cmd.Convert,
  () => {
    const bound = scanInt();
    insertText(String(randomStream().uniform(bound)));
  },
  Conversion.UniformDeviate,
);
