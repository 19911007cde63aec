// @kernel
/**
 * Catcode tables. The first 256 codes of each lie in one array. The rest lie in pages of 256 that tables share until
 * one of them writes, so that saving a table costs little although it covers all of Unicode.
 */

import { capacityExceeded } from "../../core/errors.js";
import { defineFormatSection } from "../../core/format-sections.js";
import { Int, values } from "../../core/parameters.js";
import { reserveUint8 } from "../../core/reserve.js";
import { Catcode } from "../commands.js";
import { forgetSavedCodes, type ScopedTable } from "./scope.js";

export const MAX_CATCODE_TABLE = 0x7fff;
export const PAGE_SIZE = 256;
const PAGES_PER_TABLE = 0x2000;
const MAX_PAGES = 0x10000;

/** By table times `PAGE_SIZE`, plus the character. */
export const lowCatcodes = reserveUint8((MAX_CATCODE_TABLE + 1) * PAGE_SIZE);
const pagePool = reserveUint8(MAX_PAGES * PAGE_SIZE);
pagePool.fill(Catcode.Other, 0, PAGE_SIZE);

/** Counts assignments, for whoever cannot afford to compare all of Unicode. */
export const catcodeChanges = { beyondAscii: 0 };

export class CatcodeTable implements ScopedTable {
  /** Pages that no other table uses. */
  readonly ownPages = new Set<number>();

  constructor(
    readonly id: number,
    public pages: Uint16Array,
  ) {}

  get(code: number): Catcode {
    if (code < PAGE_SIZE) return lowCatcodes[this.id * PAGE_SIZE + code];
    return pagePool[this.pages[code >> 8] * PAGE_SIZE + (code & 0xff)];
  }

  set(code: number, catcode: Catcode): void {
    if (code >= 0x80) catcodeChanges.beyondAscii++;
    if (code < PAGE_SIZE) lowCatcodes[this.id * PAGE_SIZE + code] = catcode;
    else if (this.get(code) !== catcode) pagePool[this.writablePage(code >> 8) * PAGE_SIZE + (code & 0xff)] = catcode;
  }

  private writablePage(index: number): number {
    const shared = this.pages[index];
    if (this.ownPages.has(shared)) return shared;
    if (catcodes.pageCount === MAX_PAGES) capacityExceeded("catcode table pages", MAX_PAGES);
    const page = catcodes.pageCount++;
    pagePool.copyWithin(page * PAGE_SIZE, shared * PAGE_SIZE, (shared + 1) * PAGE_SIZE);
    this.ownPages.add(page);
    this.pages[index] = page;
    return page;
  }
}

const catcodes = { tables: new Map<number, CatcodeTable>(), valid: new Set<number>(), pageCount: 1 };

/** A table that was never initialised has only other characters. */
export function catcodeTable(id: number): CatcodeTable {
  let table = catcodes.tables.get(id);
  if (table === undefined) {
    table = new CatcodeTable(id, new Uint16Array(PAGES_PER_TABLE));
    lowCatcodes.fill(Catcode.Other, id * PAGE_SIZE, (id + 1) * PAGE_SIZE);
    catcodes.tables.set(id, table);
  }
  return table;
}

export function isCatcodeTable(id: number): boolean {
  return catcodes.valid.has(id);
}

export function catcodeIn(table: number, code: number): Catcode {
  return code < PAGE_SIZE ? lowCatcodes[table * PAGE_SIZE + code] : catcodeTable(table).get(code);
}

export function catcodeOf(code: number): Catcode {
  return catcodeIn(values[Int.CatcodeTable], code);
}

function resetTable(id: number): CatcodeTable {
  const table = catcodeTable(id);
  forgetSavedCodes(table);
  table.ownPages.clear();
  catcodes.valid.add(id);
  return table;
}

export function copyCatcodeTable(from: number, to: number): void {
  const original = catcodeTable(from);
  original.ownPages.clear();
  resetTable(to).pages.set(original.pages);
  lowCatcodes.copyWithin(to * PAGE_SIZE, from * PAGE_SIZE, (from + 1) * PAGE_SIZE);
}

/** Gives a table INITEX's codes. */
export function initializeCatcodeTable(id: number): void {
  const table = resetTable(id);
  const low = lowCatcodes.subarray(id * PAGE_SIZE, (id + 1) * PAGE_SIZE);
  table.pages.fill(0);
  low.fill(Catcode.Other).fill(Catcode.Letter, 0x41, 0x5b).fill(Catcode.Letter, 0x61, 0x7b);
  low[0] = Catcode.Ignored;
  low[0x0d] = Catcode.EndOfLine;
  low[0x20] = Catcode.Space;
  low[0x25] = Catcode.Comment;
  low[0x5c] = Catcode.Escape;
  low[0x7f] = Catcode.Invalid;
  table.set(0xfeff, Catcode.Ignored);
}

defineFormatSection("catcodes", {
  dump: () => ({
    pool: pagePool.subarray(0, catcodes.pageCount * PAGE_SIZE),
    tables: [...catcodes.valid].map((id) => ({
      id,
      pages: catcodeTable(id).pages,
      low: lowCatcodes.subarray(id * PAGE_SIZE, (id + 1) * PAGE_SIZE),
    })),
  }),
  restore({ pool, tables }) {
    pagePool.set(pool);
    catcodes.pageCount = pool.length / PAGE_SIZE;
    for (const { id, pages, low } of tables) {
      catcodes.tables.set(id, new CatcodeTable(id, pages));
      catcodes.valid.add(id);
      lowCatcodes.set(low, id * PAGE_SIZE);
    }
  },
});
