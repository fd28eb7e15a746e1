import type { Argument, Call, Expression, Parameter, Stage } from './ast.js';
import type { Cursor } from './cursor.js';
import { parsePostfix } from './expressions.js';

const CALLABLES = new Set(['variable', 'attribute', 'index', 'lambda']);

// pipeline = segment { "|" segment }
// segment = stage | "(" pipeline ")"
export function parsePipeline(cursor: Cursor): Stage[] {
  const stages: Stage[] = [];
  do {
    if (cursor.peek().kind !== 'lambda' && cursor.accept('(')) {
      for (const stage of cursor.nested(parsePipeline)) stages.push(stage);
      cursor.expect(')', "'|' or ')'");
    } else stages.push(parseStage(cursor));
  } while (cursor.accept('|'));
  return stages;
}

// stage = ( postfix | "[" stage { "," stage } "]" ) [ "as" NAME ]
function parseStage(cursor: Cursor): Stage {
  const stage = cursor.at('[') ? cursor.nested(parseFan) : parseFunctionStage(cursor);
  if (cursor.accept('as')) stage.capture = cursor.identifier();
  return stage;
}

function parseFan(cursor: Cursor): Stage {
  const { start } = cursor.next();
  if (cursor.at(']')) throw cursor.unexpected('a pipeline stage');
  return { kind: 'fan', stages: cursor.listUntil(']', parseStage), start, end: cursor.end };
}

function parseFunctionStage(cursor: Cursor): Stage {
  cursor.placeholders = 0;
  const node = parsePostfix(cursor);
  const hasPlaceholder = cursor.placeholders > 0;
  cursor.placeholders = undefined;
  const { start, end } = node;
  if (node.kind === 'call') return { kind: 'call', call: node, hasPlaceholder, start, end };
  if (CALLABLES.has(node.kind) && !hasPlaceholder) return { kind: 'bare', callee: node, start, end };
  throw cursor.fault('a pipeline stage is a function, a call or a list of stages', node);
}

/** The variable that holds the running value. */
export const RUNNING = '$$';

/** The ordinary call that a stage stands for. `fed` is what it gets besides the arguments that are written. */
export function callOf(
  stage: Stage & { kind: 'bare' | 'call' },
  fed: Expression[],
  captures: ReadonlySet<string>,
): Call {
  const args = fed.map((value): Argument => ({ kind: 'positional', value }));
  if (stage.kind === 'bare') {
    const { callee, start, end } = stage;
    // What `value.name` calls may depend on its receiver, so there is no telling how many arguments it takes.
    return { kind: 'call', callee, args: callee.kind === 'attribute' ? args.slice(0, 1) : args, start, end };
  }
  const { call, hasPlaceholder } = stage;
  const namesCapture = call.args.some(
    ({ kind, value }) =>
      kind === 'positional' &&
      value.kind === 'variable' &&
      value.scope === 'local' &&
      captures.has(value.name),
  );
  return hasPlaceholder || namesCapture ? call : { ...call, args: [...args.slice(0, 1), ...call.args] };
}

/** The running value, and for the first stage the pipeline's further parameters. With no parameter, nothing. */
export function feedOf({ start, end }: Stage, parameters?: Parameter[]): Expression[] {
  const running: Expression = { kind: 'placeholder', start, end };
  if (!parameters) return [running];
  if (!parameters[0]?.name) return [];
  const firstStar = parameters.findIndex(({ kind }) => kind !== 'plain');
  const further = parameters.slice(1, firstStar < 0 ? undefined : Math.max(1, firstStar));
  return [
    running,
    ...further.map(({ name }): Expression => ({ kind: 'variable', scope: 'local', name, start, end })),
  ];
}

/** For a stage `case(...)`: the call that it stands for if that name means the built-in function. */
export function callOfCase(stage: Stage, [value]: Expression[]): Call | undefined {
  const callee = stage.kind === 'call' && stage.call.callee;
  if (!value || !callee || callee.kind !== 'variable' || callee.name !== 'case') return undefined;
  const given: Argument = { kind: 'keyword', keyword: { ...callee, name: 'given' }, value };
  return { ...stage.call, args: [...stage.call.args, given] };
}
