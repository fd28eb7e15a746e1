import type { Expression, Parameter } from './ast.js';
import type { Cursor } from './cursor.js';
import { parseHint } from './hints.js';

// parameter = NAME [ ":" hint ] [ "=" expression ] | "*" [ NAME [ ":" hint ] ] | "**" NAME [ ":" hint ]
export function parseParameter(cursor: Cursor, parseDefault: (cursor: Cursor) => Expression): Parameter {
  const { start, end } = cursor.token;
  const kind = cursor.accept('*') ? '*' : cursor.accept('**') ? '**' : 'plain';
  if (kind === '*' && cursor.at(',')) return { kind, name: '', start, end };
  const parameter: Parameter = { kind, ...cursor.identifier('a parameter name') };
  // Two colons end a lambda's parameters.
  if (cursor.peek().kind !== ':' && cursor.accept(':')) parameter.hint = parseHint(cursor);
  if (kind === 'plain' && cursor.accept('=')) parameter.default = parseDefault(cursor);
  return parameter;
}

export function checkParameters(cursor: Cursor, parameters: Parameter[]): void {
  let hadDefault = false;
  let hadStar = false;
  for (const [index, parameter] of parameters.entries()) {
    const following = parameters[index + 1];
    if (parameter.kind === '**' && following) {
      throw cursor.fault(`no parameter can follow '**${parameter.name}'`, following);
    }
    if (parameter.kind === '*') {
      if (hadStar) throw cursor.fault("a '*' parameter may appear only once", parameter);
      if (!parameter.name && following?.kind !== 'plain') {
        throw cursor.fault("named parameters must follow a bare '*'", parameter);
      }
      hadStar = true;
    }
    if (parameter.kind === 'plain' && hadDefault && !hadStar && !parameter.default) {
      throw cursor.fault('parameter without a default follows parameter with a default', parameter);
    }
    hadDefault ||= parameter.default !== undefined;
  }
  cursor.noteRepeats(
    parameters,
    'repeated-parameter',
    (name) => `duplicate argument '${name}' in function definition`,
  );
}
