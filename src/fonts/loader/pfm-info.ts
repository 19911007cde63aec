/** The `pfminfo` table: the contents of OS/2, hhea and vhea. */
import type { Sfnt } from "../formats/sfnt.js";
import { type Fields, fieldsOf } from "./model.js";

/** The names of each PANOSE digit's values from 2. */
const PANOSE = {
  familytype: "Text and Display,Script,Decorative,Pictorial",
  serifstyle:
    "Cove,Obtuse Cove,Square Cove,Obtuse Square Cove,Square,Thin,Bone,Exaggerated,Triangle,Normal Sans,Obtuse Sans,Perp Sans,Flared,Rounded",
  weight: "Very Light,Light,Thin,Book,Medium,Demi,Bold,Heavy,Black,Nord",
  proportion: "Old Style,Modern,Even Width,Expanded,Condensed,Very Expanded,Very Condensed,Monospaced",
  contrast: "None,Very Low,Low,Medium Low,Medium,Medium High,High,Very High",
  strokevariation:
    "Gradual/Diagonal,Gradual/Transitional,Gradual/Vertical,Gradual/Horizontal,Rapid/Vertical,Rapid/Horizontal,Instant/Vertical",
  armstyle:
    "Straight Arms/Horizontal,Straight Arms/Wedge,Straight Arms/Vertical,Straight Arms/Single Serif,Straight Arms/Double Serif,Non-Straight Arms/Horizontal,Non-Straight Arms/Wedge,Non-Straight Arms/Vertical,Non-Straight Arms/Single Serif,Non-Straight Arms/Double Serif",
  letterform:
    "Normal/Contact,Normal/Weighted,Normal/Boxed,Normal/Flattened,Normal/Rounded,Normal/Off Center,Normal/Square,Oblique/Contact,Oblique/Weighted,Oblique/Boxed,Oblique/Flattened,Oblique/Rounded,Oblique/Off Center,Oblique/Square",
  midline:
    "Standard/Trimmed,Standard/Pointed,Standard/Serifed,High/Trimmed,High/Pointed,High/Serifed,Constant/Trimmed,Constant/Pointed,Constant/Serifed,Low/Trimmed,Low/Pointed,Low/Serifed",
  xheight: "Constant/Small,Constant/Standard,Constant/Large,Ducking/Small,Ducking/Standard,Ducking/Large",
};

const SCRIPT_FIELDS = `os2_subxsize os2_subysize os2_subxoff os2_subyoff os2_supxsize os2_supysize os2_supxoff os2_supyoff
  os2_strikeysize os2_strikeypos os2_family_class`;
const LEADING_FIELDS = `avgwidth weight width fstype ${SCRIPT_FIELDS}`;
const LINE_FIELDS = "os2_typoascent os2_typodescent os2_typolinegap os2_winascent os2_windescent";
const LATE_FIELDS = "os2_xheight os2_capheight os2_defaultchar os2_breakchar";
const HEADER_FIELDS = "hhead_ascent hhead_descent linegap";
/** These say that a metric is an offset from the font's own extent. */
const OFFSET_FLAGS = "winascent_add windescent_add hheadascent_add hheaddescent_add typoascent_add typodescent_add";

function describePanose(digits: Uint8Array): Fields {
  return Object.fromEntries(
    Object.entries(PANOSE).map(([key, names], i) => [key, ["Any", "No Fit", ...names.split(",")][digits[i]] ?? "Any"]),
  );
}

export function emptyPfmInfo(): Fields {
  const others = "pfmset subsuper_set panose_set hheadset vheadset pfmfamily firstchar lastchar vlinegap";
  return {
    ...fieldsOf(`${LEADING_FIELDS} ${LINE_FIELDS} ${LATE_FIELDS} ${HEADER_FIELDS} ${others}`, () => 0),
    ...fieldsOf(OFFSET_FLAGS, () => 1),
    fstype: -1,
    os2_vendor: "PfEd",
    panose: describePanose(new Uint8Array(10)),
  };
}

export function readPfmInfo(font: Sfnt): Fields {
  const info = { ...emptyPfmInfo(), ...fieldsOf(OFFSET_FLAGS, () => 0) };
  const header = font.optional("hhea", 4);
  if (header)
    Object.assign(
      info,
      fieldsOf(HEADER_FIELDS, () => header.int16()),
      { hheadset: 1 },
    );
  const table = font.optional("OS/2");
  if (!table) return info;
  const version = table.uint16();
  const signed = (): number => (table.position < table.bytes.length ? table.int16() : 0);
  Object.assign(
    info,
    fieldsOf("pfmset panose_set subsuper_set", () => 1),
    fieldsOf(LEADING_FIELDS, signed),
  );
  const panose = table.take(10);
  info.panose = describePanose(panose);
  info.pfmfamily = panose[0] === 2 ? 0x11 : panose[0] === 3 ? 0x41 : 0x51;
  info.unicoderanges = table.list(4, () => table.uint32());
  info.os2_vendor = table.text(4);
  [, info.firstchar, info.lastchar] = table.uint16s(3);
  Object.assign(info, fieldsOf(LINE_FIELDS, signed));
  if (version >= 1) info.codepages = table.list(2, () => table.uint32());
  return version >= 3 ? { ...info, ...fieldsOf(LATE_FIELDS, signed) } : info;
}

/** In a loaded font, as opposed to `fontloader.info`, LuaTeX has the typographic metrics as offsets from the em. */
export function withRelativeMetrics(info: Fields, ascent: number, descent: number): Fields {
  return {
    ...info,
    ...fieldsOf(OFFSET_FLAGS, () => 1),
    os2_typoascent: Number(info.os2_typoascent) - ascent,
    os2_typodescent: Number(info.os2_typodescent) + descent,
  };
}
