/** What an engine has done outside its heap: open and written files, the working folder, the environment. */
import { closeSync, fstatSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { loadPackage } from "../../core/load-on-demand.js";
import { NotRewindable } from "./heap-image.js";

type Functions = Record<string, (...args: unknown[]) => unknown>;

/** Calls whose effect a pass that starts from a checkpoint would leave out. */
const UNREPEATABLE = "appendFile chmod copyFile link mkdir mkdtemp rename rm rmdir symlink unlink utimes writeFile";

interface OpenFile {
  readonly path: string;
  readonly flags: unknown;
}

export interface SystemImage {
  readonly folder: string;
  readonly environment: NodeJS.ProcessEnv;
  readonly exitListeners: readonly unknown[];
  readonly open: ReadonlyMap<number, OpenFile>;
  readonly written: ReadonlyMap<string, Buffer>;
}

export function setEnvironment(environment: Readonly<NodeJS.ProcessEnv>): void {
  for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
  for (const [name, value] of Object.entries(environment)) if (process.env[name] !== value) process.env[name] = value;
}

/** Follows the engine's calls to Node, so that no module has to report its own. */
export class System {
  /** Changes in here are no part of a pass. */
  cacheFolder = "";
  private readonly open = new Map<number, OpenFile>();
  private written = new Set<string>();
  private obstacle: string | undefined;

  constructor() {
    const files = loadPackage<Functions>("node:fs");
    follow(files, "openSync", ([path, flags], descriptor) => this.noteOpening(path, flags, descriptor as number));
    follow(files, "closeSync", ([descriptor]) => this.open.delete(descriptor as number));
    for (const name of UNREPEATABLE.split(" "))
      follow(files, `${name}Sync`, ([path]) => this.isCached(path) || this.obstruct(`${name} of ${path}`));
    follow(loadPackage("node:child_process"), "spawnSync", () => this.obstruct("a command"));
  }

  /** What was done to find or build the format is no part of a pass. */
  beginDocument(): void {
    this.obstacle = undefined;
  }

  private isCached(path: unknown): boolean {
    return `${path}/`.startsWith(`${this.cacheFolder}/`);
  }

  private obstruct(cause: string): void {
    this.obstacle ??= cause;
  }

  private noteOpening(name: unknown, flags: unknown = "r", descriptor = 0): void {
    const path = resolve(String(name));
    this.open.set(descriptor, { path, flags });
    if (flags === "r" || this.isCached(path)) return;
    if (flags === "w") this.written.add(path);
    else this.obstruct(`mode ${flags} of ${path}`);
  }

  capture(): SystemImage {
    if (this.obstacle !== undefined) throw new NotRewindable(this.obstacle);
    for (const [descriptor, { path, flags }] of this.open) {
      const isPlain = (flags === "r" || this.written.has(path)) && fstatSync(descriptor).isFile();
      if (!isPlain) throw new NotRewindable(`the open file ${path}`);
    }
    return {
      folder: process.cwd(),
      environment: { ...process.env },
      exitListeners: process.listeners("exit"),
      open: new Map(this.open),
      written: new Map([...this.written].map((path) => [path, readFileSync(path)])),
    };
  }

  closeFiles(): void {
    for (const descriptor of [...this.open.keys()]) closeSync(descriptor);
  }

  /** The heap knows its files by number, and the system hands out the lowest that is free. */
  private reopen(descriptor: number, { path, flags }: OpenFile, content: Buffer | undefined): void {
    const fillers: number[] = [];
    let opened = openSync(path, flags as string);
    for (; opened < descriptor; opened = openSync(path, flags as string)) fillers.push(opened);
    for (const filler of fillers) closeSync(filler);
    if (opened !== descriptor) throw new NotRewindable(`descriptor ${descriptor} is taken`);
    if (flags === "w" && content !== undefined) writeFileSync(descriptor, content);
  }

  restore({ folder, environment, exitListeners, open, written }: SystemImage): void {
    this.closeFiles();
    process.chdir(folder);
    setEnvironment(environment);
    for (const listener of process.listeners("exit"))
      if (!exitListeners.includes(listener)) process.off("exit", listener);
    for (const [path, content] of written) writeFileSync(path, content);
    for (const [descriptor, file] of open) this.reopen(descriptor, file, written.get(file.path));
    this.written = new Set(written.keys());
    this.obstacle = undefined;
  }
}

function follow(module: Functions, name: string, observe: (args: unknown[], result: unknown) => unknown): void {
  const original = module[name];
  // The sign in the name keeps this function out of Lua's tracebacks.
  module[name] = function $followed(...args: unknown[]): unknown {
    const result = original(...args);
    observe(args, result);
    return result;
  };
}
