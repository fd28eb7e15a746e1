// Every small, mechanical change of Dana's checker and interpreter.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const FOLDER = 'impl/dana';
/** No program reaches these: they serve the shrinker and the library. */
const LEFT_OUT = /(outline|context)\.ts$/;
const HELD_OUT_SHARE = 0.2;

const both = (pairs) =>
  new Map(
    pairs.flatMap(([one, other]) => [
      [one, other],
      [other, one],
    ]),
  );
const OPERATORS = both([
  ['===', '!=='],
  ['<', '<='],
  ['>', '>='],
  ['&&', '||'],
  ['+', '-'],
  ['*', '/'],
]);
const METHODS = both([
  ['some', 'every'],
  ['min', 'max'],
  ['startsWith', 'endsWith'],
  ['find', 'findLast'],
]);

const isTest = (node) =>
  (ts.isIfStatement(node.parent) && node.parent.expression === node) ||
  (ts.isConditionalExpression(node.parent) && node.parent.condition === node);

/** The texts that may stand in place of a node. */
function replacements(node) {
  const found = isTest(node) ? ['true', 'false'] : [];
  if (ts.isBinaryExpression(node) && OPERATORS.has(node.operatorToken.getText())) {
    const operator = OPERATORS.get(node.operatorToken.getText());
    found.push(`(${node.left.getText()}) ${operator} (${node.right.getText()})`);
  } else if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    found.push(`!${node.getText()}`);
  } else if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) {
    found.push(`!${node.getText()}`);
  } else if (ts.isNumericLiteral(node) && node.parent.name !== node) {
    found.push(String(Number(node.text) + 1));
  } else if (ts.isCallExpression(node) && METHODS.has(node.expression.name?.text)) {
    const { name } = node.expression;
    const [text, start] = [node.getText(), node.getStart()];
    found.push(
      text.slice(0, name.getStart() - start) + METHODS.get(name.text) + text.slice(name.end - start),
    );
  }
  if (ts.isExpressionStatement(node.parent) && !node.getText().startsWith('super(')) found.push('void 0');
  return found;
}

/** From 0 to 1. */
const hashOf = (text) => createHash('sha256').update(text).digest().readUInt32BE() / 2 ** 32;

function mutantsIn(file, text) {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const lines = text.split('\n');
  const mutants = [];
  const visit = (node) => {
    if (ts.isTypeNode(node)) return;
    const start = node.getStart();
    const { line, character } = source.getLineAndCharacterOfPosition(start);
    for (const wrong of replacements(node)) {
      // By its text and not its line, so that it stays the same mutant when other code changes.
      const key = `${file} ${lines[line]} ${character} ${wrong}`;
      const isHeldOut = hashOf(key) < HELD_OUT_SHARE;
      mutants.push({
        file,
        line: line + 1,
        start,
        end: node.end,
        right: node.getText(),
        wrong,
        key,
        isHeldOut,
      });
    }
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(source, visit);
  return mutants;
}

export function allMutants(root) {
  return readdirSync(join(root, FOLDER), { recursive: true })
    .map((name) => `${FOLDER}/${name.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith('.ts') && !LEFT_OUT.test(file))
    .sort()
    .flatMap((file) => mutantsIn(file, readFileSync(join(root, file), 'utf8')));
}

/** A fifth of the mutants are never looked at while tests are written, and only those give a fair score. */
export function sample(root, { seed, count, heldOut }) {
  return allMutants(root)
    .filter(({ isHeldOut }) => isHeldOut === heldOut)
    .map((mutant) => ({ ...mutant, rank: hashOf(`${seed} ${mutant.key}`) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, count);
}

export function mutated(text, { start, end, wrong }) {
  return `${text.slice(0, start)}(${wrong})${text.slice(end)}`;
}
