/** Remedies for the errors that authors meet most. Other errors get TeX's own help text. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^Undefined control sequence/, "Check the command's spelling, or load the package that defines it."],
  [/File `.*\.(sty|cls)' not found/, "Check the name, or install the TeX Live package that has this file."],
  [/File `.*' not found|^I can't find file/, "Names are relative to the folder of the main file."],
  [/^Missing \$ inserted/, "Something here works only in math. Put it between $ signs, or write \\_ or \\^{} in text."],
  [/^Misplaced alignment tab/, "Write \\& for an ampersand outside a table."],
  [/^Extra alignment tab/, "This row has more cells than the table has columns. Is a \\\\ missing?"],
  [/^Too many \}'s|^Extra \}/, "This closing brace has no opening one."],
  [/^(File|Paragraph) ended (while|before)/, "A closing brace is missing before this point."],
  [/Environment .* undefined/, "Check the environment's spelling, or load the package that defines it."],
  [/Missing \\begin\{document\}/, "Text is not allowed in the preamble. Look for a stray character."],
  [/The font .* cannot be found|^Font .* not loadable/, "Check the font's name, or install the font."],
  [/no legal \\end found/, "The file ends without \\end{document} or \\bye."],
  [/capacity exceeded.*text input levels/, "A file probably inputs itself. If not, raise max_in_open."],
  [/capacity exceeded.*input stack size/, "A macro probably calls itself without end. If not, raise stack_size."],
  [/capacity exceeded.*expansion depth/, "A macro probably calls itself without end. If not, raise expand_depth."],
  [/capacity exceeded.*semantic nest/, "Boxes are probably opened without end. If not, raise nest_size."],
  [/capacity exceeded.*save size/, "Groups are probably opened without end. If not, raise save_size."],
  [/capacity exceeded.*token memory/, "A macro or its argument probably grows without end. This limit is fixed."],
  [/ENOSPC|EDQUOT|EFBIG/, "The disk or a quota is full. Make room, and build again."],
  [/stack overflow/, "A Lua function probably calls itself without end."],
  [/capacity exceeded.*Lua (table|array)/, "A Lua table probably grows without end. This limit is fixed."],
  [/not enough memory/, "A Lua string or table probably grows without end. A string holds at most 512 MB."],
  [/capacity exceeded.*(stack|depth|levels)/, "A macro probably calls itself without end."],
];

export const hintFor = (message: string): string | undefined => HINTS.find(([pattern]) => pattern.test(message))?.[1];
