// @kernel
/** The four values in `Glyph.language`. */

export function packLanguage(language: number, leftMin: number, rightMin: number, hyphenateUppercase: number): number {
  const left = leftMin > 0 && leftMin < 256 ? leftMin : 255;
  const right = rightMin > 0 && rightMin < 256 ? rightMin : 255;
  return ((hyphenateUppercase > 0 ? 1 << 31 : 0) + (language << 16) + (left << 8) + right) | 0;
}

/** What a glyph has when Lua makes it: language 0 and minima of 1. */
export const DEFAULT_LANGUAGE_DATA = 0x101;

export const languageOf = (packed: number): number => (packed << 1) >> 17;
export const leftMinOf = (packed: number): number => (packed >> 8) & 0xff;
export const rightMinOf = (packed: number): number => packed & 0xff;
export const uppercaseHyphenationOf = (packed: number): number => packed >>> 31;
