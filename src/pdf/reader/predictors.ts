import { PdfReadError } from "./values.js";

function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  if (toLeft <= toAbove && toLeft <= toCorner) return left;
  return toAbove <= toCorner ? above : corner;
}

/** Undoes PNG's row filters. Each row of `data` is a filter byte and `rowBytes` bytes; a last row may be short. */
export function undoPngFilters(data: Uint8Array, rowBytes: number, pixelBytes: number): Buffer {
  const result = Buffer.alloc(data.length - Math.ceil(data.length / (rowBytes + 1)));
  for (let row = 0, from = 0; row < result.length; row += rowBytes) {
    const filter = data[from++];
    if (filter > 4) throw new PdfReadError(`a row has the unknown filter ${filter}`);
    const end = Math.min(row + rowBytes, result.length);
    for (let at = row; at < end; at++) {
      const hasLeft = at - row >= pixelBytes;
      const left = hasLeft ? result[at - pixelBytes] : 0;
      const above = row > 0 ? result[at - rowBytes] : 0;
      let predicted = 0;
      if (filter === 1) predicted = left;
      else if (filter === 2) predicted = above;
      else if (filter === 3) predicted = (left + above) >> 1;
      else if (filter === 4)
        predicted = paeth(left, above, row > 0 && hasLeft ? result[at - rowBytes - pixelBytes] : 0);
      result[at] = data[from++] + predicted;
    }
  }
  return result;
}

/** Sample number `index` of the row that starts at byte `row`, for 1, 2, 4, 8 or 16 bits a sample. */
export function getSample(data: Uint8Array, row: number, index: number, bits: number): number {
  if (bits === 8) return data[row + index];
  if (bits === 16) return (data[row + 2 * index] << 8) | data[row + 2 * index + 1];
  const bit = index * bits;
  return (data[row + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}

export function setSample(data: Uint8Array, row: number, index: number, bits: number, value: number): void {
  if (bits === 8) data[row + index] = value;
  else if (bits === 16) {
    data[row + 2 * index] = value >> 8;
    data[row + 2 * index + 1] = value;
  } else {
    const at = row + ((index * bits) >> 3);
    const shift = 8 - bits - ((index * bits) & 7);
    const mask = ((1 << bits) - 1) << shift;
    data[at] = (data[at] & ~mask) | ((value << shift) & mask);
  }
}

/** Undoes TIFF's horizontal differencing, in place. */
export function undoTiffPredictor(data: Buffer, columns: number, colors: number, bits: number): Buffer {
  const rowBytes = Math.ceil((columns * colors * bits) / 8);
  for (let row = 0; row + rowBytes <= data.length; row += rowBytes) {
    for (let i = colors; i < columns * colors; i++) {
      setSample(data, row, i, bits, getSample(data, row, i, bits) + getSample(data, row, i - colors, bits));
    }
  }
  return data;
}
