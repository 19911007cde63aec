/** Whether a fix_word is below 16 in absolute value, as every length in a TFM or VF file must be. */
export function isScalableFixWord(word: number): boolean {
  return word >= -0x1000000 && word < 0x1000000;
}

/** A fix_word times a font size, with exactly the truncations of tex.web §571–572. */
export function scaleFixWord(word: number, size: number): number {
  let reduced = size;
  let shift = 4;
  for (; reduced >= 0x800000; shift--) reduced >>= 1;
  const low = (((word & 0xff) * reduced) >> 8) + ((word >> 8) & 0xff) * reduced;
  const scaled = ((low >> 8) + ((word >> 16) & 0xff) * reduced) >> shift;
  return word < 0 ? (scaled - (reduced << (8 - shift))) | 0 : scaled;
}
