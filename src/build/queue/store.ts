/** What clients and workers keep in Redis: a BullMQ queue, and files and messages under the hash of their content. */
import type { Redis } from "ioredis";
import { loadPackage } from "../../core/load-on-demand.js";
import type { BuildOptions, BuildResult } from "../api.js";
import { digestOf } from "../stamps.js";

export const QUEUE_NAME = "quoin";
/** A worker must go on reading the jobs of every earlier version: `test/build/stored` keeps one of each. */
export const MESSAGE_VERSION = 1;
/** How long a content or a finished job stays after its last use. */
export const KEPT_SECONDS = 24 * 3600;
const RECONNECT_MS = 500;

/** Trouble with the queue, as opposed to a document. */
export class QueueError extends Error {}

export interface JobMessage {
  readonly main: string;
  readonly files: readonly (readonly [name: string, hash: string])[];
  readonly options: Pick<BuildOptions, "format" | "inputEncoding" | "timeoutSeconds" | "memoryMegabytes">;
}

export interface ResultMessage {
  readonly result: Omit<BuildResult, "pdf" | "pdfPath" | "logPath">;
  /** Hashes. */
  readonly pdf: string | undefined;
  readonly log: string | undefined;
}

/** A job's data and its return value are each the hash of a message. */
export interface Envelope {
  readonly message: string;
}

export const loadBullMq = (): typeof import("bullmq") => loadPackage("bullmq");
const loadPacker = (): typeof import("msgpackr") => loadPackage("msgpackr");
const keyOf = (hash: string): string => `quoin:content:${hash}`;

export class Store {
  private constructor(readonly connection: Redis) {}

  /** The first connection must succeed. After that, commands wait for a server that has gone to come back. */
  static async connect(url: string, notify: (text: string) => void): Promise<Store> {
    const { Redis } = loadPackage<typeof import("ioredis")>("ioredis");
    const retryStrategy = (): number => RECONNECT_MS;
    const connection = new Redis(url, { maxRetriesPerRequest: null, retryStrategy });
    // The URL may hold a password.
    const { host } = new URL(url);
    await new Promise((resolve, reject) => connection.once("ready", resolve).on("error", reject)).catch((error) => {
      connection.disconnect();
      throw new QueueError(`cannot connect to Redis at ${host}: ${error.message || error.code}`);
    });
    const waitForLoss = (): Redis =>
      connection.once("reconnecting", () => {
        notify(`lost Redis at ${host}; waiting for it`);
        connection.once("ready", waitForLoss);
      });
    waitForLoss();
    return new Store(connection);
  }

  /** Sends only what the server lacks. */
  async put(content: Uint8Array): Promise<string> {
    const hash = digestOf(content);
    if ((await this.connection.expire(keyOf(hash), KEPT_SECONDS)) === 0)
      await this.connection.set(keyOf(hash), Buffer.from(content), "EX", KEPT_SECONDS);
    return hash;
  }

  async get(hash: string): Promise<Buffer> {
    const content = await this.connection.getBuffer(keyOf(hash));
    if (content === null || digestOf(content) !== hash) throw new QueueError("a file of the job is no longer in Redis");
    return content;
  }

  async putMessage(message: JobMessage | ResultMessage): Promise<Envelope> {
    return { message: await this.put(loadPacker().pack({ version: MESSAGE_VERSION, ...message })) };
  }

  async getMessage<Message>(envelope: Envelope): Promise<Message> {
    const message = loadPacker().unpack(await this.get(envelope.message));
    if (message.version === MESSAGE_VERSION) return message;
    throw new QueueError(
      `a message has format ${message.version}, not ${MESSAGE_VERSION}: use one version of Quoin on all machines`,
    );
  }
}
