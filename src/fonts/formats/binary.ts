/** A font file that breaks the rules of its format. */
export class DamagedFont extends Error {}

/** What is wrong with a font file, if `error` came from reading one. Reading past the end gives a RangeError. */
export function damageOf(error: unknown): string {
  if (error instanceof DamagedFont) return error.message;
  if (error instanceof RangeError) return "the file ended prematurely";
  throw error;
}

/** Big-endian fields, read in turn. */
export class Cursor {
  readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    public position = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** A cursor on the same bytes, at another place. */
  at(position: number): Cursor {
    return new Cursor(this.bytes, position);
  }

  skip(length: number): this {
    this.position += length;
    return this;
  }

  uint8(): number {
    return this.view.getUint8(this.position++);
  }

  uint16(): number {
    this.position += 2;
    return this.view.getUint16(this.position - 2);
  }

  int16(): number {
    return (this.uint16() << 16) >> 16;
  }

  int32(): number {
    this.position += 4;
    return this.view.getInt32(this.position - 4);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  unsigned(length: number): number {
    let value = 0;
    for (let i = 0; i < length; i++) value = value * 256 + this.uint8();
    return value;
  }

  signed(length: number): number {
    return (this.unsigned(length) << (32 - 8 * length)) >> (32 - 8 * length);
  }

  take(length: number): Uint8Array {
    if (length < 0 || this.position + length > this.bytes.length) throw new RangeError();
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }

  text(length: number): string {
    const bytes = this.take(length);
    return Buffer.from(bytes.buffer, bytes.byteOffset, length).toString("latin1");
  }

  /** Reads `count` items. A count that the file cannot hold ends in a RangeError, not in a huge array. */
  list<Item>(count: number, read: (index: number) => Item): Item[] {
    const items: Item[] = [];
    for (let i = 0; i < count; i++) items.push(read(i));
    return items;
  }

  uint16s(count = this.uint16()): number[] {
    return this.list(count, () => this.uint16());
  }
}

export function uint16Bytes(values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    bytes[2 * i] = values[i] >> 8;
    bytes[2 * i + 1] = values[i];
  }
  return bytes;
}
