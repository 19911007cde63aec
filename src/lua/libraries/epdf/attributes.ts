/** The attributes of structure elements (ISO 32000-1, sections 14.7.5 and 14.8.5). */
import { textString } from "../../../pdf/reader/marked-text.js";
import {
  asDictionary,
  asList,
  type PdfDictionary,
  PdfName,
  PdfReal,
  type PdfValue,
} from "../../../pdf/reader/values.js";
import { asString, checkInteger, isTruthy, type LuaValue } from "../../runtime/api.js";
import { EpdfClass, nothing } from "./classes.js";
import { fetched } from "./objects.js";

export interface Attribute {
  type: string;
  owner: string;
  name: string;
  value: PdfValue;
  revision: number;
  isHidden?: boolean;
  formatted?: string;
}

export function attributeTypes(): string[] {
  return `Unknown UserProperty Placement WritingMode BackgroundColor BorderColor BorderStyle BorderThickness Color Padding
    SpaceBefore SpaceAfter StartIndent EndIndent TextIndent TextAlign BBox Width Height BlockAlign InlineAlign
    TBorderStyle TPadding BaselineShift LineHeight TextDecorationColor TextDecorationThickness TextDecorationType
    RubyAlign RubyPosition GlyphOrientationVertical ColumnCount ColumnGap ColumnWidths ListNumbering Role checked Desc
    RowSpan ColSpan Headers Scope Summary`.split(/\s+/);
}

export function ownerNames(): string[] {
  return `UnknownOwner UserProperties Layout List PrintField Table XML-1.00 HTML-3.20 HTML-4.01 OEB-1.00 RTF-1.05
    CSS-1.00 CSS-2.00`.split(/\s+/);
}

export function isInheritable(type: string): boolean {
  return `WritingMode BorderColor BorderThickness Color StartIndent EndIndent TextIndent TextAlign BlockAlign InlineAlign
    TBorderStyle TPadding LineHeight TextDecorationColor TextDecorationThickness RubyAlign RubyPosition
    GlyphOrientationVertical ListNumbering`
    .split(/\s+/)
    .includes(type);
}

function defaultValue(type: string): PdfValue | undefined {
  if (/^(T?Padding|Space(Before|After)|.*Indent|BaselineShift)$/.test(type)) return new PdfReal(0);
  if (/^(ColumnCount|RowSpan|ColSpan)$/.test(type)) return 1;
  if (/^(T?BorderStyle|TextDecorationType|ListNumbering)$/.test(type)) return new PdfName("None");
  if (/^(Width|Height|GlyphOrientationVertical)$/.test(type)) return new PdfName("Auto");
  const names: Record<string, string> = {
    Placement: "Inline",
    WritingMode: "LrTb",
    TextAlign: "Start",
    InlineAlign: "Start",
    BlockAlign: "Before",
    RubyPosition: "Before",
    LineHeight: "Normal",
    RubyAlign: "Distribute",
    checked: "off",
  };
  return names[type] === undefined ? undefined : new PdfName(names[type]);
}

export function newAttribute(type: string, value: PdfValue, name = type): Attribute {
  return { type, owner: "UserProperties", name, value, revision: 0 };
}

function attributesOfObject(source: PdfDictionary): Attribute[] {
  const owner = source.name("O") ?? "UnknownOwner";
  if (owner !== "UserProperties") {
    const known = attributeTypes();
    return source.keys.flatMap((key, i) =>
      known.includes(key) ? { ...newAttribute(key, source.values[i]), owner } : [],
    );
  }
  return asList(source.raw("P")).flatMap((item) => {
    const property = asDictionary(item);
    if (property === undefined) return [];
    const attribute = newAttribute("UserProperty", property.raw("V") ?? null, textString(property.string("N")));
    return { ...attribute, isHidden: property.get("H") === true, formatted: textString(property.string("F")) };
  });
}

/** Reads a list of attribute objects or classes, each of which may be followed by a revision number. */
export function readAttributes(list: PdfValue | undefined, objectsOf: (item: PdfValue) => PdfValue[]): Attribute[] {
  const items = asList(list);
  return items.flatMap((item, i) => {
    const revision = typeof items[i + 1] === "number" ? (items[i + 1] as number) : 0;
    const objects = objectsOf(item).flatMap((entry) => asDictionary(entry) ?? []);
    return objects.flatMap(attributesOfObject).map((attribute) => ({ ...attribute, revision }));
  });
}

export const attributeClass = new EpdfClass<Attribute>("Attribute", () => {
  const isHidden = (attribute: Attribute): LuaValue => attribute.isHidden === true;
  return {
    isOk: ({ type }) => type !== "Unknown",
    getType: ({ type }) => attributeTypes().indexOf(type),
    getOwner: ({ owner }) => Math.max(0, ownerNames().indexOf(owner)),
    getTypeName: ({ name }) => name,
    getOwnerName: ({ owner }) => owner,
    getValue: ({ value }) => fetched(value),
    getDefaultValue({ type }, asked) {
      const value = defaultValue(asked === undefined ? type : (attributeTypes()[checkInteger(asked, 2)] ?? ""));
      return value === undefined ? undefined : fetched(value);
    },
    getName: ({ type, name }) => (type === "UserProperty" ? name : undefined),
    getRevision: ({ revision }) => revision,
    setRevision: (attribute, revision) => nothing((attribute.revision = checkInteger(revision, 2))),
    isHidden,
    // The manual's spelling.
    istHidden: isHidden,
    setHidden: (attribute, hidden) => nothing((attribute.isHidden = isTruthy(hidden))),
    getFormattedValue: ({ formatted }) => formatted,
    setFormattedValue: (attribute, text) => (attribute.formatted = asString(text)),
  };
});
