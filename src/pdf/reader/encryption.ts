/** The standard security handler, revisions 2 to 6 (ISO 32000-2, section 7.6). */
import { type ByteString, toBuffer } from "../../core/bytes.js";
import { loadPackage } from "../../core/load-on-demand.js";
import type { PdfDictionary } from "./values.js";

const PADDING = "28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a";

function crypto(): typeof import("node:crypto") {
  return loadPackage("node:crypto");
}

function digest(algorithm: string, ...parts: Uint8Array[]): Buffer {
  return crypto().createHash(algorithm).update(Buffer.concat(parts)).digest();
}

/** Node's OpenSSL no longer offers RC4. */
function rc4(key: Uint8Array, data: Uint8Array): Buffer {
  const box = Uint8Array.from({ length: 256 }, (_, i) => i);
  const swap = (i: number, j: number): void => {
    const held = box[i];
    box[i] = box[j];
    box[j] = held;
  };
  for (let i = 0, j = 0; i < 256; i++) swap(i, (j = (j + box[i] + key[i % key.length]) & 255));
  const result = Buffer.alloc(data.length);
  for (let at = 0, j = 0; at < data.length; at++) {
    const i = (at + 1) & 255;
    swap(i, (j = (j + box[i]) & 255));
    result[at] = data[at] ^ box[(box[i] + box[j]) & 255];
  }
  return result;
}

function decryptAesBlocks(key: Buffer, vector: Buffer, data: Buffer): Buffer {
  const cipher = crypto().createDecipheriv(`aes-${key.length * 8}-cbc`, key, vector);
  return cipher.setAutoPadding(false).update(data);
}

function decryptAes(key: Buffer, data: Buffer): Buffer {
  if (data.length < 32) return Buffer.alloc(0);
  const padded = decryptAesBlocks(key, data.subarray(0, 16), data.subarray(16));
  return padded.subarray(0, padded.length - Math.min(16, padded[padded.length - 1]));
}

function pad(password: Buffer): Buffer {
  return Buffer.concat([password, Buffer.from(PADDING, "hex")], 32);
}

export class Encryption {
  readonly permissions: number;
  private readonly version: number;
  private readonly revision: number;
  private readonly keyLength: number;
  private key: Buffer | undefined;

  constructor(
    private readonly settings: PdfDictionary,
    private readonly fileId: ByteString,
  ) {
    this.permissions = (settings.integer("P") ?? 0) | 0;
    this.version = settings.integer("V") ?? 0;
    this.revision = settings.integer("R") ?? 0;
    const bits = this.version >= 4 ? 128 : this.version === 1 ? 40 : (settings.integer("Length") ?? 40);
    this.keyLength = Math.min(16, Math.max(5, bits >> 3));
  }

  get isSupported(): boolean {
    const size = this.revision >= 5 ? 48 : 32;
    const hasKeys = this.entry("O").length >= size && this.entry("U").length >= size;
    return this.settings.name("Filter") === "Standard" && this.revision >= 2 && this.revision <= 6 && hasKeys;
  }

  get encryptsMetadata(): boolean {
    return this.settings.get("EncryptMetadata") !== false;
  }

  /** Tries a password, and keeps the file's key if it is right. */
  unlock(password: ByteString, role: "user" | "owner"): boolean {
    const bytes = toBuffer(password);
    if (this.revision >= 5) this.key = this.aes256Key(bytes.subarray(0, 127), role);
    else this.key = this.userKey(role === "user" ? bytes : this.userPasswordFrom(bytes));
    return this.key !== undefined;
  }

  decrypt(data: Buffer, kind: "StmF" | "StrF", number: number, generation: number): Buffer {
    const filter = this.settings.dictionary("CF")?.dictionary(this.settings.name(kind) ?? "Identity");
    const method = this.version < 4 ? "V2" : (filter?.name("CFM") ?? "None");
    if (this.key === undefined || method === "None") return data;
    if (this.key.length === 32) return decryptAes(this.key, data);
    const place = Buffer.from([number, number >> 8, number >> 16, generation, generation >> 8]);
    if (method !== "V2") return decryptAes(digest("md5", this.key, place, toBuffer("sAlT")), data);
    return rc4(digest("md5", this.key, place).subarray(0, this.keyLength + 5), data);
  }

  private entry(key: string): Buffer {
    return toBuffer(this.settings.string(key) ?? "");
  }

  private stretch(hash: Buffer): Buffer {
    let key = hash.subarray(0, this.keyLength);
    for (let round = 0; this.revision >= 3 && round < 50; round++) key = digest("md5", key).subarray(0, key.length);
    return key;
  }

  /** Being a series of exclusive ors, this both encrypts and decrypts. */
  private scramble(key: Buffer, data: Buffer): Buffer {
    let result = data;
    for (let round = this.revision >= 3 ? 19 : 0; round >= 0; round--) {
      const roundKey = key.map((byte) => byte ^ round);
      result = rc4(roundKey, result);
    }
    return result;
  }

  private userKey(password: Buffer): Buffer | undefined {
    const flags = Buffer.alloc(this.revision >= 4 && !this.encryptsMetadata ? 4 : 0, 255);
    const permissions = Buffer.alloc(4);
    permissions.writeInt32LE(this.permissions);
    const id = toBuffer(this.fileId);
    const key = this.stretch(digest("md5", pad(password), this.entry("O").subarray(0, 32), permissions, id, flags));
    const padding = pad(Buffer.alloc(0));
    const check = this.scramble(key, this.revision >= 3 ? digest("md5", padding, id) : padding);
    return check.equals(this.entry("U").subarray(0, check.length)) ? key : undefined;
  }

  private userPasswordFrom(ownerPassword: Buffer): Buffer {
    return this.scramble(this.stretch(digest("md5", pad(ownerPassword))), this.entry("O").subarray(0, 32));
  }

  private aes256Key(password: Buffer, role: "user" | "owner"): Buffer | undefined {
    const stored = this.entry(role === "user" ? "U" : "O");
    const extra = this.entry("U").subarray(0, role === "user" ? 0 : 48);
    if (!this.hash(password, stored.subarray(32, 40), extra).equals(stored.subarray(0, 32))) return undefined;
    const wrapped = Buffer.concat([this.entry(role === "user" ? "UE" : "OE")], 32);
    return decryptAesBlocks(this.hash(password, stored.subarray(40, 48), extra), Buffer.alloc(16), wrapped);
  }

  private hash(password: Buffer, salt: Buffer, extra: Buffer): Buffer {
    let hash = digest("sha256", password, salt, extra);
    for (let round = 1; this.revision >= 6; round++) {
      const block = Buffer.concat([password, hash, extra]);
      const cipher = crypto().createCipheriv("aes-128-cbc", hash.subarray(0, 16), hash.subarray(16, 32));
      const mixed = cipher.setAutoPadding(false).update(Buffer.alloc(64 * block.length, block));
      const choice = mixed.subarray(0, 16).reduce((sum, byte) => sum + byte, 0) % 3;
      hash = digest(["sha256", "sha384", "sha512"][choice], mixed);
      if (round >= 64 && mixed[mixed.length - 1] <= round - 32) break;
    }
    return hash.subarray(0, 32);
  }
}
