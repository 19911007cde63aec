// The library's whole interface. This file is also its type declarations, so it holds types only and imports nothing.

/** A document that is not on disk. */
export interface Sources {
  /** By relative path, with `/` between folders. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
  /** The file to typeset. By default the first one. */
  readonly main?: string;
}

export interface BuildOptions {
  /** Where the PDF, the log and the auxiliary files go. By default beside the source, or nowhere for `Sources`. */
  readonly outDir?: string;
  /** `lualatex`, `luatex` or another format's name. By default it is chosen from the source. */
  readonly format?: string;
  /** Builds even if nothing has changed. */
  readonly force?: boolean;
  /** For all passes of the document together. By default there is no limit. */
  readonly timeoutSeconds?: number;
  /** The most that the document's engine may take. The default is 3072. */
  readonly memoryMegabytes?: number;
  /** The encoding of those source files that are neither UTF-8 nor marked as UTF-16, such as `windows-1252`. */
  readonly inputEncoding?: string;
  /** Allows all system commands, or none. By default `texmf.cnf` decides. */
  readonly shellEscape?: boolean;
  /** Keeps the document to its own files, without system commands or environment variables. */
  readonly untrusted?: boolean;
  /** Writes SyncTeX data beside the PDF. */
  readonly synctex?: boolean;
  /** Stops the build, whose promise is then rejected with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (event: BuildProgress) => void;
}

export type BuildProgress =
  | { readonly type: "pass"; readonly pass: number }
  /** At most ten times a second, so not for every page. */
  | { readonly type: "page"; readonly pass: number; readonly page: number }
  /** `bibtex`, `biber` or `makeindex` begins. */
  | { readonly type: "tool"; readonly tool: string };

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** Later versions may add kinds. */
  readonly kind: "tex" | "overfull" | "reference" | "missing-character" | "encoding" | "limit" | "tool" | "build";
  readonly message: string;
  /** An absolute path, or for `Sources` a key of `files`. */
  readonly file?: string;
  /** From 1. */
  readonly line?: number;
  /** The text of that line. */
  readonly excerpt?: string;
  /** How many UTF-16 units of the excerpt TeX had read. */
  readonly column?: number;
  readonly hint?: string;
}

export interface BuildResult {
  readonly status: "built" | "up-to-date" | "failed";
  /** Absent if the build failed. */
  readonly pdf?: Uint8Array;
  /** Absent if the build failed, or nothing was to be kept on disk. */
  readonly pdfPath?: string;
  readonly logPath?: string;
  readonly pages: number;
  /** How many times the engine ran. */
  readonly passes: number;
  readonly seconds: number;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Typesets a document until it is finished. A fault in the document gives a result with the status `failed`; the
 * promise is rejected only for wrong arguments or by the signal. Concurrent calls share one engine for each core.
 */
export declare function build(document: string | Sources, options?: BuildOptions): Promise<BuildResult>;
