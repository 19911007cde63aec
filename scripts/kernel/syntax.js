// Walks over acorn's syntax trees.

/** By type of node, the keys under which there may be others. */
const childKeys = new Map();
const SCALAR_KEYS =
  /^(type|start|end|name|raw|regex|operator|kind|prefix|computed|optional|shorthand|method|async|generator)$/;

function childKeysOf(node) {
  if (!childKeys.has(node.type))
    childKeys.set(
      node.type,
      Object.keys(node).filter((key) => !SCALAR_KEYS.test(key)),
    );
  return childKeys.get(node.type);
}

/** Calls `visit(node, parent)` from the root down. A result of `false` skips what is below a node. */
export function walk(node, visit, parent) {
  if (visit(node, parent) === false || node.type === "Identifier" || node.type === "Literal") return;
  for (const key of childKeysOf(node)) {
    const child = node[key];
    if (Array.isArray(child)) {
      for (const item of child) if (item !== null) walk(item, visit, node);
    } else if (child?.type !== undefined) walk(child, visit, node);
  }
}

export const isFunction = ({ type }) => type.includes("Function");
export const isLoop = ({ type }) => /^(For|ForOf|ForIn|While|DoWhile)Statement$/.test(type);
export const isUndefined = (node) => node.operator === "void" && node.argument.type === "Literal";

/** The name in `object.name`. */
export const fieldOf = (node) => (node.type === "MemberExpression" && !node.computed ? node.property.name : undefined);

/** The name in `Math.name(…)`. */
export const mathFunctionOf = ({ callee }) => (callee?.object?.name === "Math" ? fieldOf(callee) : undefined);

/** Whether an identifier stands for a variable, and not for a property. */
export function isReference(node, parent) {
  if (node.type !== "Identifier") return false;
  if (parent === undefined || parent.computed) return true;
  return parent.type === "MemberExpression" ? parent.object === node : parent.key !== node || parent.shorthand === true;
}

/** What an assignment or an increment changes. */
export const targetOf = (node) =>
  node.type === "AssignmentExpression" ? node.left : node.type === "UpdateExpression" ? node.argument : undefined;

/** The variables that a part of the tree mentions, and those of them that it assigns. */
export function variablesOf(root) {
  const mentioned = new Set();
  const assigned = new Set();
  walk(root, (node, parent) => {
    if (isReference(node, parent)) mentioned.add(node.name);
    const target = targetOf(node);
    if (target === undefined || target.type === "MemberExpression") return;
    walk(target, (part) => {
      if (part.type === "Identifier") assigned.add(part.name);
      return part.type !== "MemberExpression";
    });
  });
  return { mentioned, assigned };
}

/** Whether a statement can be left by `return`, `break` or `continue`. */
export function jumpsOut(statement, canBreak = false, canContinue = false) {
  let jumps = false;
  walk(statement, (node) => {
    if (isFunction(node)) return false;
    if (node.type === "ReturnStatement" || node.label) jumps = true;
    else if (node.type === "BreakStatement") jumps ||= !canBreak;
    else if (node.type === "ContinueStatement") jumps ||= !canContinue;
    else if (isLoop(node)) jumps ||= jumpsOut(node.body, true, true);
    else if (node.type === "SwitchStatement") jumps ||= node.cases.some((part) => jumpsOut(part, true, canContinue));
    else return true;
    return false;
  });
  return jumps;
}
