/** The format's sections for tokens, control sequences, parameters and nodes. */
import { defineFormatSection, packSparse, unpackSparse } from "../../core/format-sections.js";
import { dumpNodes, restoreNodes } from "../../core/nodes/snapshot.js";
import { Slot, UNSET_ATTRIBUTE, values } from "../../core/parameters.js";
import { clearAttributes } from "../assign/parameters.js";
import { makeListsPermanent } from "../tokens/collector.js";
import {
  buckets,
  commandOf,
  formatSymbols,
  modifierOf,
  nameLength,
  namePool,
  nameStart,
  nextInBucket,
  symbols,
} from "../tokens/control-sequences.js";
import { heap, memory, Region } from "../tokens/memory.js";

const columns = [commandOf, modifierOf, nameStart, nameLength, nextInBucket];

function dumpValues(): ReturnType<typeof packSparse> {
  const withoutAttributes = values.slice().fill(0, Slot.Attributes, Slot.Dimens);
  return packSparse(withoutAttributes);
}

defineFormatSection("tokens and parameters", {
  dump() {
    makeListsPermanent();
    const attributes = [...values.subarray(Slot.Attributes, Slot.Dimens).entries()];
    return {
      lists: memory.subarray(Region.Permanent, heap.permanentTop),
      symbols: { ...symbols },
      columns: columns.map((column) => column.subarray(0, symbols.count)),
      names: new Uint8Array(namePool.buffer, namePool.byteOffset, symbols.poolTop),
      buckets,
      values: dumpValues(),
      attributes: attributes.filter(([, value]) => value !== UNSET_ATTRIBUTE),
    };
  },
  restore(stored) {
    memory.set(stored.lists, Region.Permanent);
    heap.permanentTop = Region.Permanent + stored.lists.length;
    Object.assign(symbols, stored.symbols);
    formatSymbols.count = symbols.count;
    for (let i = 0; i < columns.length; i++) columns[i].set(stored.columns[i]);
    namePool.set(stored.names);
    buckets.set(stored.buckets);
    unpackSparse(values, stored.values);
    clearAttributes();
    for (const [index, value] of stored.attributes) values[Slot.Attributes + index] = value;
  },
});

defineFormatSection("nodes", { dump: dumpNodes, restore: restoreNodes });
