/** Math's tables are local to groups like character codes, but show under `\tracingassigns=2` and `\tracingrestores=2`. */
import type { ByteString } from "../../core/bytes.js";
import { Int, values } from "../../core/parameters.js";
import { beginDiagnostic, endDiagnostic, printText } from "../../core/print.js";
import { assignScoped, type ScopedTable } from "../codes/scope.js";

export class TracedTable<Value> implements ScopedTable<Value> {
  constructor(
    readonly get: (key: number) => Value,
    readonly set: (key: number, value: Value) => void,
    private readonly describe: (key: number) => ByteString,
  ) {}

  assign(key: number, value: Value, isGlobal: boolean): void {
    assignScoped(this, key, value, isGlobal);
    if (values[Int.TracingAssigns] > 1) this.trace("assigning", key);
  }

  afterRestore(key: number): void {
    if (values[Int.TracingRestores] > 1) this.trace("restoring", key);
  }

  trace(verb: string, key: number): void {
    beginDiagnostic();
    printText(`{${verb} ${this.describe(key)}}`);
    endDiagnostic(false);
  }
}
