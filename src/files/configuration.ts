/** Reads texmf.cnf. */
import type { ByteString } from "../core/bytes.js";
import { readBytes } from "./disk.js";

export interface Setting {
  readonly variable: ByteString;
  readonly program: ByteString | undefined;
  readonly value: ByteString;
}

const SETTING = /^[ \t]*([^\s=.%#]+)(?=[\s=.])[ \t]*(?:\.[ \t]*([^\s=]+)[ \t]*)?(?:=[ \t]*)?([^ \t=\r\n].*)/gm;

function withoutComment(value: ByteString): ByteString {
  const comment = value.search(/(?:^|[ \t])[%#]/);
  return (comment < 0 ? value : value.slice(0, comment)).replace(/[ \t\r]+$/, "").replaceAll(";", ":");
}

export function parseSetting(line: ByteString): Setting | undefined {
  const [match] = line.matchAll(SETTING);
  return match && { variable: match[1], program: match[2], value: withoutComment(match[3]) };
}

/** The settings of several files. The first definition of a name wins. */
export class Configuration {
  /** By `NAME` or `NAME.program`. Few are ever asked for, so they are cleaned only then. */
  private readonly rawValues = new Map<ByteString, ByteString>();

  constructor(readonly files: readonly ByteString[]) {
    let previous = "";
    for (const file of files) {
      const text = readBytes(file)?.toString("latin1") ?? "";
      // Debian links the same file into two trees.
      if (text !== previous) this.add(text);
      previous = text;
    }
  }

  private add(text: ByteString): void {
    for (const match of text.replace(/\\[ \t\r]*\n/g, "").matchAll(SETTING)) {
      const key = match[2] ? `${match[1]}.${match[2]}` : match[1];
      if (!this.rawValues.has(key)) this.rawValues.set(key, match[3]);
    }
  }

  get(variable: ByteString, program: ByteString): ByteString | undefined {
    const raw = this.rawValues.get(`${variable}.${program}`) ?? this.rawValues.get(variable);
    return raw && (withoutComment(raw) || undefined);
  }
}
