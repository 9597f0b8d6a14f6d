// Lint rules that keep each statement of the source doing one thing.

type Node = Deno.lint.Node & { readonly parent: Node };
type Context = Deno.lint.RuleContext;

/** A longer condition needs names for its parts. */
const MOST_OPERANDS = 4;

/** The rules hold for the library and its kernel. Tests and tools may be terse. */
function rule(visitorFor: (context: Context) => Deno.lint.LintVisitor): Deno.lint.Rule {
  const applies = (path: string) => /(?:^|[\\/])(?:src|kernel)[\\/]/.test(path);
  return { create: (context) => applies(context.filename) ? visitorFor(context) : {} };
}

function parentOf(node: Deno.lint.Node): Node {
  return (node as Node).parent;
}

/** Whether an expression is run only for its effect, or is all that a short function does. */
function standsAlone(node: Deno.lint.Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "ForStatement") return parent.test !== node;
  if (parent.type === "SequenceExpression") return standsAlone(parent);
  if (parent.type === "ChainExpression") return standsAlone(parent);
  if (parent.type === "UnaryExpression") return parent.operator === "void" && standsAlone(parent);
  return parent.type === "ExpressionStatement" || parent.type === "ArrowFunctionExpression";
}

/** For `return cache ??= make()` and `const run = this.#run ??= start()`. */
function fillsCache(node: Deno.lint.AssignmentExpression): boolean {
  const { type } = parentOf(node);
  return node.operator === "??=" && (type === "ReturnStatement" || type === "VariableDeclarator");
}

/** For `bytes[end++]` and `change(item, index++)`, which use a counter and move it on. */
function isCursor(node: Deno.lint.UpdateExpression): boolean {
  const { type } = parentOf(node);
  return !node.prefix && (type === "MemberExpression" || type === "CallExpression");
}

function isPush({ callee }: Deno.lint.CallExpression): boolean {
  if (callee.type !== "MemberExpression") return false;
  return callee.property.type === "Identifier" && callee.property.name === "push";
}

/** The operators of a condition, through all its brackets. A default by `??` is no test. */
function operatorsIn(node: Deno.lint.Node): string[] {
  if (node.type !== "LogicalExpression" || node.operator === "??") return [];
  return [...operatorsIn(node.left), node.operator, ...operatorsIn(node.right)];
}

function isInBrackets({ range: [start, end] }: Deno.lint.Node, { sourceCode }: Context): boolean {
  const { text } = sourceCode;
  return text.slice(0, start).trimEnd().endsWith("(") &&
    text.slice(end).trimStart().startsWith(")");
}

const noHiddenEffect = rule((context) => {
  const report = (node: Deno.lint.Node, what: string) =>
    context.report({ node, message: `Give this ${what} a statement of its own.` });
  return {
    AssignmentExpression(node) {
      if (!standsAlone(node) && !fillsCache(node)) report(node, "assignment");
    },
    UpdateExpression(node) {
      if (!standsAlone(node) && !isCursor(node)) report(node, "count");
    },
    CallExpression(node) {
      if (isPush(node) && parentOf(node).type === "BinaryExpression") report(node, "push");
    },
  };
});

const oneThingAtOnce = rule((context) => {
  const report = (node: Deno.lint.Node) =>
    context.report({ node, message: "Write this as one statement for each thing that it does." });
  return {
    SequenceExpression(node) {
      if (parentOf(node).type !== "ForStatement") report(node);
    },
    AssignmentExpression(node) {
      if (node.left.type === "ArrayPattern" && node.right.type === "ArrayExpression") report(node);
    },
    ReturnStatement({ argument }) {
      if (argument?.type === "UnaryExpression" && argument.operator === "void") report(argument);
    },
  };
});

const noNestedChoice = rule((context) => ({
  ConditionalExpression(node) {
    if (parentOf(node).type !== "ConditionalExpression") return;
    context.report({ node, message: "Use if statements, or a table, in place of a nested ?:." });
  },
}));

const shortConditions = rule((context) => ({
  LogicalExpression(node) {
    const parent = parentOf(node);
    const isUnderOr = parent.type === "LogicalExpression" && parent.operator === "||";
    if (node.operator === "&&" && isUnderOr && !isInBrackets(node, context)) {
      context.report({ node, message: "Name this part of the condition, or put it in brackets." });
    }
    if (operatorsIn(parent).length > 0) return;
    const operators = operatorsIn(node);
    const isMixed = new Set(operators).size > 1;
    const most = isMixed ? MOST_OPERANDS - 1 : MOST_OPERANDS;
    if (operators.length < most) return;
    context.report({ node, message: "Name the parts of this condition, or return early." });
  },
}));

const plugin: Deno.lint.Plugin = {
  name: "plain",
  rules: {
    "no-hidden-effect": noHiddenEffect,
    "one-thing-at-once": oneThingAtOnce,
    "no-nested-choice": noNestedChoice,
    "short-conditions": shortConditions,
  },
};

export default plugin;
