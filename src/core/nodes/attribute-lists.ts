// @kernel
/**
 * Attribute lists: an attribute_list node followed by attribute nodes in rising order of index.
 * They are immutable and interned, so nodes share them by plain assignment on any thread, with no reference count.
 * Only the front end's thread makes new ones.
 */
import { UNSET_ATTRIBUTE } from "../parameters.js";
import { type NodeId, NULL, next } from "./columns.js";
import { newNode } from "./create.js";
import { Attribute } from "./fields.js";
import { NodeType } from "./types.js";

export type AttributeEntry = readonly [index: number, value: number];

const interned = {
  lists: new Set<NodeId>(),
  byContent: new Map<string, NodeId>(),
  /** By list, then index, then value: the list that results. */
  changes: new Map<NodeId, Map<number, NodeId>[]>(),
};

/** The value, or `UNSET_ATTRIBUTE`. */
export function attributeValue(list: NodeId, index: number): number {
  if (list === NULL) return UNSET_ATTRIBUTE;
  for (let node = next[list]; node !== NULL; node = next[node]) {
    const found = Attribute.index[node];
    if (found >= index) return found === index ? Attribute.value[node] : UNSET_ATTRIBUTE;
  }
  return UNSET_ATTRIBUTE;
}

export function attributeEntries(list: NodeId): AttributeEntry[] {
  const entries: AttributeEntry[] = [];
  for (let node = next[list]; list !== NULL && node !== NULL; node = next[node]) {
    entries.push([Attribute.index[node], Attribute.value[node]]);
  }
  return entries;
}

export function attributeListOf(entries: readonly AttributeEntry[]): NodeId {
  const sorted = entries.filter(([, value]) => value !== UNSET_ATTRIBUTE).sort(([left], [right]) => left - right);
  if (sorted.length === 0) return NULL;
  const content = sorted.join(";");
  let list = interned.byContent.get(content);
  if (list !== undefined) return list;
  list = newNode(NodeType.AttributeList);
  let tail = list;
  for (const [index, value] of sorted) {
    tail = next[tail] = newNode(NodeType.Attribute);
    Attribute.index[tail] = index;
    Attribute.value[tail] = value;
  }
  interned.byContent.set(content, list);
  interned.lists.add(list);
  return list;
}

/** The list that differs from `list` in this one attribute. `UNSET_ATTRIBUTE` removes it. */
export function withAttribute(list: NodeId, index: number, value: number): NodeId {
  if (attributeValue(list, index) === value) return list;
  let byIndex = interned.changes.get(list);
  if (byIndex === undefined) interned.changes.set(list, (byIndex = []));
  const byValue = (byIndex[index] ??= new Map());
  let changed = byValue.get(value);
  if (changed === undefined) {
    changed = attributeListOf([...attributeEntries(list).filter(([other]) => other !== index), [index, value]]);
    byValue.set(value, changed);
  }
  return changed;
}

/** The interned list with the same entries as `list`, which Lua may have put together itself. */
export function internAttributeList(list: NodeId): NodeId {
  if (list === NULL || interned.lists.has(list)) return list;
  return attributeListOf(attributeEntries(list));
}

/** Call before a list is changed in place. The lists made so far stay valid, but are not handed out again. */
export function forgetAttributeLists(): void {
  interned.byContent.clear();
  interned.changes.clear();
}
