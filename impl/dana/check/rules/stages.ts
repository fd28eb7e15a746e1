import type { Argument, Expression, Stage } from '../../syntax/ast.js';

/** The ordinary call that a stage stands for. */
export function callOf(
  stage: Stage & { kind: 'bare' | 'call' },
  isFed: boolean,
  captures: Set<string>,
): Expression {
  const span = { start: stage.start, end: stage.end };
  const fed: Argument[] = isFed ? [{ kind: 'positional', value: { kind: 'placeholder', ...span } }] : [];
  if (stage.kind === 'bare') return { kind: 'call', callee: stage.callee, args: fed, ...span };
  const { call, hasPlaceholder } = stage;
  const first = call.args[0]?.kind === 'positional' ? call.args[0].value : undefined;
  const startsWithCapture = first?.kind === 'variable' && first.scope === 'local' && captures.has(first.name);
  return hasPlaceholder || startsWithCapture ? call : { ...call, args: [...fed, ...call.args] };
}
