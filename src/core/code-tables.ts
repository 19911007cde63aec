/** Character codes that stages read. Only the front end writes them, through `tex/codes`. */
import { sharedInt32 } from "./shared-memory.js";

export const CHARACTER_COUNT = 0x110000;

export const lowercaseCodes = sharedInt32("codes.lowercase", CHARACTER_COUNT);
export const uppercaseCodes = sharedInt32("codes.uppercase", CHARACTER_COUNT);
