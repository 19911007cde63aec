/** PostScript text, broken into lines where MetaPost breaks it. */
import type { ByteString } from "../../core/bytes.js";
import { formatFixed } from "../../core/float-format.js";
import { formatNumber, truncate } from "../numbers/arithmetic.js";
import { mp } from "../state.js";

/** The operators that `mpprocset` abbreviates. */
export const ABBREVIATIONS: Record<string, string> = {
  ...{ lineto: "l", rlineto: "r", curveto: "c", moveto: "m", closepath: "p", newpath: "n", clip: "W" },
  ...{ setcmykcolor: "C", setgray: "G", setrgbcolor: "R", setlinejoin: "lj", setmiterlimit: "ml", setlinecap: "lc" },
  ...{ fill: "F", gsave: "q", grestore: "Q", concat: "t", setdash: "sd", showpage: "P" },
};

export class PostScriptText {
  text: ByteString = "";
  column = 0;
  readonly isTerse = mp.internals.mpprocset.value > 0;

  /** Never breaks the line. */
  put(text: ByteString): this {
    const lastBreak = text.lastIndexOf("\r");
    this.text += lastBreak < 0 ? text : text.replaceAll("\r", "\n");
    this.column = lastBreak < 0 ? this.column + text.length : text.length - lastBreak - 1;
    return this;
  }

  newLine(): this {
    return this.put("\r");
  }

  reserve(room: number): this {
    return this.column > 0 && this.column + room > mp.options.printLine ? this.newLine() : this;
  }

  print(text: ByteString): this {
    return this.reserve(text.length).put(text);
  }

  /** Starts a line. */
  line(text: ByteString = ""): this {
    return (this.column > 0 ? this.newLine() : this).print(text);
  }

  command(text: string, terse?: string): this {
    return this.print(this.isTerse ? (terse ?? text.replace(/[a-z]+/g, (name) => ABBREVIATIONS[name])) : text);
  }

  /** MetaPost does not count the integer part towards the line's length in the scaled system. */
  number(value: number): this {
    if (!mp.isScaled) return this.put(formatFixed(value, 6).replace(/\.?0+$/, ""));
    const text = formatNumber(truncate(value));
    this.put(text).column -= /\d+/.exec(text)?.[0].length ?? 0;
    return this;
  }

  pair(x: number, y: number): this {
    return this.reserve(26).number(x).put(" ").number(y).put(" ");
  }

  string(text: ByteString): this {
    this.print("(");
    for (const character of text) {
      if (this.column + 5 > mp.options.printLine) this.put("\\").newLine();
      if (character <= " " || character > "~") this.put(`\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`);
      else this.put("()\\".includes(character) ? `\\${character}` : character);
    }
    return this.put(")");
  }

  name(name: ByteString, isLiteral = true): this {
    this.reserve(name.length + 2).put(" ");
    if (/^[!-~]*$/.test(name) && !/[()<>{}/%]/.test(name)) return this.put(isLiteral ? "/" : "").print(name);
    return this.string(name).print(isLiteral ? "cvn" : "cvx cvn");
  }
}
