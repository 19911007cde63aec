import { registerLibrary } from "../../runtime/api.js";
import { primitiveFunctions } from "./primitives.js";
import { printFunctions } from "./print.js";

export function openTexLibrary(): void {
  registerLibrary("tex", { ...primitiveFunctions, ...printFunctions });
}
