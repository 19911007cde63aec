/**
 * The order in which PUC Lua visits integer keys. Unlike that of strings it is the same in every run, so packages come
 * to rely on it. It is found by adding the keys, in their original order, to a model of PUC's table.
 */

function powerOfTwoFrom(count: number): number {
  return count <= 1 ? count : 1 << (32 - Math.clz32(count - 1));
}

/** The largest power of two whose range the keys fill by more than half. */
function arraySizeFor(keys: number[]): number {
  const positive = keys.filter((key) => key > 0);
  let size = powerOfTwoFrom(positive.length) * 2;
  while (size > 0 && positive.filter((key) => key <= size).length <= size / 2) size >>= 1;
  return size;
}

export class TableModel {
  private listed: number[] = [];
  private slots: (number | undefined)[] = [];
  /** Keys that cannot have their home slot get the highest free one, which lies below this. */
  private free = 0;

  constructor(
    private arraySize: number,
    hashedCount: number,
  ) {
    this.clear(hashedCount);
  }

  private clear(hashedCount: number): void {
    this.listed = [];
    this.free = powerOfTwoFrom(hashedCount);
    this.slots = new Array<undefined>(this.free).fill(undefined);
  }

  private isListed(key: number): boolean {
    return key > 0 && key <= this.arraySize;
  }

  add(key: number): void {
    if (this.isListed(key)) this.listed.push(key);
    else if (!this.place(key)) this.growFor(key);
  }

  private place(key: number): boolean {
    const { slots } = this;
    if (slots.length === 0) return false;
    const home = key & (slots.length - 1);
    const occupant = slots[home];
    if (occupant === undefined) {
      slots[home] = key;
      return true;
    }
    do this.free--;
    while (this.free >= 0 && slots[this.free] !== undefined);
    if (this.free < 0) return false;
    const isAtHome = (occupant & (slots.length - 1)) === home;
    slots[this.free] = isAtHome ? key : occupant;
    if (!isAtHome) slots[home] = key;
    return true;
  }

  private growFor(key: number): void {
    const keys = [...this.ascending(), ...this.hashed().reverse(), key];
    this.arraySize = arraySizeFor(keys);
    this.clear(keys.filter((each) => !this.isListed(each)).length);
    for (const each of keys) this.add(each);
  }

  private ascending(): number[] {
    return this.listed.sort((left, right) => left - right);
  }

  private hashed(): number[] {
    return this.slots.filter((key) => key !== undefined);
  }

  keys(): number[] {
    return [...this.ascending(), ...this.hashed()];
  }
}
