import type { Argument, Call, Stage } from './ast.js';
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

/** The ordinary call that a stage stands for. */
export function callOf(
  stage: Stage & { kind: 'bare' | 'call' },
  isFed: boolean,
  captures: ReadonlySet<string>,
): Call {
  const span = { start: stage.start, end: stage.end };
  const fed: Argument[] = isFed ? [{ kind: 'positional', value: { kind: 'placeholder', ...span } }] : [];
  if (stage.kind === 'bare') return { kind: 'call', callee: stage.callee, args: fed, ...span };
  const { call, hasPlaceholder } = stage;
  const first = call.args[0]?.kind === 'positional' ? call.args[0].value : undefined;
  const startsWithCapture = first?.kind === 'variable' && first.scope === 'local' && captures.has(first.name);
  return hasPlaceholder || startsWithCapture ? call : { ...call, args: [...fed, ...call.args] };
}
