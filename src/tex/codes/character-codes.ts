// @kernel
/** Case codes and space factor codes. */

import { CHARACTER_COUNT, lowercaseCodes, uppercaseCodes } from "../../core/code-tables.js";
import { defineFormatSection, packSparse, unpackSparse } from "../../core/format-sections.js";
import { reserveUint16 } from "../../core/reserve.js";
import { noteTypesettingChange } from "../../core/revision.js";
import type { ScopedTable } from "./scope.js";

// Stored as differences from the default, so that untouched memory means 1000.
const spaceFactorDifferences = reserveUint16(CHARACTER_COUNT);

export function spaceFactorCode(code: number): number {
  return spaceFactorDifferences[code] ^ 1000;
}

function arrayTable(array: Int32Array | Uint16Array, blank: number, affectsParagraphs: boolean): ScopedTable {
  return {
    get: (code) => array[code] ^ blank,
    set(code, value) {
      if (affectsParagraphs && array[code] !== (value ^ blank)) noteTypesettingChange();
      array[code] = value ^ blank;
    },
  };
}

export const lowercaseTable = arrayTable(lowercaseCodes, 0, true);
export const uppercaseTable = arrayTable(uppercaseCodes, 0, true);
export const spaceFactorTable = arrayTable(spaceFactorDifferences, 1000, true);

export function initializeCharacterCodes(): void {
  for (let upper = 0x41; upper <= 0x5a; upper++) {
    const lower = upper + 0x20;
    lowercaseCodes[upper] = lowercaseCodes[lower] = lower;
    uppercaseCodes[upper] = uppercaseCodes[lower] = upper;
    spaceFactorTable.set(upper, 999);
  }
}

const arrays = [lowercaseCodes, uppercaseCodes, spaceFactorDifferences];

defineFormatSection("character codes", {
  dump: () => arrays.map((array) => packSparse(array)),
  restore(stored) {
    for (let i = 0; i < arrays.length; i++) unpackSparse(arrays[i], stored[i]);
  },
});
