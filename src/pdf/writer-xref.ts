import type { ByteString } from "../core/bytes.js";

/** The numbers are the entry types of a cross-reference stream. */
export const enum Placement {
  Free = 0,
  InFile = 1,
  InObjectStream = 2,
}

/** Where each object went. Object 0 heads the free list. */
export class CrossReferences {
  readonly placements: Placement[] = [Placement.Free];
  /** A file offset, the number of an object stream, or the next free object. */
  readonly positions: number[] = [0];
  readonly indexes: number[] = [0];

  add(): number {
    this.positions.push(0);
    this.indexes.push(0);
    return this.placements.push(Placement.Free) - 1;
  }

  /** The classic `xref` section. */
  table(): ByteString {
    this.linkFreeObjects();
    const lines = this.placements.map((placement, number) => {
      const state = number === 0 ? "65535 f" : placement === Placement.Free ? "00000 f" : "00000 n";
      return `${`${this.positions[number]}`.padStart(10, "0")} ${state} \n`;
    });
    return `xref\n0 ${lines.length}\n${lines.join("")}`;
  }

  /** The rows of a cross-reference stream with `/W [1 width 1]`. */
  rows(width: number): Uint8Array {
    this.linkFreeObjects();
    const rows = Buffer.alloc(this.placements.length * (width + 2));
    this.placements.forEach((placement, number) => {
      const start = number * (width + 2);
      rows[start] = placement;
      rows.writeUIntBE(this.positions[number], start + 1, width);
      rows[start + width + 1] = placement === Placement.Free ? 255 : this.indexes[number];
    });
    return rows;
  }

  private linkFreeObjects(): void {
    let next = 0;
    for (let number = this.placements.length - 1; number >= 0; number--) {
      if (this.placements[number] !== Placement.Free) continue;
      this.positions[number] = next;
      next = number;
    }
  }
}
