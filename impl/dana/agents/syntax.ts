// Blueprints, resources and workflows become structs with further fields, and an agent a call of its blueprint.

import type { Span } from '../../common/source.js';
import type {
  Argument,
  Expression,
  Family,
  Field,
  Identifier,
  InterfaceDefinition,
  Statement,
} from '../syntax/ast.js';
import { addBoundNames } from '../syntax/bindings.js';
import type { Cursor } from '../syntax/cursor.js';
import { parseExpression, parseExpressionList } from '../syntax/expressions.js';
import { parseHint } from '../syntax/hints.js';
import { checkParameters, parseParameter } from '../syntax/parameters.js';
import { PRELUDE_ALIAS, PRELUDE_MODULE } from './prelude.js';

export const STRUCT_WORDS: ReadonlyMap<string, Family | undefined> = new Map([
  ['struct', undefined],
  ['agent_blueprint', 'agent'],
  ['resource', 'resource'],
  ['workflow', 'workflow'],
]);

/** With their defaults. */
const TEXT_FIELDS: Record<Family, Record<string, string>> = {
  agent: { name: 'unnamed_agent', description: 'A Dana agent', state: 'CREATED' },
  resource: { state: 'INITIALIZED' },
  workflow: { name: 'A Workflow' },
};

export function familyFields(
  cursor: Cursor,
  family: Family,
  { start, end }: Span,
  written: Field[],
): Field[] {
  const field = (name: string, type: string, initial: Expression): Field[] => {
    if (written.some((other) => other.name === name)) return [];
    return [
      { name, hint: { kind: 'named', name: type, args: [], start, end }, default: initial, start, end },
    ];
  };
  const added = Object.entries(TEXT_FIELDS[family]).flatMap(([name, value]) =>
    field(name, 'str', { kind: 'str', value, start, end }),
  );
  if (family !== 'workflow') return [...added, ...written];
  const callee = fromPrelude(cursor, 'workflow_fsm', { start, end });
  return [
    ...written,
    ...added,
    ...field('fsm', `${PRELUDE_ALIAS}.FSM`, { kind: 'call', callee, args: [], start, end }),
  ];
}

function fromPrelude(cursor: Cursor, name: string, { start, end }: Span): Expression {
  cursor.predefined.add(PRELUDE_ALIAS);
  const object: Expression = { kind: 'variable', scope: 'local', name: PRELUDE_ALIAS, start, end };
  return { kind: 'attribute', object, member: { name, start, end }, start, end };
}

// agent = "agent" NAME NEWLINE | "agent" [ NAME ] "(" expression ")" ( NEWLINE | members )
// member = NAME "=" expression_list NEWLINE
export function parseAgent(cursor: Cursor): Statement {
  const { start } = cursor.next();
  const written = cursor.at('name') ? cursor.identifier() : undefined;
  const args: (Argument & { kind: 'keyword' })[] = [];
  let callee: Expression;
  if (cursor.accept('(')) {
    callee = parseExpression(cursor);
    cursor.expect(')');
  } else {
    const { name, ...span } = written!;
    if (cursor.at(':')) throw cursor.fault(`fields belong to a blueprint: write 'agent_blueprint ${name}:'`);
    callee = fromPrelude(cursor, 'Agent', span);
    for (const [field, value] of Object.entries({ name, description: `A Dana agent named ${name}` })) {
      args.push({
        kind: 'keyword',
        keyword: { name: field, ...span },
        value: { kind: 'str', value, ...span },
      });
    }
  }
  const name: Identifier | undefined = written ?? (callee.kind === 'variable' ? callee : undefined);
  if (!name) throw cursor.fault('invalid syntax: expected the name of a blueprint', callee);

  if (!cursor.at(':')) cursor.expectLineEnd();
  else {
    cursor.members(() => {
      const keyword = cursor.identifier('a field name');
      cursor.expect('=', "'=' and the field's value, since its type is the blueprint's");
      args.push({ kind: 'keyword', keyword, value: parseExpressionList(cursor) });
      cursor.expectLineEnd();
    });
  }
  const keywords = args.map(({ keyword }) => keyword);
  cursor.noteRepeats(
    keywords,
    'repeated-field',
    (field) => `duplicate field '${field}' in agent '${name.name}'`,
  );
  const making = { kind: 'call' as const, callee, args, start: callee.start, end: callee.end };
  return { kind: 'agent', name, making, start, end: cursor.end };
}

// interface = "interface" NAME members
// member = ( NAME "(" parameters ")" [ "->" hint ] | hint ) NEWLINE
export function parseInterface(cursor: Cursor): Statement {
  const { start } = cursor.next();
  const node: InterfaceDefinition = {
    kind: 'interface',
    name: cursor.identifier(),
    embedded: [],
    methods: [],
    start,
    end: start,
  };
  cursor.members(() => {
    if (cursor.at('def')) throw cursor.fault("an interface lists a method with no 'def' and no body");
    if (cursor.peek().kind !== '(') node.embedded.push(parseHint(cursor));
    else {
      const name = cursor.identifier('a method name');
      cursor.next();
      const parameters = cursor.listUntil(')', () => parseParameter(cursor, parseExpression));
      checkParameters(cursor, parameters);
      node.methods.push({ name, parameters, returns: cursor.accept('->') ? parseHint(cursor) : undefined });
    }
    cursor.expectLineEnd();
  });
  return { ...node, end: cursor.end };
}

/** A name that the file's top level binds itself is not imported. */
export function impliedImports({ predefined }: Cursor, statements: Statement[]): Statement[] {
  if (predefined.size === 0) return [];
  const bound = addBoundNames(statements, new Set());
  const span = { start: 0, end: 0 };
  return [...predefined]
    .filter((name) => !bound.has(name))
    .map((name) => {
      const module = { dots: 0, parts: [PRELUDE_MODULE], ...span };
      return name === PRELUDE_ALIAS
        ? { kind: 'import', modules: [{ module, alias: { name, ...span } }], ...span }
        : { kind: 'from', module, names: [{ name: { name, ...span } }], ...span };
    });
}
