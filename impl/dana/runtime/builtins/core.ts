import type { LogRecord } from '../../../common/api.js';
import { fail } from '../errors.js';
import { ANY, many, native, optional, orNone, TEXT } from '../native.js';
import { quote, show } from '../show.js';
import { REASON } from './reason.js';

const LEVELS: readonly LogRecord['level'][] = ['debug', 'info', 'warn', 'error'];

export const CORE = [
  // core.print
  native(
    'print(*values, sep, end, flush)',
    [many(ANY), orNone(TEXT), orNone(TEXT), optional(ANY)],
    (runtime, values, separator = ' ', end = '\n') => {
      let line = '';
      for (const [index, value] of values.entries())
        line += (index > 0 ? separator : '') + show(value, runtime.meter);
      runtime.transcript.print(line + end);
    },
  ),
  // core.log
  native('log(message, level)', [ANY, optional(TEXT)], (runtime, message, levelName = 'info') => {
    const level = readLevel(levelName);
    if (LEVELS.indexOf(level) < LEVELS.indexOf(runtime.logLevel)) return;
    runtime.transcript.log({ level, message: show(message, runtime.meter) });
  }),
  native('log_level(level, namespace)', [TEXT, optional(TEXT)], (runtime, levelName, namespace = 'dana') => {
    const level = readLevel(levelName);
    if (namespace === 'dana') runtime.logLevel = level;
  }),
  REASON,
];

function readLevel(name: string): LogRecord['level'] {
  const level = LEVELS.find((candidate) => candidate === name.toLowerCase().replace(/^warning$/, 'warn'));
  if (!level) throw fail('ValueError', `unknown log level ${quote(name)}: use ${LEVELS.join(', ')}`);
  return level;
}
