import { parseAst } from "vitest/node";

/** Every small change to a source file that the tests ought to notice. */

export interface Mutant {
  readonly file: string;
  readonly line: number;
  /** The line, with the change as «before → after». */
  readonly change: string;
  /** The function that holds the change, as `withProbes` names it; null outside any. */
  readonly within: string | null;
  /** The whole file, changed. */
  readonly source: string;
}

const OPERATORS = {
  "<": ["<=", ">="],
  "<=": ["<", ">"],
  ">": [">=", "<="],
  ">=": [">", "<"],
  "===": ["!=="],
  "!==": ["==="],
  "+": ["-"],
  "-": ["+"],
  "*": ["/"],
  "/": ["*"],
  "%": ["*"],
  "**": ["*"],
  "<<": [">>"],
  "+=": ["-="],
  "-=": ["+="],
};
const METHODS = { some: "every", every: "some", min: "max", max: "min", strictObject: "object" };

/** Yields `[node, what to put in its place]`. */
function* changesAt(node, text: (node) => string) {
  switch (node.type) {
    case "IfStatement":
    case "ConditionalExpression":
      yield [node.test, "true"];
      yield [node.test, "false"];
      break;
    case "LogicalExpression":
      yield [node, text(node.left)];
      yield [node, text(node.right)];
      break;
    case "BinaryExpression":
    case "AssignmentExpression":
      for (const operator of OPERATORS[node.operator] ?? [])
        yield [node, `${text(node.left)} ${operator} ${text(node.right)}`];
      break;
    case "UnaryExpression":
      if (node.operator === "!" || node.operator === "-") yield [node, text(node.argument)];
      break;
    case "ExpressionStatement":
      yield [node.expression, "void 0"];
      break;
    case "MemberExpression":
      if (Object.hasOwn(METHODS, node.property.name)) yield [node.property, METHODS[node.property.name]];
      break;
    case "Literal":
      if (typeof node.value === "boolean") yield [node, `${!node.value}`];
      if (typeof node.value === "number") yield [node, `${node.value + 1}`];
      if (typeof node.value === "number" && node.value > 0) yield [node, `${node.value - 1}`];
      if (typeof node.value === "bigint") yield [node, `${node.value + 1n}n`];
      if (typeof node.value === "bigint" && node.value > 0n) yield [node, `${node.value - 1n}n`];
  }
}

const isFunction = (node) => /^(Arrow)?Function(Expression|Declaration)$/.test(node.type);

/** Yields `[node, the function around it]`. Types do not run, and an error's arguments are only its wording. */
function* nodesIn(node, around = null) {
  if (typeof node !== "object" || node === null) return;
  if (/^TS(?!As|NonNull|Satisfies)/.test(node.type ?? "")) return;
  if (node.type === "NewExpression" && ["Violation", "CannotCheck"].includes(node.callee.name)) return;
  if (node.type) yield [node, around];
  for (const child of Object.values(node)) yield* nodesIn(child, isFunction(node) ? node : around);
}

const nodesOf = (source: string) => [...nodesIn(parseAst(source, { lang: "ts", preserveParens: true }))];

export function mutantsOf(file: string, source: string): Mutant[] {
  const text = ({ start, end }) => source.slice(start, end);
  return nodesOf(source).flatMap(([parent, around]) =>
    [...changesAt(parent, text)].map(([node, replacement]) => {
      const [before, after] = [source.slice(0, node.start), source.slice(node.end)];
      const linesBefore = before.split("\n");
      const line = `${linesBefore.at(-1)}«${text(node)} → ${replacement}»${after.split("\n")[0].replace(/ \/\/ .*/, "")}`;
      // Brackets keep a new operator from binding to its neighbours.
      const code = /(Binary|Logical)Expression/.test(node.type) ? `(${replacement})` : replacement;
      return {
        file,
        line: linesBefore.length,
        change: line.replace(/\s+/g, " ").trim(),
        within: around && `${file} ${around.start}`,
        source: before + code + after,
      };
    }),
  );
}

/** The source with a call of `reached` at the top of each function, to learn which tests can notice a change in it. */
export function withProbes(file: string, source: string): string {
  const insertions = nodesOf(source).flatMap(([node]) => {
    if (!isFunction(node)) return [];
    const { type, start, end } = node.body;
    const probe = `reached("${file} ${node.start}")`;
    if (type === "BlockStatement") return [{ at: start + 1, code: `${probe};` }];
    return [
      { at: start, code: `(${probe}, ` },
      { at: end, code: ")" },
    ];
  });
  return insertions
    .sort((a, b) => b.at - a.at)
    .reduce((probed, { at, code }) => probed.slice(0, at) + code + probed.slice(at), source);
}
