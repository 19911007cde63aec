/** SyncTeX, which lets an editor and a viewer find each other's place. See docs/commands.md. */
export { beginSynctexSheet, configureSynctex, endSynctexSheet, finishSynctex, synctex } from "./file.js";
export { setSynctexFields, setSynctexMode, stamping, synctexFieldsOf } from "./stamps.js";
