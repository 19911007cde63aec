import { MathConstant } from "./math-constant-names.js";
import { fontDescriptor } from "./registry.js";

export { MathConstant };

export const UNDEFINED_MATH_CONSTANT = 0x3fffffff;

export function mathConstant(font: number, constant: MathConstant): number {
  return fontDescriptor(font).mathConstants[constant] ?? UNDEFINED_MATH_CONSTANT;
}

export function hasMathConstants(font: number): boolean {
  return fontDescriptor(font).mathConstants.length > 0;
}
