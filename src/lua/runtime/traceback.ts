import { type Operand, readPrototype } from "./annotations.js";
import { shortSource } from "./compiler/syntax.js";
import { currentLine, type Level, stackLevels } from "./stack.js";
import { lua } from "./state.js";
import { LuaTable } from "./table.js";

const FIRST_LEVELS = 10;
const LAST_LEVELS = 11;

/** How the caller named the function that runs at a level. */
export function calledName(
  level: Level,
  caller: Level | undefined,
): Operand | { role: string; name: string } | undefined {
  if (level.isTailCalled || !caller?.site?.isCall) return undefined;
  return caller.site.isIterator ? { role: "for iterator", name: "for iterator" } : caller.site.operands[0];
}

function qualifiedName(name: string, owner: string | undefined): string | undefined {
  const hasFunction = (key: string): boolean => {
    const members = lua.loaded.getString(key);
    return (
      members instanceof LuaTable && members.$rare?.fill === undefined && typeof members.getString(name) === "function"
    );
  };
  if (owner !== undefined && owner !== "_G" && hasFunction(owner)) return `${owner}.${name}`;
  if (typeof lua.globals.getString(name) === "function") return name;
  const library = Object.keys(lua.loaded.$hash).find(hasFunction);
  return library && `${library}.${name}`;
}

function describeFunction(level: Level, caller: Level | undefined): string {
  const called = calledName(level, caller);
  if (called?.role === "global") return `function '${called.name}'`;
  const qualified =
    called && level.unit === undefined ? qualifiedName(called.name, caller?.site?.operands[1]?.name) : undefined;
  if (qualified !== undefined) return `function '${qualified}'`;
  if (called !== undefined) return `${called.role} '${called.name}'`;
  if (level.unit === undefined) return "?";
  const { line } = readPrototype(level.unit.code, level.id);
  return line === 0 ? "main chunk" : `function <${shortSource(level.unit.chunkName)}:${line}>`;
}

function describeLevel(level: Level, caller: Level | undefined): string {
  const source = level.unit === undefined ? "[C]" : shortSource(level.unit.chunkName);
  const line = currentLine(level) > 0 ? `${currentLine(level)}:` : "";
  const tailCalls = level.isTailCalled ? "\n\t(...tail calls...)" : "";
  return `\n\t${source}:${line} in ${describeFunction(level, caller)}${tailCalls}`;
}

/** `luaL_traceback`. Level 0 is the running host function, such as a message handler. */
export function traceback(message: string | undefined, firstLevel: number): string {
  const levels = stackLevels(Number.POSITIVE_INFINITY).slice(firstLevel);
  const lines = levels.map((level, i) => {
    if (levels.length <= FIRST_LEVELS + LAST_LEVELS + 1 || i < FIRST_LEVELS || i >= levels.length - LAST_LEVELS) {
      return describeLevel(level, levels[i + 1]);
    }
    return i === FIRST_LEVELS ? "\n\t..." : "";
  });
  return `${message === undefined ? "" : `${message}\n`}stack traceback:${lines.join("")}`;
}
