// Rewrites a bundle so that a checkpoint can reach the state that JavaScript hides: the bundle's own variables, and
// those that closures capture. Only the engine of `quoin build` is rewritten. See src/build/rewind/captures.ts.
import { parse } from "acorn";
import { analyze } from "eslint-scope";

const MARK = "/*captures*/";

const isAssigned = (variable) => variable.references.some((reference) => reference.isWrite() && !reference.init);
const isModule = (variable) => /^(import_|__|bundleUrl$)/.test(variable.name);

/** A statement that hands out the variables, the assignable ones first, or assigns those. */
function exchange(variables) {
  const assigned = variables.filter(isAssigned).map(({ name }) => name);
  const constant = variables.filter((variable) => !isAssigned(variable)).map(({ name }) => name);
  const restore = assigned.length > 0 ? `if($captures.values)[${assigned}]=$captures.values;` : "";
  return `${restore}return[[${assigned}],[${constant}]];`;
}

function usesOuterThis(scope) {
  if (scope.variableScope.block.type !== "ArrowFunctionExpression") return false;
  return scope.thisFound || scope.childScopes.some(usesOuterThis);
}

/** What a function uses of enclosing functions and blocks, short of the bundle's top level. */
function capturedBy(scope, top) {
  const variables = new Set(scope.through.map(({ resolved }) => resolved));
  const captured = [...variables].filter((variable) => variable && variable.scope !== top);
  return usesOuterThis(scope) ? [...captured, { name: "this", references: [] }] : captured;
}

function insertionsFor(scope, top) {
  const { body, start, end, expression } = scope.block;
  const captured = capturedBy(scope, top);
  // The parentheses keep an inner function's mark from ending this one's text.
  if (captured.length === 0)
    return expression
      ? [
          [body.start, start, "("],
          [body.end, -start, ")"],
        ]
      : [];
  const shadowed = captured.find(({ name }) => scope.set.has(name));
  if (shadowed) throw new Error(`the captured variable ${shadowed.name} is shadowed in its closure`);
  const prologue = `if($captures.isOpen){${exchange(captured)}}`;
  if (!expression)
    return [
      [body.start + 1, start, prologue],
      [end - 1, -start, MARK],
    ];
  return [
    [scope.block.arrowEnd, start, `{${prologue}return(`],
    [end, -start, `)${MARK}}`],
  ];
}

export function exposeCaptures(source) {
  const arrows = [];
  const onToken = ({ type, value, end }) => {
    if (type.label === "privateId")
      throw new Error(`a checkpoint cannot reach #${value}: make it a private field of TypeScript`);
    if (type.label === "=>") arrows.push(end);
  };
  const tree = parse(source, { ecmaVersion: "latest", sourceType: "module", ranges: true, onToken });
  const { scopes } = analyze(tree, { ecmaVersion: 2023, sourceType: "module" });
  const top = scopes.find(({ type }) => type === "module");
  const functions = scopes.filter(({ type }) => type === "function");
  for (const { block } of functions)
    if (block.expression) block.arrowEnd = arrows.findLast((end) => end <= block.body.start);
  // At one place, inner functions close before outer ones, and outer ones open first.
  const insertions = functions.flatMap((scope) => insertionsFor(scope, top)).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  let done = 0;
  const parts = insertions.map(([position, , text]) => source.slice(done, (done = position)) + text);
  const roots = top.variables.filter((variable) => !isModule(variable));
  const body = parts.join("") + source.slice(done);
  // A weak map cannot be listed, and nothing of a pass outlives the next rewind anyway.
  const heading =
    '"use strict";const $captures={isOpen:false,values:undefined,topLevel:undefined},WeakMap=Map,WeakSet=Set;';
  return `${heading}${body}$captures.topLevel=()=>{${exchange(roots)}${MARK}};\n`;
}
