/** What Lua has asked of SyncTeX. Zero leaves each matter to the engine. */
export const synctexSettings = { mode: 0, line: 0, forcedTag: 0, forcedLine: 0, omitsFiles: 0 };
