import { asFunction, distribute, evaluateInto } from "./calls.js";
import { value } from "./expressions.js";
import { integerBits, origin } from "./inference.js";
import { block, holders, makeCells } from "./statements.js";
import type { GenericFor, NumericFor } from "./syntax.js";
import type { Writer } from "./writer.js";

/** A counter that starts this small and takes such steps would need years to leave the safe integers. */
const WIDEST_COUNTER_START = 50;
const LONGEST_COUNTER_STEP = 16;

const CURSOR_FIELDS = ["value", "third", "fourth"];

export function loop(writer: Writer, write: () => string): string {
  const outer = writer.loopLabel;
  const label = `l${++writer.loopDepth}`;
  writer.loopLabel = label;
  const text = write();
  writer.loopLabel = outer;
  writer.loopDepth--;
  return `${label}:${text}`;
}

export function numericFor(writer: Writer, { variable, start, limit, step, body, line }: NumericFor): string {
  const [counter, end] = [writer.temporary(), writer.temporary()];
  const site = writer.site(line, "o");
  const bounds = `${counter}=${value(writer, start)};${end}=${value(writer, limit)};`;
  const withBody = (head: string): string =>
    loop(writer, () => `for(;${head}){${writer.declare(variable, counter)};${block(writer, body)}}`);
  const source = origin(writer, step);
  const stride = source.kind === "constant" && Number.isInteger(source.value) ? (source.value as number) : 0;
  const startBits = integerBits(writer, start);
  if (stride !== 0 && Math.abs(stride) <= LONGEST_COUNTER_STEP && startBits > 0 && startBits <= WIDEST_COUNTER_START) {
    variable.bits = Math.max(startBits, 46) + 1;
    const head = `${counter}${stride > 0 ? "<=" : ">="}${end};${counter}+=${stride}`;
    return `${bounds}if(typeof ${end}!="number")${end}=${site}${writer.helper("loopLimit")}(${end});${withBody(head)}`;
  }
  const increment = writer.temporary();
  const setup =
    `${end}=${site}${writer.helper("loopNumber")}(${end},"limit");` +
    `${counter}=${site}${writer.helper("loopStart")}(${counter},${increment});` +
    `${increment}=${site}loopNumber(${increment},"step");`;
  const operands = `${bounds}${increment}=${value(writer, step)};`;
  const test = `${writer.helper("loopContinues")}(${counter},${end},${increment})`;
  const sum = `${writer.helper("add")}(${counter},${increment})`;
  if (stride === 0 || Math.abs(stride) > LONGEST_COUNTER_STEP) {
    return operands + setup + withBody(`${test};${counter}=${sum}`);
  }
  // A start that proves to be a small integer needs no helper either.
  const isPlain = writer.temporary();
  const check = `${isPlain}=typeof ${counter}=="number"&&(${counter}|0)===${counter}&&typeof ${end}=="number"`;
  const comparison = `${counter}${stride > 0 ? "<=" : ">="}${end}`;
  const head = `${isPlain}?${comparison}:${test};${counter}=${isPlain}?${counter}+(${stride}):${sum}`;
  return `${operands}if(!(${check})){${setup}}${withBody(head)}`;
}

export function genericFor(writer: Writer, { variables, values, body, line }: GenericFor): string {
  const [iterator, state, control, cursor] = Array.from({ length: 4 }, () => writer.temporary());
  const setup = evaluateInto(writer, values, [iterator, state, control]);
  const site = writer.site(line, "i");
  const places = holders(writer, variables);
  const [key, ...others] = places;
  const text = loop(writer, () => {
    const call = writer.isResumable
      ? writer.suspendable(site, `${writer.helper("begin")}(${iterator},[${state},${control}])`)
      : `${asFunction(writer, iterator)}${site}(${state},${control})`;
    const byCall = `${distribute(writer, call, places)}${control}=${key}`;
    const rest = others.map(
      (place, i) => `,${place}=${i < CURSOR_FIELDS.length ? `${cursor}.${CURSOR_FIELDS[i]}` : "void 0"}`,
    );
    const byCursor = `${key}=${cursor}.${site}advance()${rest.join("")}`;
    const next = `if(${cursor}===void 0){${byCall}}else ${byCursor};if(${key}===void 0)break;`;
    return `for(;;){${next}${makeCells(writer, variables)}${block(writer, body)}}`;
  });
  return `${setup}${cursor}=${writer.helper("cursorFor")}(${iterator},${state},${control});${text}`;
}
