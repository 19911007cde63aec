import { evaluateInto, isOpen, results, valueList } from "./calls.js";
import { closure, condition, hold, holdObject, holdText, property, value } from "./expressions.js";
import { genericFor, loop, numericFor } from "./loops.js";
import {
  type Assignment,
  type Branch,
  type Expression,
  type FunctionSyntax,
  type IndexSyntax,
  type Label,
  type Statement,
  stringConstant,
  type Variable,
} from "./syntax.js";
import type { Writer } from "./writer.js";

export function block(writer: Writer, statements: Statement[]): string {
  const labels = statements.filter((item): item is Label => item.kind === "label");
  if (labels.some((label) => label.isJumpedBackTo)) return dispatchedBlock(writer, statements, labels);
  // A forward jump leaves a block that ends at its label.
  let text = "";
  for (const { id } of labels) {
    writer.jumps.set(id, `break g${id};`);
    text = `g${id}:{${text}`;
  }
  for (const item of statements) text += item.kind === "label" ? "}" : statement(writer, item);
  return text;
}

function dispatchedBlock(writer: Writer, statements: Statement[], labels: Label[]): string {
  const next = writer.temporary();
  const name = `g${labels[0].id}`;
  for (const { id } of labels) writer.jumps.set(id, `${next}=${id};continue ${name};`);
  writer.loopDepth++;
  const cases = statements.map((item) => (item.kind === "label" ? `case ${item.id}:` : statement(writer, item)));
  writer.loopDepth--;
  writer.temporaries--;
  return `${next}=0;${name}:for(;;){switch(${next}){case 0:${cases.join("")}}break}`;
}

function statement(writer: Writer, item: Exclude<Statement, Label>): string {
  const { temporaries } = writer;
  const text = statementByKind(writer, item);
  writer.temporaries = temporaries;
  return text;
}

function statementByKind(writer: Writer, item: Exclude<Statement, Label>): string {
  switch (item.kind) {
    case "call":
      return `${results(writer, item)};`;
    case "collection":
      return `${clearUnused(writer, item.locals)}${results(writer, item.call)};`;
    case "local":
      return evaluateInto(writer, item.values, holders(writer, item.variables)) + makeCells(writer, item.variables);
    case "local-function":
      return localFunction(writer, item.variable, item.value);
    case "assignment":
      return item.targets.length === 1 && item.values.length === 1 ? assignOne(writer, item) : assignMany(writer, item);
    case "if":
      return item.branches.map((each) => branch(writer, each)).join("else ");
    case "do":
      return block(writer, item.body);
    case "while":
      return loop(writer, () => `while(${condition(writer, item.condition)}){${loopBody(writer, item)}}`);
    case "repeat":
      return loop(writer, () => `do{${loopBody(writer, item)}}while(!${condition(writer, item.condition)});`);
    case "numeric-for":
      return numericFor(writer, item);
    case "generic-for":
      return genericFor(writer, item);
    case "return":
      return `return(${returned(writer, item.values)});`;
    case "break":
      return `break ${writer.loopLabel};`;
    case "goto":
      return writer.jumps.get((item.label as Label).id) as string;
  }
}

/** A loop with no condition can grow in ways that no table or string shows, such as a chain of closures. */
function loopBody(writer: Writer, { condition: test, body }: { condition: Expression; body: Statement[] }): string {
  return (test.kind === "constant" ? `${writer.helper("noteGrowth")}();` : "") + block(writer, body);
}

/** What finished blocks and statements have left in their variables would keep objects alive. */
function clearUnused(writer: Writer, locals: number): string {
  let targets = "";
  for (let slot = locals; slot < writer.syntax.slots; slot++) targets += `v${slot}=`;
  for (let i = writer.temporaries; i < writer.mostTemporaries; i++) targets += `t${i}=`;
  return `${targets}void 0;`;
}

export function holders(writer: Writer, variables: Variable[]): string[] {
  return variables.map((variable) => writer.holder(variable));
}

/** Moves the fresh values of those variables into cells that closures share. */
export function makeCells(writer: Writer, variables: Variable[]): string {
  let text = "";
  for (const variable of variables) {
    if (writer.isCell(variable)) text += `${writer.declare(variable, writer.holder(variable))};`;
  }
  return text;
}

function localFunction(writer: Writer, variable: Variable, syntax: FunctionSyntax): string {
  const assignment = `${writer.place(variable)}=${closure(writer, syntax)};`;
  return writer.isCell(variable) ? `${writer.declare(variable, "")};${assignment}` : assignment;
}

function branch(writer: Writer, { condition: test, body }: Branch): string {
  return `${test === undefined ? "" : `if(${condition(writer, test)})`}{${block(writer, body)}}`;
}

function returned(writer: Writer, values: Expression[]): string {
  if (values.length === 0) return writer.helper("NONE");
  if (values.length === 1) return results(writer, values[0], true);
  const last = values[values.length - 1];
  if (!writer.inlines || last.kind !== "call" || !isOpen(writer, last)) return `[${valueList(writer, values).join()}]`;
  const fixed = values.slice(0, -1).map((item) => value(writer, item));
  return `${writer.helper("appended")}([${fixed.join()}],${results(writer, last)})`;
}

function fieldAccess(writer: Writer, target: IndexSyntax): string | undefined {
  return writer.inlines ? property(stringConstant(target.key)) : undefined;
}

/** The operands must be held if the key is a constant string. */
function store(writer: Writer, target: IndexSyntax, line: number, operands: string[]): string {
  const general = writer.operation("setIndex", writer.site(line, "o", target.object), operands.join());
  const access = fieldAccess(writer, target);
  if (access === undefined) return general;
  const [table, , stored] = operands;
  const hash = writer.temporary();
  writer.temporaries--;
  return `(${hash}=${table}?.$open??${writer.helper("writable")}(${table}))!==void 0?${hash}${access}=${stored}:${general}`;
}

function assignOne(writer: Writer, { targets: [target], values: [source], line }: Assignment): string {
  if (target.kind === "variable") return `${writer.place(target.variable)}=${value(writer, source)};`;
  const steps: string[] = [];
  const operands =
    fieldAccess(writer, target) === undefined
      ? [value(writer, target.object), value(writer, target.key), value(writer, source)]
      : [holdObject(writer, target.object, steps), value(writer, target.key), hold(writer, source, steps)];
  return `${[...steps, store(writer, target, line, operands)].join()};`;
}

function assignMany(writer: Writer, { targets, values, line }: Assignment): string {
  const steps: string[] = [];
  const snapshot = (part: Expression): string =>
    part.kind === "variable" && part.variable.isAssigned
      ? holdText(writer, value(writer, part), steps)
      : holdObject(writer, part, steps);
  const places = targets.map((target) =>
    target.kind === "index" ? [snapshot(target.object), snapshot(target.key)] : [],
  );
  const held = targets.map(() => writer.temporary());
  const evaluation = evaluateInto(writer, values, held);
  const stores = targets.map((target, i) =>
    target.kind === "index"
      ? store(writer, target, line, [...places[i], held[i]])
      : `${writer.place(target.variable)}=${held[i]}`,
  );
  return `${steps.map((step) => `${step};`).join("")}${evaluation}${stores.reverse().join(";")};`;
}
