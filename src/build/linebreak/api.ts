// The whole interface of `quoin-tex/linebreak`. This file is also its type declarations, so it imports nothing.
// Lengths are in points. They are rounded to 1/65536 of a point, and must be smaller than 16384.

export interface GlueSize {
  readonly width?: number;
  readonly stretch?: number;
  readonly shrink?: number;
  /** Makes the stretch infinite. */
  readonly stretchOrder?: "fi" | "fil" | "fill" | "filll";
}

export type Item =
  | { readonly type: "box"; readonly width: number }
  /** A line may end at glue that follows a box or a discretionary. */
  | ({ readonly type: "glue" } & GlueSize)
  /** 10000 or more forbids a break, and -10000 or less forces one. */
  | { readonly type: "penalty"; readonly penalty: number }
  /** A line may end at a kern that glue follows. Like glue and penalties, it vanishes after a break. */
  | { readonly type: "kern"; readonly width: number }
  /** A place to hyphenate, with its widths before a break, after a break, and without one. */
  | {
      readonly type: "discretionary";
      readonly pre?: number;
      readonly post?: number;
      readonly replace?: number;
      /** By default `hyphenpenalty`, or `exhyphenpenalty` where `pre` is zero. */
      readonly penalty?: number;
      /** The first pass ignores it, as it does the hyphens that patterns find. */
      readonly secondPass?: boolean;
    };

/** The names and meanings are TeX's, and the defaults plain TeX's. */
export interface BreakParameters {
  readonly hsize?: number;
  readonly pretolerance?: number;
  readonly tolerance?: number;
  readonly emergencystretch?: number;
  readonly looseness?: number;
  readonly linepenalty?: number;
  readonly hyphenpenalty?: number;
  readonly exhyphenpenalty?: number;
  readonly adjdemerits?: number;
  readonly doublehyphendemerits?: number;
  readonly finalhyphendemerits?: number;
  readonly lastlinefit?: number;
  readonly hangindent?: number;
  readonly hangafter?: number;
  readonly parshape?: readonly (readonly [indent: number, width: number])[];
  readonly leftskip?: GlueSize;
  readonly rightskip?: GlueSize;
  readonly parfillskip?: GlueSize;
}

export interface TextParameters extends BreakParameters {
  /** The default is 0. */
  readonly parindent?: number;
  readonly frenchspacing?: boolean;
  /** A language of hyph-utf8 such as `de-1996`, your own patterns, or `false` for none. By default plain TeX's. */
  readonly hyphenation?: string | false | { readonly patterns: string; readonly exceptions?: string };
  readonly lefthyphenmin?: number;
  readonly righthyphenmin?: number;
}

export interface Font {
  /** A TFM font such as `cmr10`, or an `.otf` or `.ttf` file. A name that is no path is looked up in TeX Live. */
  readonly name: string;
  /** By default a TFM font's design size, and otherwise 10. */
  readonly size?: number;
}

export interface Line {
  readonly indent: number;
  /** The width that the line is set to. */
  readonly width: number;
  readonly naturalWidth: number;
  /** How much of its stretch (above 0) or shrink (down to -1) finite glue uses. */
  readonly ratio: number;
  /** From 0 to 10000, or 1000000 for an overfull line. */
  readonly badness: number;
  /** What the line adds to the total. TeX counts 0 for a line that it takes because nothing else is left. */
  readonly demerits: number;
  readonly fitness: "very loose" | "loose" | "decent" | "tight";
  /** Whether it ends at a discretionary. */
  readonly hyphenated: boolean;
}

export interface Paragraph<Kind extends Line = Line> {
  readonly lines: readonly Kind[];
  readonly demerits: number;
  /** How many lines more than the best number `looseness` got. */
  readonly looseness: number;
}

/**
 * Breaks a paragraph, after ending it as TeX does: final glue is dropped, and `parfillskip` added. `breaks` has the
 * index of the item at which each line ends, and `items.length` for the last line.
 */
export declare function breakItems(
  items: readonly Item[],
  parameters?: BreakParameters,
): Paragraph & { readonly breaks: readonly number[] };

/** Hyphenates, kerns and breaks one paragraph of plain text. A line's `text` includes its hyphen. */
export declare function breakText(
  text: string,
  font: Font,
  parameters?: TextParameters,
): Paragraph<Line & { readonly text: string }>;
