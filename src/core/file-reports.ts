/** The brackets around a file's name on the terminal and in the log. */
import type { ByteString } from "./bytes.js";
import { FileCategory, hooks } from "./hooks.js";
import { print, printText, separateItem } from "./print.js";

const OPENING = ["?", "(", "{", "<", "<", "<<"];
const CLOSING = ["?", ")", "}", ">", ">", ">>"];

/** The map or font between its brackets, or the image being measured, which warnings and fatal errors name. */
export const fileInHand = { name: undefined as ByteString | undefined };

/** `texconfig.trace_file_names`. */
export const fileReports = { showsNames: true };

export function reportFileStart(category: FileCategory, name: ByteString): void {
  if (category !== FileCategory.Input && category !== FileCategory.Image) fileInHand.name = name;
  if (!fileReports.showsNames) return;
  if (hooks.startFile) hooks.startFile(category, name);
  else if (category === FileCategory.Input) {
    separateItem(name.length);
    printText(name.includes(" ") ? `("${name.replaceAll('"', "")}"` : `(${name}`);
  } else {
    print(OPENING[category]);
    print(name);
  }
}

export function reportFileEnd(category: FileCategory): void {
  fileInHand.name = undefined;
  if (!fileReports.showsNames) return;
  if (hooks.stopFile) hooks.stopFile(category);
  else print(CLOSING[category]);
}
